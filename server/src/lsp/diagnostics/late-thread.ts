import type { DryRun } from "../../analysis/dry-run/model";
import type { ThreadSetup } from "../../analysis/parallel";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { readWith } from "../../checks/contexts";
import { lateTask, type LateJob, type PlainReport, type WorkspaceChanges } from "../../checks/late-task";
import { CORE_RULES } from "../../checks/registry";
import type { Report } from "../../checks/report";
import type { Thread, Threads } from "../../host/host";
import type { Workspace } from "../../repository/workspace";

/** With fewer eclasses and profiles than this, the late rules take less time than a thread takes to start. */
export const LARGE_TREE = 50;

/** The thread's memory is given back after this long without a job. */
const IDLE_MS = 10 * 60 * 1000;

/** Each file leaves its eclasses and those of its dependencies parsed. After so many closed ones, a new thread takes over. */
export const MAX_CLOSED_FILES = 20;

/** Runs the late rules where they keep no request waiting. */
export interface LateThread {
  /** Undefined when the file has changed meanwhile, or the thread has failed. */
  check(source: SourceFile, withFixes: boolean): Promise<Report[] | undefined>;
  expand(source: SourceFile, use: readonly string[]): Promise<DryRun["expansions"] | undefined>;
}

const knownThreads = memoize<Workspace, { thread?: LateThread; hasFailed?: boolean }>(() => ({}));

/** Undefined where the late rules are to run in this thread. */
export function lateThreadFor(workspace: Workspace, { path }: SourceFile): LateThread | undefined {
  const { threads } = workspace.host;
  const known = knownThreads(workspace);
  const repository = workspace.repositoryOf(path);
  if (!threads || known.hasFailed || !repository) return undefined;
  if (repository.eclassPaths().size < LARGE_TREE && repository.profiles().length < LARGE_TREE) return undefined;
  return (known.thread ??= createLateThread(workspace, threads, (error) => {
    if (!known.hasFailed) console.error("ebuildkit: the thread of the late rules failed:", error);
    known.hasFailed = true;
  }));
}

function createLateThread(workspace: Workspace, threads: Threads, onFailure: (error: unknown) => void): LateThread {
  const jobs = new Map<LateJob, SourceFile>();
  let running: Follower | undefined;

  function stop(): void {
    running?.stop();
    running = undefined;
  }
  const idleTimer = setTimeout(() => jobs.size === 0 && stop(), IDLE_MS).unref();
  process.once("exit", stop);
  workspace.onChange(() => {
    for (const [{ path, cancellation }, source] of jobs) {
      if (workspace.readSource(path) !== source) Atomics.store(cancellation, 0, 1);
    }
  });

  async function ask(source: SourceFile, wanted: LateJob["wanted"]): Promise<unknown> {
    const { path } = source;
    if (workspace.readSource(path) !== source) return undefined;
    let job: LateJob | undefined;
    try {
      if (jobs.size === 0 && (running?.closedCount() ?? 0) >= MAX_CLOSED_FILES) stop();
      running ??= startFollower(workspace, threads);
      const cancellation = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
      jobs.set((job = { changes: running.takeChanges(), path, wanted, cancellation }), source);
      return ((await running.ask([job])) as unknown[])[0];
    } catch (error) {
      onFailure(error);
      stop();
      return undefined;
    } finally {
      if (job) jobs.delete(job);
      idleTimer.refresh();
    }
  }

  return {
    async check(source, withFixes) {
      const reports = (await ask(source, withFixes ? "fixes" : "reports")) as PlainReport[] | undefined;
      return reports?.flatMap((report) => reportOf(workspace, source, report) ?? []);
    },
    expand: (source, use) => ask(source, use) as ReturnType<LateThread["expand"]>,
  };
}

/** A thread, and what it has yet to be told of the workspace. */
interface Follower extends Thread {
  takeChanges(): WorkspaceChanges;
  /** Of the files that it has been told of, how many have been closed since. */
  closedCount(): number;
}

function startFollower(workspace: Workspace, threads: Threads): Follower {
  let { settings } = workspace;
  let documents: readonly SourceFile[] = [];
  const onDisk = new Set<string>();
  const closed = new Set<string>();
  const setup: ThreadSetup = {
    task: lateTask.name,
    settings,
    openDocuments: [],
    urlAnswers: new Map(),
    loggedRoots: undefined,
  };
  const thread = threads.start(setup, true);
  const stopListening = workspace.onChange((paths) => paths.forEach((path) => onDisk.add(path)));
  return {
    ask: thread.ask,
    closedCount: () => closed.size,
    stop() {
      stopListening();
      thread.stop();
    },
    takeChanges() {
      const open = workspace.openDocuments();
      const changes = {
        settings: settings === workspace.settings ? undefined : workspace.settings,
        onDisk: [...onDisk],
        edited: open.filter((source) => !documents.includes(source)),
        closed: documents.map(({ path }) => path).filter((path) => !workspace.openDocument(path)),
      };
      [settings, documents] = [workspace.settings, open];
      onDisk.clear();
      for (const path of changes.closed) closed.add(path);
      return changes;
    },
  };
}

function reportOf(workspace: Workspace, checked: SourceFile, plain: PlainReport): Report | undefined {
  const rule = CORE_RULES.find(({ code }) => code === plain.code);
  const isText = plain.span !== undefined || plain.path === checked.path;
  const source = isText ? readWith(workspace, plain.path, checked) : undefined;
  return rule && { ...plain, rule, source, fixes: () => plain.fixes };
}
