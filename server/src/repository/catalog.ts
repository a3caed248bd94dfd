import { lazy } from "../base/lazy";
import { joinPath } from "../base/paths";
import type { AtomQuery } from "../pms/atom";
import type { PackageIdentity } from "../pms/identity";
import { compareVersions } from "../pms/version";
import { ECLASS_EXTENSION } from "./eclass";
import type { FileView } from "./file-cache";
import type { InputLog } from "./input-log";
import { fieldsOf, readLines, type Line, type Located } from "./line-files";
import { readPackageIndex } from "./package-index";
import { readAtomList, readFlagDescriptions, readMoves, readProjects } from "./profile-lists";

export interface EbuildFile extends PackageIdentity {
  readonly path: string;
  /** Of the repository that holds it. */
  readonly root: string;
  readonly repositoryName: string;
}

export interface PackageName {
  readonly category: string;
  readonly name: string;
}

export interface FlagDescription extends Located {
  /** In full, such as `python_targets_python3_13`. */
  readonly flag: string;
  readonly description: string;
  /** The USE_EXPAND variable, such as `PYTHON_TARGETS`. */
  readonly group: string | undefined;
}

/** A line of package.mask, package.deprecated or package.use. */
export interface AtomEntry extends Located {
  readonly atom: AtomQuery;
  /** Written `-atom`, which takes back an earlier entry. */
  readonly isRemoval: boolean;
  /** The words after the atom. */
  readonly values: readonly string[];
  /** The comment above it. */
  readonly reason: string;
}

export interface Project {
  readonly email: string;
  readonly name: string;
}

/** What a repository offers. All of it is read on first use. */
export interface Catalog {
  /** Paths by name. */
  eclassPaths(): ReadonlyMap<string, string>;
  eclassNames(): readonly string[];
  /** Those of profiles/categories. */
  declaredCategories(): ReadonlySet<string>;
  /** The category folders on disk, declared or not, sorted. */
  categories(): readonly string[];
  /** The names of a category's folders, sorted. A folder may hold no ebuild. */
  packagesIn(category: string): readonly string[];
  /** Lowest version first, and a master's before the repository's own. Misnamed files are left out. */
  ebuildsOf(category: string, name: string): readonly EbuildFile[];
  /** Paths by name. */
  licenses(): ReadonlyMap<string, string>;
  /** Members as written: one that starts with `@` is another group. See `licensesInGroup`. */
  licenseGroups(): ReadonlyMap<string, readonly string[]>;
  arches(): ReadonlySet<string>;
  /** From arches.desc: "stable", "transitional" or "testing". */
  archStatuses(): ReadonlyMap<string, string>;
  /** The lines of profiles.desc; `directory` is absolute. */
  profiles(): readonly { arch: string; name: string; status: string; directory: string }[];
  mirrors(): ReadonlyMap<string, readonly string[]>;
  /** From use.desc. */
  globalFlags(): ReadonlyMap<string, FlagDescription>;
  /** From profiles/desc, by full name. */
  expandFlags(): ReadonlyMap<string, FlagDescription>;
  /** From old `category/name` to the latest. */
  packageMoves(): ReadonlyMap<string, string>;
  /** From package.deprecated, by `category/name`. */
  deprecatedPackages(): ReadonlyMap<string, readonly AtomEntry[]>;
  /** From metadata/projects.xml, by address. */
  projects(): ReadonlyMap<string, Project>;
}

