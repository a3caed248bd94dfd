import { metadataOf } from "../analysis/metadata";
import type { Task } from "../analysis/parallel";
import { getOrCompute, memoize } from "../base/lazy";
import { DEPENDENCY_VARIABLES, parseDependencySpec } from "../pms/dependency-spec";
import { leavesOf } from "../pms/dependency-tree";
import { findEapi, LATEST_EAPI } from "../pms/eapi";
import { qualifiedNameOf } from "../pms/identity";
import type { EbuildFile } from "../repository/catalog";
import type { Eclass } from "../repository/eclass";
import { forEachInTurns } from "../repository/indexing";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { packagesWhere } from "./query";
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

interface Index {
  /** What each repository could inherit, by its root. A change to an eclass or a master may change any ebuild. */
  readonly eclasses: Map<string, readonly (Eclass | undefined)[]>;
  readonly entries: Map<string, Dependencies & { readonly stamp: unknown }>;
  readonly sharedLines: Map<DependencyLine, DependencyLine>;
}

const indexOf = memoize<Workspace, Index>(() => ({ eclasses: new Map(), entries: new Map(), sharedLines: new Map() }));

export const dependenciesTask: Task<string, Dependencies> = { name: "dependencies", run: readDependencies };

function readDependencies(workspace: Workspace, path: string): Dependencies {
  const metadata = metadataOf(workspace, path);
  if (!metadata) return { lines: [], isKnown: false };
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

/** Visits every ebuild, by package and version. Only those that changed since the last time are read. */
export async function visitDependencies(
  search: Search,
  visit: (ebuild: EbuildFile, dependencies: Dependencies) => void,
): Promise<void> {
  const { workspace, repositories, job } = search;
  const index = indexOf(workspace);
  for (const repository of repositories) forgetIfEclassesChanged(index, repository);
  const { entries, sharedLines } = index;
  const ebuilds: EbuildFile[] = [];
  const stale = new Map<EbuildFile, unknown>();
  await forEachInTurns(await packagesWhere(search, () => true), "Listing ebuilds", job, ({ category, name }) => {
    for (const ebuild of repositories.flatMap(({ own }) => own.ebuildsOf(category, name))) {
      const stamp = workspace.openDocument(ebuild.path) ?? workspace.host.files.stat(ebuild.path)?.modifiedMs ?? null;
      if (entries.get(ebuild.path)?.stamp !== stamp) stale.set(ebuild, stamp);
      ebuilds.push(ebuild);
    }
  });
  const shared = (line: DependencyLine) => getOrCompute(sharedLines, line, () => line);
  for await (const [ebuild, { lines, isKnown }] of readEach(search, dependenciesTask, [...stale.keys()])) {
    entries.set(ebuild.path, { lines: lines.map(shared), isKnown, stamp: stale.get(ebuild) });
  }
  await forEachInTurns(ebuilds, "Searching", job, (ebuild) => {
    const entry = entries.get(ebuild.path);
    if (entry) visit(ebuild, entry);
  });
}
