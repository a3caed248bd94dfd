import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { Thread, Threads } from "./host";

/** Each thread compiles the eclasses for itself, so more than this gain little and cost memory. */
const MAX_THREADS = 8;

function start(setup: unknown): Thread {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: setup });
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

// Each thread optimises the same code again, on the cores that do the work. Less of that saves a third of the time.
function tuneForShortRun(): void {
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--no-allocation-site-pretenuring");
  // The flag has another name after Node 20.
  const isOld = parseInt(process.versions.node) <= 20;
  setFlagsFromString(isOld ? "--interrupt-budget=1000000" : "--invocation-count-for-turbofan=20000");
}

export const nodeThreads: Threads = { count: Math.min(availableParallelism(), MAX_THREADS), start, tuneForShortRun };

/** The other end of `Threads.start`. A failed answer ends the thread, which rejects what was asked of it. */
export function serveParentThread(prepare: (setup: unknown) => (message: unknown) => Promise<unknown>): void {
  const answer = prepare(workerData);
  let queue = Promise.resolve();
  parentPort?.on("message", (message: unknown) => {
    queue = queue.then(async () => parentPort?.postMessage(await answer(message)));
  });
}
