import { metadataOf } from "../analysis/metadata";
import type { Task } from "../analysis/parallel";
import { getOrCompute, groupBy, memoize } from "../base/lazy";
import { joinPath, parentOf } from "../base/paths";
import { DEPENDENCY_VARIABLES, parseDependencySpec } from "../pms/dependency-spec";
import { leavesOf } from "../pms/dependency-tree";
import { findEapi, LATEST_EAPI } from "../pms/eapi";
import { identityFromFileName, identityFromPath, qualifiedNameOf, type PackageIdentity } from "../pms/identity";
import { compareVersions } from "../pms/version";
import type { Eclass } from "../repository/eclass";
import { forEachInTurns, giveWay } from "../repository/indexing";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { readEach, type Search } from "./search";

/**
 * One dependency, as `category/name atom VARIABLE condition...`, without USE dependencies. Most are shared by many
 * ebuilds, and as text each is kept only once.
 */
export type DependencyLine = string;

export interface Dependencies {
  readonly lines: readonly DependencyLine[];
  readonly isKnown: boolean;
}

interface Entry extends Dependencies {
  readonly path: string;
  readonly repositoryName: string;
  /** The open document or the file's time. Undefined until the ebuild has been read. */
  stamp: unknown;
}

interface Index {
  /** What each repository could inherit, by its root. A change to an eclass or a master may change any ebuild. */
  readonly eclasses: Map<string, readonly (Eclass | undefined)[]>;
  readonly entries: Map<string, Entry>;
  readonly sharedLines: Map<DependencyLine, DependencyLine>;
}

const indexOf = memoize<Workspace, Index>(() => ({ eclasses: new Map(), entries: new Map(), sharedLines: new Map() }));

const UNREAD: Dependencies = { lines: [], isKnown: false };

export const dependenciesTask: Task<string, Dependencies> = { name: "dependencies", run: readDependencies };

function readDependencies(workspace: Workspace, path: string): Dependencies {
  const metadata = metadataOf(workspace, path);
  if (!metadata) return UNREAD;
  const eapi = findEapi(metadata.values.EAPI) ?? LATEST_EAPI;
  const withoutUse = (text: string) => text.replace(/\[[^\]\s[]*\]/g, "");
  const lines = DEPENDENCY_VARIABLES.flatMap((variable) =>
    leavesOf(parseDependencySpec(withoutUse(metadata.values[variable]), variable, eapi).nodes).flatMap(
      ({ node, conditions }) => {
        if (node.type !== "atom" || node.atom.blocker) return [];
        const flags = conditions.map(({ flag, isNegated }) => (isNegated ? `!${flag}` : flag));
        return [qualifiedNameOf(node.atom), node.text, variable, ...flags].join(" ");
      },
    ),
  );
  return { lines: [...new Set(lines)], isKnown: !DEPENDENCY_VARIABLES.some((key) => metadata.unknown.includes(key)) };
}

/** Not by the workspace's generation, which also passes when a patch or a profile changes, as in every move or mask. */
function forgetIfEclassesChanged(index: Index, repository: Repository): void {
  const current = [...repository.eclassPaths().keys()].map((name) => repository.eclass(name));
  const earlier = index.eclasses.get(repository.root) ?? current;
  index.eclasses.set(repository.root, current);
  if (earlier.length === current.length && earlier.every((eclass, place) => eclass === current[place])) return;
  Object.assign(index, { entries: new Map(), sharedLines: new Map() });
}

/** Each ebuild's entry, brought up to date. Only those that changed since the last time are read. */
async function currentEntries(search: Search): Promise<Entry[]> {
  const { workspace, repositories, job } = search;
  const { files } = workspace.host;
  const index = indexOf(workspace);
  for (const repository of repositories) forgetIfEclassesChanged(index, repository);
  const { entries, sharedLines } = index;
  const current: Entry[] = [];
  const stale = new Map<Entry, unknown>();
  // Past the workspace's listings, which would keep three times the memory that the index takes.
  function listPackage({ root, name: repositoryName }: Repository, category: string, name: string): void {
    for (const file of files.list(joinPath(root, category, name))) {
      if (file.kind !== "file" || !file.name.endsWith(".ebuild")) continue;
      const path = joinPath(root, category, name, file.name);
      if (!entries.has(path) && identityFromFileName(category, file.name)?.name !== name) continue;
      const entry = getOrCompute(entries, path, () => ({ path, repositoryName, stamp: undefined, ...UNREAD }));
      const stamp = workspace.openDocument(path) ?? files.stat(path)?.modifiedMs ?? null;
      if (entry.stamp !== stamp) stale.set(entry, stamp);
      current.push(entry);
    }
  }
  const silent = { ...job, progress: () => undefined };
  for (const repository of repositories) {
    for (const category of repository.own.categories()) {
      job.progress(`Listing ${category}`);
      await giveWay();
      const names = repository.own.packagesIn(category);
      await forEachInTurns(names, "", silent, (name) => listPackage(repository, category, name));
    }
  }
  const shared = (line: DependencyLine) => getOrCompute(sharedLines, line, () => line);
  for await (const [entry, { lines, isKnown }] of readEach(search, dependenciesTask, [...stale.keys()])) {
    Object.assign(entry, { lines: lines.map(shared), isKnown, stamp: stale.get(entry) });
  }
  return current;
}

/** An ebuild, with its dependencies on the packages that were asked about. */
export interface Naming extends PackageIdentity, Pick<Entry, "path" | "repositoryName" | "lines"> {}

/** The ebuilds that depend on any `category/name` of `names`, by package and version, and how many may do so unseen. */
export async function ebuildsNaming(
  search: Search,
  names: ReadonlySet<string>,
): Promise<{ readonly ebuilds: readonly Naming[]; readonly unknownCount: number }> {
  const entries = await currentEntries(search);
  const found: Naming[] = [];
  await forEachInTurns(entries, "Searching", search.job, ({ path, repositoryName, lines: all }) => {
    const lines = all.filter((line) => names.has(line.slice(0, line.indexOf(" "))));
    const identity = lines.length > 0 && identityFromPath(path);
    if (identity) found.push({ ...identity, path, repositoryName, lines });
  });
  const packages = groupBy(found, qualifiedNameOf);
  const ebuilds = [...packages.keys()].sort().flatMap((name) => {
    const byRepository = groupBy(packages.get(name) ?? [], ({ path }) => parentOf(path)).values();
    return [...byRepository].flatMap((own) => own.sort((left, right) => compareVersions(left.version, right.version)));
  });
  return { ebuilds, unknownCount: entries.filter(({ isKnown }) => !isKnown).length };
}
