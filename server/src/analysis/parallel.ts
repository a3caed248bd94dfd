import { setImmediate as nextTurn } from "node:timers/promises";
import type { SourceFile } from "../base/source-file";
import type { Settings } from "../repository/settings";
import type { Workspace } from "../repository/workspace";

/** Work that any thread can do. Inputs and outputs are plain data, and cli/worker.ts lists the task. */
export interface Task<Input, Output> {
  readonly name: string;
  run(workspace: Workspace, input: Input): Output | Promise<Output>;
}

/** What a thread needs to see the same workspace. */
export interface ThreadSetup {
  readonly task: string;
  readonly settings: Settings;
  readonly openDocuments: readonly SourceFile[];
  readonly urlAnswers: Workspace["urlAnswers"];
  readonly loggedRoots: readonly string[] | undefined;
}

export interface TaskOptions {
  readonly signal?: AbortSignal | undefined;
  /** For the server: large work goes to other threads alone, so that it never delays a keystroke. */
  readonly keepsThreadFree?: boolean;
  /** With `keepsThreadFree`: even one input is large work. */
  readonly isLong?: boolean;
}

const BATCH_SIZE = 12;

/** A thread takes as long to start and warm up as this many inputs take to do. */
const INPUTS_PER_THREAD = 150;

/** The outputs, in the order of `inputs`. */
export async function* runTask<Input, Output>(
  workspace: Workspace,
  task: Task<Input, Output>,
  inputs: readonly Input[],
  { signal, keepsThreadFree = false, isLong = false }: TaskOptions = {},
): AsyncGenerator<Output> {
  const { threads } = workspace.host;
  const wanted = Math.floor(inputs.length / (keepsThreadFree ? (isLong ? 1 : BATCH_SIZE) : INPUTS_PER_THREAD));
  const threadCount = threads ? Math.min(wanted, Math.max(threads.count - 1, Number(keepsThreadFree))) : 0;
  if (!keepsThreadFree && wanted > 0) threads?.tuneForShortRun();
  const setup: ThreadSetup = {
    task: task.name,
    settings: workspace.settings,
    openDocuments: workspace.openDocuments(),
    urlAnswers: workspace.urlAnswers,
    loggedRoots: workspace.inputs.roots,
  };
  const started = Array.from({ length: threadCount }).flatMap(() => threads?.start(setup, keepsThreadFree) ?? []);

  const batchCount = Math.ceil(inputs.length / BATCH_SIZE);
  const finished = new Map<number, readonly Output[]>();
  let nextBatch = 0;
  let failure: { readonly error: unknown } | undefined;
  let wake = (): void => undefined;

  async function work(runBatch: (batch: readonly Input[]) => Promise<readonly Output[]>): Promise<void> {
    try {
      while (nextBatch < batchCount) {
        const index = nextBatch++;
        finished.set(index, await runBatch(inputs.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE)));
        wake();
      }
    } catch (error) {
      failure = { error };
      wake();
    }
  }

  async function runHere(batch: readonly Input[]): Promise<Output[]> {
    const outputs: Output[] = [];
    for (const input of batch) {
      if (keepsThreadFree || outputs.length === 0) await nextTurn();
      outputs.push(await task.run(workspace, input));
    }
    return outputs;
  }

  // Several batches are under way in each thread, so that it does not wait while this one is busy.
  for (const thread of [...started, ...started, ...started])
    void work((batch) => thread.ask(batch) as Promise<Output[]>);
  if (!keepsThreadFree || started.length === 0) void work(runHere);
  try {
    for (let index = 0; index < batchCount; index++) {
      while (!finished.has(index) && !failure && !signal?.aborted)
        await new Promise<void>((resolve) => (wake = resolve));
      signal?.throwIfAborted();
      if (failure) throw failure.error;
      yield* finished.get(index) ?? [];
      finished.delete(index);
    }
  } finally {
    nextBatch = batchCount;
    for (const thread of started) thread.stop();
  }
}
