import { createAnalysis } from "../../../analysis/analyse";
import { getOrCompute, lazy, memoize } from "../../../base/lazy";
import { groupBy, sortedBy } from "../../../base/lists";
import { joinPath } from "../../../base/paths";
import { sourceFromBytes } from "../../../base/source-file";
import { parseDependencySpec } from "../../../pms/dependency-spec";
import { leavesOf } from "../../../pms/dependency-tree";
import { LATEST_EAPI } from "../../../pms/eapi";
import { asPackageName, withoutDefault } from "../../../pms/names";
import { isLive } from "../../../pms/version";
import { packageNamesOf, type EbuildFile, type PackageName } from "../../../repository/catalog";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { normalizeName } from "../python/names";

/** Where a project is, or would be, in the repository and its masters. */
export interface Home extends PackageName {
  /** Lowest first; empty for a package that does not exist yet. */
  readonly ebuilds: readonly EbuildFile[];
  /** Set when only the name matches, and the package's remote-id names this other project. */
  readonly otherProject: string | undefined;
}

export interface PackageTree {
  /** `project` is normalised. `chosen` is the user's choice of category or name. */
  homeOf(project: string, chosen?: Partial<PackageName>): Home;
  /** IUSE without its defaults; undefined when it cannot be computed. */
  flagsOf(ebuild: EbuildFile): readonly string[] | undefined;
  /** The names in dev-python that the package's newest release needs at run time, whatever its USE flags. */
  requiredBy(name: string): readonly string[];
}

export const PYTHON_CATEGORY = "dev-python";

/** Projects that only put a program of the system on PyPI. */
const WRAPPED_PROGRAMS: ReadonlyMap<string, PackageName> = new Map([
  ["cmake", { category: "dev-build", name: "cmake" }],
  ["ninja", { category: "app-alternatives", name: "ninja" }],
  ["patchelf", { category: "dev-util", name: "patchelf" }],
  ["swig", { category: "dev-lang", name: "swig" }],
]);

/** Packages that hold one part of a project, and so have its remote-id. */
const PART_OF: ReadonlyMap<string, string> = new Map([["pkg-resources", "setuptools"]]);

/** The normalised pypi remote-ids in a package's folder. A whole tree is searched, so the XML is not parsed. */
export function pypiIdsIn(workspace: Workspace, directory: string): string[] {
  const path = `${directory}/metadata.xml`;
  const bytes = workspace.host.files.read(path);
  const text = (workspace.openDocument(path) ?? (bytes && sourceFromBytes(path, bytes)))?.text ?? "";
  const ids = text.matchAll(/<!--[^]*?(?:-->|$)|<remote-id\s+type\s*=\s*["']pypi["']\s*>\s*([\w.-]+)/g);
  return [...ids].flatMap(([, id]) => (id ? normalizeName(id) : []));
}

export function openPackageTree(
  workspace: Workspace,
  repository: Repository,
  newCategory = PYTHON_CATEGORY,
): PackageTree {
  const idsOf = ({ category, name }: PackageName): string[] =>
    repository.lineage.flatMap(({ root }) => pypiIdsIn(workspace, joinPath(root, category, name)));
  const exists = ({ category, name }: PackageName): boolean => repository.ebuildsOf(category, name).length > 0;
  const byNormalName = lazy(() => {
    const categories = [...new Set([PYTHON_CATEGORY, newCategory])];
    const packages = categories.flatMap((category) =>
      repository.packagesIn(category).map((name) => ({ category, name })),
    );
    return groupBy(packages, ({ name }) => normalizeName(name));
  });
  const byRemoteId = lazy(() => {
    const claims = repository.lineage.flatMap(({ root, own }) =>
      packageNamesOf(own).flatMap(({ category, name }) =>
        pypiIdsIn(workspace, `${root}/${category}/${name}`).map((id) => ({ id, category, name })),
      ),
    );
    return groupBy(claims, ({ id }) => id);
  });

  function movedFrom(project: string): PackageName | undefined {
    const [category, name] = repository.packageMoves().get(`${PYTHON_CATEGORY}/${project}`)?.split("/") ?? [];
    return category && name ? { category, name } : undefined;
  }

  function find(project: string): PackageName {
    const packageName = asPackageName(normalizeName(project));
    const namesakes = byNormalName().get(packageName)?.filter(exists) ?? [];
    const confirmed = namesakes.find((candidate) => idsOf(candidate).includes(project));
    if (confirmed) return confirmed;
    // Several may name one project: dev-python/pip and dev-python/ensurepip-pip.
    const rank = ({ category, name }: PackageName): number =>
      (normalizeName(name) === project ? 0 : 1000) + (category === PYTHON_CATEGORY ? 0 : 500) + name.length;
    const [claimant] = sortedBy(byRemoteId().get(project)?.filter(exists) ?? [], rank);
    const usual = WRAPPED_PROGRAMS.get(project) ?? { category: newCategory, name: packageName };
    return claimant ?? namesakes[0] ?? movedFrom(project) ?? usual;
  }

  const factsOf = memoize((ebuild: EbuildFile): { flags?: string[]; required?: string[] } => {
    const source = workspace.readSource(ebuild.path);
    const evaluation = source && createAnalysis(workspace, source).evaluation;
    if (!evaluation?.isComplete) return {};
    const { IUSE, RDEPEND } = evaluation.metadata;
    const required = leavesOf(parseDependencySpec(RDEPEND.text, "RDEPEND", LATEST_EAPI).nodes).flatMap(
      ({ node, conditions }) => {
        const atom = node.type === "atom" ? node.atom : undefined;
        const isAlways = conditions.every(({ flag }) => flag.startsWith("python_targets_"));
        return atom?.category === PYTHON_CATEGORY && !atom.blocker && isAlways ? atom.name : [];
      },
    );
    return { flags: IUSE.isKnown ? IUSE.words.map(({ text }) => withoutDefault(text)) : undefined, required };
  });

  function homeOf(project: string, chosen: Partial<PackageName>): Home {
    const found = find(project);
    const { category = found.category, name = found.name } = chosen;
    const ids = idsOf({ category, name });
    // A longer name is a replacement: dev-python/certifi is the project certifi-system-store.
    const standsForIt =
      ids.some((id) => `${id}-`.startsWith(`${project}-`) || id === PART_OF.get(project)) ||
      movedFrom(project)?.name === name;
    const otherProject = standsForIt ? undefined : ids[0];
    return { category, name, ebuilds: repository.ebuildsOf(category, name), otherProject };
  }

  const homes = new Map<string, Home>();
  return {
    homeOf: (project, chosen = {}) =>
      getOrCompute(homes, [project, chosen.category, chosen.name].join(" "), () => homeOf(project, chosen)),
    requiredBy(name) {
      const newest = repository.ebuildsOf(PYTHON_CATEGORY, name).findLast(({ version }) => !isLive(version));
      return (newest && factsOf(newest).required) ?? [];
    },
    flagsOf: (ebuild) => factsOf(ebuild).flags,
  };
}
