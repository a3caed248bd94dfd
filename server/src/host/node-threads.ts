import { availableParallelism, constants, getPriority, setPriority } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { orUndefined } from "../base/errors";
import { tuneForShortRun } from "./engine-flags";
import type { Thread, Threads } from "./host";

/** Each thread compiles the eclasses for itself, so more than this gain little and cost memory. */
const MAX_THREADS = 8;

/** See cli/launch-worker.ts for the argument. The small young generation trades a little speed for some 25 MB. */
const OF_SERVER = { argv: ["lsp"], resourceLimits: { maxYoungGenerationSizeMb: 12 } };

/** Enough to give way to the server's first thread, and little enough to get on while a build fills the machine. */
const BACKGROUND_NICENESS = 5;

function start(setup: unknown, isOfServer = false): Thread {
  const options = { workerData: setup, ...(isOfServer && OF_SERVER) };
  const worker = new Worker(new URL("./worker.js", import.meta.url), options);
  const waiting: { resolve(answer: unknown): void; reject(error: unknown): void }[] = [];
  let failure: unknown;
  worker.on("message", (answer) => waiting.shift()?.resolve(answer));
  worker.on("error", (error) => {
    failure = error;
    for (const { reject } of waiting.splice(0)) reject(error);
  });
  return {
    ask: (message) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.push({ resolve, reject });
        worker.postMessage(message);
      }),
    stop: () => void worker.terminate(),
  };
}

export const nodeThreads: Threads = { count: Math.min(availableParallelism(), MAX_THREADS), start, tuneForShortRun };

/** The other end of `Threads.start`. A failed answer ends the thread, which rejects what was asked of it. */
export function serveParentThread(prepare: (setup: unknown) => (message: unknown) => Promise<unknown>): void {
  // Only Linux has a priority for each thread. On few cores, it lets a request go before the server's other work.
  if (process.argv.includes("lsp") && process.platform === "linux") {
    orUndefined(() => setPriority(Math.min(getPriority() + BACKGROUND_NICENESS, constants.priority.PRIORITY_LOW)));
  }
  const answer = prepare(workerData);
  let queue = Promise.resolve();
  parentPort?.on("message", (message: unknown) => {
    queue = queue.then(async () => parentPort?.postMessage(await answer(message)));
  });
}
