import { getOrCompute, memoize } from "../base/lazy";
import { groupBy } from "../base/lists";
import { joinPath } from "../base/paths";
import { cacheKey } from "../host/cache-files";
import { identityFromPath, qualifiedNameOf, type PackageIdentity } from "../pms/identity";
import type { Eclass } from "../repository/eclass";
import { forEachInTurns, giveWay } from "../repository/indexing";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { dependenciesTask, markOf, packageOfLine, unpack } from "./packed-dependencies";
import type { DependencyLine, PackedDependencies } from "./packed-dependencies";
import { readEach, type Search } from "./search";

interface Entry {
  readonly stamp: number;
  readonly dependencies: PackedDependencies;
}

interface Index {
  /** What each repository could inherit, by its root. A change to an eclass or a master may change any ebuild. */
  readonly eclasses: Map<string, readonly (Eclass | undefined)[]>;
  /** By the folder of a category, and then by the name of a package. */
  entries: Map<string, Map<string, Entry>>;
}

/** As many of a hash as a number holds. */
const STAMP_DIGITS = 13;

const indexOf = memoize<Workspace, Index>(() => ({ eclasses: new Map(), entries: new Map() }));

/** Not by the workspace's generation, which also passes when a patch or a profile changes, as in every move or mask. */
function forgetIfEclassesChanged(index: Index, repository: Repository): void {
  const current = [...repository.eclassPaths().keys()].map((name) => repository.eclass(name));
  const earlier = index.eclasses.get(repository.root) ?? current;
  index.eclasses.set(repository.root, current);
  const isSame = earlier.length === current.length && earlier.every((eclass, place) => eclass === current[place]);
  if (!isSame) index.entries = new Map();
}

/** Changes with the package's ebuilds. It goes past the workspace's listings, which would outweigh the index. */
function stampOf({ host: { files }, openDocument, revision }: Workspace, folder: string): number {
  const names = files.list(folder).flatMap(({ name }) => (name.endsWith(".ebuild") ? name : []));
  const timeOf = (path: string) => (openDocument(path) ? `open ${revision}` : files.stat(path)?.modifiedMs);
  const times = names.map((name) => [name, timeOf(`${folder}/${name}`)]);
  return parseInt(cacheKey(times).slice(0, STAMP_DIGITS), 16);
}

/** Calls `visit` with each package's name and the folder of its category, in turns. */
async function forEachPackage(
  { repositories, job }: Search,
  message: string,
  visit: (parent: string, name: string, repository: Repository) => void,
): Promise<void> {
  const silent = { ...job, progress: () => undefined };
  for (const repository of repositories) {
    const categories = repository.own.categories();
    for (const [index, category] of categories.entries()) {
      job.progress(message, index / categories.length);
      await giveWay();
      const parent = joinPath(repository.root, category);
      await forEachInTurns(repository.own.packagesIn(category), "", silent, (name) => visit(parent, name, repository));
    }
  }
}

/** Only the packages that changed since the last time are read. */
async function currentEntries(search: Search): Promise<Index["entries"]> {
  const { workspace, repositories } = search;
  const index = indexOf(workspace);
  for (const repository of repositories) forgetIfEclassesChanged(index, repository);
  const { entries } = index;
  const stale: { path: string; parent: string; name: string; stamp: number }[] = [];
  await forEachPackage(search, "Listing ebuilds", (parent, name) => {
    const path = `${parent}/${name}`;
    const stamp = stampOf(workspace, path);
    if (entries.get(parent)?.get(name)?.stamp !== stamp) stale.push({ path, parent, name, stamp });
  });
  for await (const [{ parent, name, stamp }, dependencies] of readEach(search, dependenciesTask, stale, "packages")) {
    getOrCompute(entries, parent, () => new Map<string, Entry>()).set(name, { stamp, dependencies });
  }
  return entries;
}

/** An ebuild, with its dependencies on the packages that were asked about. */
export interface Naming extends PackageIdentity {
  readonly path: string;
  readonly repositoryName: string;
  readonly lines: readonly DependencyLine[];
}

/** The ebuilds that depend on any `category/name` of `names`, by package and version, and how many may do so unseen. */
export async function ebuildsNaming(
  search: Search,
  names: ReadonlySet<string>,
): Promise<{ readonly ebuilds: readonly Naming[]; readonly unknownCount: number }> {
  const entries = await currentEntries(search);
  const marks = new Set(Array.from(names, markOf));
  const found: Naming[] = [];
  let unknownCount = 0;
  await forEachPackage(search, "Searching", (parent, name, { name: repositoryName }) => {
    const entry = entries.get(parent)?.get(name)?.dependencies;
    unknownCount += entry?.unknownCount ?? 0;
    if (!entry?.marks.split("").some((mark) => marks.has(mark))) return;
    for (const [fileName, all] of unpack(entry)) {
      const [path, lines] = [`${parent}/${name}/${fileName}`, all.filter((line) => names.has(packageOfLine(line)))];
      const identity = lines.length > 0 && identityFromPath(path);
      if (identity) found.push({ ...identity, path, repositoryName, lines });
    }
  });
  const byPackage = groupBy(found, qualifiedNameOf);
  return { ebuilds: [...byPackage.keys()].sort().flatMap((name) => byPackage.get(name) ?? []), unknownCount };
}
