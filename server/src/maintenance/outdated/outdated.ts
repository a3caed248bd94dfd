import { setMaxListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { packageFoldersAt } from "../../changes/package-folder";
import type { Job } from "../../changes/plan";
import { politely } from "../../host/polite-http";
import { withHttp, type Workspace } from "../../repository/workspace";
import { checkPackage } from "./check-package";
import type { Asking, OutdatedReport } from "./model";

/** For the packages at or below `paths`. A package whose upstream fails costs only itself. */
export async function findOutdated(
  workspace: Workspace,
  paths: readonly string[],
  asking: Asking,
  job: Job,
): Promise<OutdatedReport> {
  const directories = [...new Set(paths.flatMap((path) => packageFoldersAt(workspace, path)))];
  const online = withHttp(workspace, politely(workspace.host.http));
  const faulted = new AbortController();
  const signal = job.signal ? AbortSignal.any([job.signal, faulted.signal]) : faulted.signal;
  // Every request that waits to be tried again listens to it.
  setMaxListeners(0, signal);
  const quiet = { signal, progress: () => undefined };

  let done = 0;
  const checks: Promise<OutdatedReport>[] = [];
  for (const directory of directories) {
    // Answers come in, and keystrokes are served, while later packages are evaluated.
    await nextTurn();
    if (signal.aborted) break;
    const check = checkPackage(online, directory, asking, quiet);
    check.then(
      () => job.progress(`${++done} of ${directories.length} packages`, done / directories.length),
      (error: unknown) => faulted.abort(error),
    );
    checks.push(check);
  }
  signal.throwIfAborted();
  const reports = await Promise.all(checks);
  return {
    updates: reports.flatMap(({ updates }) => updates),
    failures: reports.flatMap(({ failures }) => failures),
    unrecognised: reports.flatMap(({ unrecognised }) => unrecognised),
    checked: reports.reduce((sum, { checked }) => sum + checked, 0),
  };
}
