import { setImmediate as nextTurn } from "node:timers/promises";
import { runTask, type Task } from "../analysis/parallel";
import { UserError } from "../base/errors";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Job } from "../changes/plan";
import { requireRepository } from "../changes/package-folder";

/** So few ebuilds are read here, where the eclasses are parsed already, sooner than another thread starts. */
const FEW_EBUILDS = 100;

/** Where a search looks, and how it reports. */
export interface Search {
  readonly workspace: Workspace;
  /** The strongest first. */
  readonly repositories: readonly Repository[];
  readonly job: Job;
  /** Set in the server, where a keystroke must not wait. */
  readonly keepsThreadFree?: boolean;
}

/** The repositories at `paths`, with their masters. */
export function repositoriesAt(workspace: Workspace, paths: readonly string[]): Repository[] {
  const missing = paths.find((path) => !workspace.host.files.stat(path));
  if (missing !== undefined) throw new UserError(`${missing}: no such folder.`);
  return withMasters(
    workspace,
    paths.map((path) => requireRepository(workspace, path)),
  );
}

/** That of `path` if there is one, those in use, and those of the system. */
export function repositoriesAround(workspace: Workspace, path: string | undefined): Repository[] {
  const paths = [...(path === undefined ? [] : [path]), ...workspace.settings.forcedMasters];
  const named = paths.flatMap((each) => workspace.repositoryOf(each) ?? []);
  const inUse = [...named, ...workspace.repositories()];
  // A checkout takes the place of the system's copy.
  const isShadowed = ({ name }: Repository) => inUse.some((each) => each.name === name);
  return withMasters(workspace, [...inUse, ...workspace.systemRepositories().filter((each) => !isShadowed(each))]);
}

function withMasters({ host }: Workspace, starts: readonly Repository[]): Repository[] {
  const weakestFirst = starts.toReversed().flatMap(({ lineage }) => lineage.toReversed());
  return [...new Map(weakestFirst.map((each) => [host.files.realPath(each.root), each])).values()].reverse();
}

/** Each ebuild, or package, with what `task` gives for its path, in order. */
export async function* readEach<Ebuild extends { readonly path: string }, Output>(
  { workspace, job, keepsThreadFree }: Search,
  task: Task<string, Output>,
  ebuilds: readonly Ebuild[],
  noun = "ebuilds",
): AsyncGenerator<[Ebuild, Output]> {
  if (ebuilds.length <= FEW_EBUILDS) {
    for (const ebuild of ebuilds) {
      await nextTurn(undefined, { signal: job.signal });
      yield [ebuild, await task.run(workspace, ebuild.path)];
    }
    return;
  }
  const paths = ebuilds.map(({ path }) => path);
  let done = 0;
  for await (const output of runTask(workspace, task, paths, { signal: job.signal, keepsThreadFree })) {
    const ebuild = ebuilds[done++];
    if (done % FEW_EBUILDS === 0) job.progress(`Reading ${ebuilds.length} ${noun}`, done / ebuilds.length);
    if (ebuild) yield [ebuild, output];
  }
}
