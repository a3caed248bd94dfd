import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { messageOf, UserError } from "../../base/errors";
import { joinPath, parentOf } from "../../base/paths";
import { parseJson } from "../../base/text";
import type { Workspace } from "../../repository/workspace";
import type { Job } from "../../changes/plan";
import { toPlain } from "../values";
import { createAnswerer } from "./answers";
import { runCacheOf } from "./fetcher";
import { TOKEN_VARIABLES } from "./github";
import type { Build, Message, Order, PythonFailure } from "./messages";
import type { RunOptions } from "./model";
import { parseStandIn } from "../../host/stand-in";
import type { Task } from "./tasks";

/** The longest delay that a timer takes. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export interface RunJob extends Job {
  /** A line that an autogen printed or logged. */
  log(line: string): void;
}

export interface PythonOutcome {
  readonly builds: Build[];
  readonly failures: PythonFailure[];
}

/** Runs the tasks in the user's Python, and answers what they ask. Nothing is written but the cache. */
export async function runInPython(
  workspace: Workspace,
  tasks: readonly [Task, ...Task[]],
  options: RunOptions,
  job: RunJob,
  warn: (message: string) => void,
): Promise<PythonOutcome> {
  const { host } = workspace;
  const { python, timeoutSeconds } = workspace.settings.autogen;
  const standIn = parseStandIn(workspace.settings.autogen.standIn || workspace.settings.standIn);
  const order: Order = {
    tasks: tasks.map(({ script, root, entries }) => ({
      script,
      root,
      entries: entries.map(({ pkginfo }) => toPlain(pkginfo)),
    })),
    only: { cat: options.category, name: options.name },
    tempPath: joinPath(host.cacheDirectory, "autogen/scratch", randomUUID()),
    archivesPath: joinPath(runCacheOf(host, standIn), "archives"),
    staysOnLoopback: standIn !== undefined,
  };
  try {
    host.files.makeDirectory(order.tempPath);
  } catch (error) {
    throw new UserError(`A run needs a cache folder that can be written: ${messageOf(error)}`);
  }

  const stop = new AbortController();
  const signal = job.signal ? AbortSignal.any([job.signal, stop.signal]) : stop.signal;
  // Every request listens, and Node takes more than ten listeners for a leak.
  setMaxListeners(0, signal);
  const tooLong = `The autogen was stopped after ${timeoutSeconds} s. For more time, raise ebuild.autogen.timeoutSeconds or --timeout.`;
  const timer = setTimeout(() => stop.abort(new UserError(tooLong)), Math.min(timeoutSeconds * 1000, MAX_TIMEOUT_MS));
  const answerTo = createAnswerer(workspace, {
    standIn,
    refresh: options.refresh ?? false,
    job: { signal, progress: job.progress },
    warn,
  });

  const outcome: PythonOutcome = { builds: [], failures: [] };
  let isDone = false;
  let lastLine = "";
  function log(line: string): void {
    lastLine = line.trim() || lastLine;
    job.log(line);
  }
  function receive(line: string, send: (line: string) => void): void {
    // A wrapper around Python may print lines of its own.
    const message = line.startsWith('{"kind": ') && (parseJson(line) as Message | undefined);
    if (!message) log(line);
    else if (message.kind === "build") outcome.builds.push(message);
    else if (message.kind === "failure") outcome.failures.push(message);
    else if (message.kind === "started") job.progress(`Running ${message.package}`);
    else if (message.kind === "warning") warn(message.message);
    else if (message.kind === "done") isDone = true;
    else {
      void answerTo(message).then(
        (result) => send(JSON.stringify({ id: message.id, result })),
        (error: unknown) => send(JSON.stringify({ id: message.id, error: messageOf(error) })),
      );
    }
  }

  try {
    job.signal?.throwIfAborted();
    const { status } = await host.processes
      .run({
        program: python,
        args: ["-B", "-X", "utf8", joinPath(host.installDirectory, "python/run_autogens.py")],
        directory: parentOf(tasks[0].autogen.path),
        // The token is added on this side, so the autogen and its programs never hold it.
        environment: Object.fromEntries(TOKEN_VARIABLES.map((name) => [name, undefined])),
        input: `${JSON.stringify(order)}\n`,
        signal,
        onLine: receive,
        onErrorLine: log,
      })
      .catch((error: unknown) => {
        if (signal.aborted) throw error;
        throw new UserError(`${messageOf(error)}. Install Python, or name it: ebuild.autogen.python or --python.`);
      });
    if (!isDone) throw new UserError(`${python} ended early, with status ${status}. ${lastLine}`.trim());
    return outcome;
  } finally {
    clearTimeout(timer);
    // Ends the downloads of a package that has failed.
    stop.abort();
    try {
      host.files.remove(order.tempPath);
    } catch (error) {
      warn(`The scratch folder could not be removed: ${messageOf(error)}`);
    }
  }
}
