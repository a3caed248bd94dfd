// A package that its own build tools depend on cannot be built with them.

import { quoted } from "../../drafting/notes";
import { indented, phaseText } from "../../drafting/layout";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { FLIT } from "../python/build-system";
import { BUILD_FILES } from "../python/names";
import { PYTHON_CATEGORY } from "../tree/package-tree";
import type { Section } from "./sections";

export interface Bootstrap extends Section {
  /** Replaces upstream's backend, and all its build requirements. */
  readonly backend?: string;
}

/** What distutils-r1 builds every package with. */
const FRONTEND = "gpep517";
const VERSION_FILE = /\b(?:version[-_]file|write_to)\s*=\s*["'](\w[\w/]*\.py)["']/;

/** As Gentoo does, a simple package is built with flit-core instead, which depends on nothing. */
export function bootstrapOf({ tree, eclasses }: Context, draft: LinkedDraft, isLive: boolean): Bootstrap {
  const closureOf = (tool: string): Set<string> => {
    const names = new Set(tree.requiredBy(tool));
    for (const name of names) for (const other of tree.requiredBy(name)) names.add(other);
    return names;
  };
  const needsIt = (tool: string): boolean => draft.category === PYTHON_CATEGORY && closureOf(tool).has(draft.name);
  const namesFor = (role: string): string[] =>
    draft.links.flatMap(({ need, name }) => (need.role === role ? name : []));
  const tool = [FRONTEND, ...namesFor("build")].find(needsIt);
  if (tool === undefined) return {};

  const cause = `${PYTHON_CATEGORY}/${tool} depends on this package`;
  const backend = eclasses.spellingOf(FLIT);
  const commands = tool !== FRONTEND && !isLive && flitCommandsOf(draft);
  if (!backend || !commands) {
    const message = `${cause}, and is needed to build it; install it without that tool`;
    return { notes: [{ place: "DISTUTILS_USE_PEP517", message }] };
  }
  const added = namesFor("runtime").filter((name) => !closureOf(tool).has(name));
  return {
    backend,
    phase: phaseText("src_configure", [`# ${cause}, so build with flit-core`, ...commands]),
    notes:
      added.length > 0 ? [{ message: `${cause}; check that ${quoted(added.join(", "))} can be built without it` }] : [],
  };
}

/** Undefined unless the project is one pure module or package, named as flit expects, without entry points. */
function flitCommandsOf({ sources: { project, version }, build }: LinkedDraft): string[] | undefined {
  const { tree, metadata } = project;
  const { name = "" } = metadata;
  const module = name.replaceAll("-", "_").replaceAll(".", "/");
  const isFound = [`${module}.py`, `${module}/__init__.py`].some(
    (path) => tree.paths.includes(path) || tree.paths.includes(`src/${path}`),
  );
  const configuration = BUILD_FILES.map((path) => tree.read(path) ?? "").join("\n");
  const isSimple = !build.isCompiled && !/scripts\s*[\]=]|entry.points|poetry\.plugins/.test(configuration);
  if (!isFound || !isSimple || !/^[\w.-]+$/.test(name) || !/^[\d.]+$/.test(version)) return undefined;
  const written = (path: string, lines: string[]): string[] => [
    `cat > ${path} <<-EOF || die`,
    ...indented(lines),
    "EOF",
  ];
  const versionFile = VERSION_FILE.exec(configuration)?.[1];
  return [
    ...written("pyproject.toml", [
      "[build-system]",
      'requires = ["flit_core"]',
      'build-backend = "flit_core.buildapi"',
      "[project]",
      `name = "${name}"`,
      'version = "${PV}"',
      'description = "${PN}"',
    ]),
    ...(versionFile && !tree.paths.includes(versionFile)
      ? written(versionFile, ['__version__ = version = "${PV}"', "__version_tuple__ = version_tuple = (${PV//./, })"])
      : []),
  ];
}
