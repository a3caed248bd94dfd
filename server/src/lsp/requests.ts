import { LSPErrorCodes, ResponseError, WorkDoneProgress } from "vscode-languageserver";
import type { CancellationToken, Connection, ProgressToken, RequestType } from "vscode-languageserver";
import type { WorkDoneProgressBegin, WorkDoneProgressEnd, WorkDoneProgressReport } from "vscode-languageserver";
import type { Job } from "../changes/plan";
import { messageOf, UserError } from "../base/errors";
import { recordOf } from "../repository/settings";

/** Runs `work` so that its failure costs only itself: a fault is logged, and only what `isShown` reaches the client. */
export async function guarded<Result>(
  connection: Connection,
  work: () => Result | Promise<Result>,
  isShown: (error: unknown) => boolean = () => false,
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ResponseError) throw error;
    if (!(error instanceof UserError)) logFault(connection, error);
    if (isShown(error)) throw new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
    return undefined;
  }
}

export function logFault(connection: Connection, error: unknown): void {
  connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
}

const runningJobs = new Set<AbortController>();

export function cancelJobs(): void {
  for (const controller of runningJobs) controller.abort();
}

/** Answers a request of our own, with progress on its `workDoneToken` and cancellation. */
export function onJobRequest<Params, Result>(
  connection: Connection,
  type: RequestType<Params, Result, void>,
  handle: (params: Params, job: Job) => Result | Promise<Result>,
): void {
  connection.onRequest<unknown, unknown>(type.method, async (params: Params, cancellation: CancellationToken) => {
    const controller = new AbortController();
    if (cancellation.isCancellationRequested) controller.abort();
    cancellation.onCancellationRequested(() => controller.abort());
    const token = recordOf(params).workDoneToken as ProgressToken | undefined;
    const send = (value: Parameters<typeof sendProgress>[2]): void => sendProgress(connection, token, value);
    const progress: Job["progress"] = (message, fraction) =>
      send({ kind: "report", message, ...(fraction === undefined ? {} : { percentage: Math.floor(fraction * 100) }) });
    send({ kind: "begin", title: "" });
    const work = async (): Promise<Result> => {
      runningJobs.add(controller);
      try {
        return await handle(params, { signal: controller.signal, progress });
      } catch (error) {
        throw controller.signal.aborted ? new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.") : error;
      } finally {
        runningJobs.delete(controller);
        send({ kind: "end" });
      }
    };
    return guarded(connection, work, () => true);
  });
}

function sendProgress(
  connection: Connection,
  token: ProgressToken | undefined,
  value: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd,
): void {
  if (token !== undefined) void connection.sendProgress(WorkDoneProgress.type, token, value);
}