export function readCatalog(view: FileView, inputs: InputLog, root: string, repositoryName: string): Catalog {
  const at = (path: string) => joinPath(root, path);
  const table = <Value>(path: string, valueOf: (rest: string[], line: Line) => Value) =>
    lazy(() => {
      const rows = readLines(view, at(path)).map((line) => ({ line, fields: fieldsOf(line) }));
      return new Map(rows.map(({ line, fields: [key = "", ...rest] }) => [key, valueOf(rest, line)]));
    });
  const names = (path: string) => lazy(() => new Set(table(path, () => true)().keys()));
  const filesIn = (folder: string, extension = "") => {
    const directory = at(folder);
    const files = view.list(directory).filter(({ name, kind }) => kind === "file" && !name.startsWith("."));
    const named = files.filter(({ name }) => name.endsWith(extension));
    return new Map(named.map(({ name }) => [name.slice(0, name.length - extension.length), `${directory}/${name}`]));
  };
  const eclassPaths = lazy(() => filesIn("eclass", ECLASS_EXTENSION));
  const declaredCategories = names("profiles/categories");
  return {
    eclassPaths,
    eclassNames: lazy(() => [...eclassPaths().keys()].sort()),
    declaredCategories,
    ...readPackageIndex(view, inputs, root, repositoryName, declaredCategories),
    licenses: lazy(() => filesIn("licenses")),
    licenseGroups: table("profiles/license_groups", (members) => members),
    arches: names("profiles/arch.list"),
    archStatuses: table("profiles/arches.desc", ([status = ""]) => status),
    profiles: lazy(() =>
      readLines(view, at("profiles/profiles.desc"))
        .map(fieldsOf)
        .map(([arch = "", name = "", status = ""]) => ({ arch, name, status, directory: at(`profiles/${name}`) })),
    ),
    mirrors: table("profiles/thirdpartymirrors", (urls) => urls),
    globalFlags: lazy(() => new Map(readFlagDescriptions(view, at("profiles/use.desc"), undefined))),
    expandFlags: lazy(() => {
      const groups = [...filesIn("profiles/desc", ".desc")];
      return new Map(groups.flatMap(([group, path]) => readFlagDescriptions(view, path, group)));
    }),
    packageMoves: lazy(() => readMoves(view, at("profiles/updates"))),
    deprecatedPackages: lazy(() => readAtomList(view, at("profiles/package.deprecated"))),
    projects: lazy(() => readProjects(view.readSource(at("metadata/projects.xml"))?.text ?? "")),
  };
}

/** `catalogs` has the strongest first, and its entry wins. */
export function mergeCatalogs(catalogs: () => readonly Catalog[]): Catalog {
  const weakestFirst = lazy(() => catalogs().toReversed());
  const maps = <Value>(pick: (catalog: Catalog) => ReadonlyMap<string, Value>) =>
    lazy(() => new Map(weakestFirst().flatMap((catalog) => [...pick(catalog)])));
  const sets = (pick: (catalog: Catalog) => Iterable<string>) =>
    new Set(weakestFirst().flatMap((catalog) => [...pick(catalog)]));
  const lists = <Item>(pick: (catalog: Catalog) => ReadonlyMap<string, readonly Item[]>) =>
    lazy(() => {
      const merged = new Map<string, readonly Item[]>();
      for (const [key, items] of weakestFirst().flatMap((catalog) => [...pick(catalog)])) {
        merged.set(key, [...(merged.get(key) ?? []), ...items]);
      }
      return merged;
    });
  const eclassPaths = maps((catalog) => catalog.eclassPaths());
  return {
    eclassPaths,
    eclassNames: lazy(() => [...eclassPaths().keys()].sort()),
    declaredCategories: lazy(() => sets((catalog) => catalog.declaredCategories())),
    categories: () => [...sets((catalog) => catalog.categories())].sort(),
    packagesIn: (category) => [...sets((catalog) => catalog.packagesIn(category))].sort(),
    ebuildsOf: (category, name) => {
      const lists = weakestFirst()
        .map((catalog) => catalog.ebuildsOf(category, name))
        .filter(({ length }) => length > 0);
      // Asked for every dependency, which is nearly always in one repository, and sorted there.
      return lists.length > 1
        ? lists.flat().sort((left, right) => compareVersions(left.version, right.version))
        : (lists[0] ?? []);
    },
    licenses: maps((catalog) => catalog.licenses()),
    licenseGroups: lists((catalog) => catalog.licenseGroups()),
    arches: lazy(() => sets((catalog) => catalog.arches())),
    archStatuses: maps((catalog) => catalog.archStatuses()),
    profiles: lazy(() => weakestFirst().flatMap((catalog) => catalog.profiles())),
    mirrors: lists((catalog) => catalog.mirrors()),
    globalFlags: maps((catalog) => catalog.globalFlags()),
    expandFlags: maps((catalog) => catalog.expandFlags()),
    packageMoves: maps((catalog) => catalog.packageMoves()),
    deprecatedPackages: lists((catalog) => catalog.deprecatedPackages()),
    projects: maps((catalog) => catalog.projects()),
  };
}

/** With those of the groups that it names. */
export function licensesInGroup(catalog: Catalog, group: string): Set<string> {
  const members = new Set([`@${group}`]);
  for (const member of members) {
    if (member.startsWith("@"))
      catalog
        .licenseGroups()
        .get(member.slice(1))
        ?.forEach((name) => members.add(name));
  }
  return new Set([...members].filter((member) => !member.startsWith("@")));
}

/** Every package's folder, by category and name. A folder may hold no ebuild. */
export function packageNamesOf(catalog: Catalog): PackageName[] {
  return catalog.categories().flatMap((category) => catalog.packagesIn(category).map((name) => ({ category, name })));
}
