import { setTimeout } from "node:timers/promises";
import { ErrorCodes, ResponseError } from "vscode-languageserver";

export type Stage = "starting" | "running" | "shut down";

/** How long the last answers may take, once the client has said `exit` or closed the input. */
const FAREWELL_MS = 2000;

/** Why a message is out of turn. A request is answered with this error, and a notification is dropped. */
export function refusalOf(stage: Stage, method: string): ResponseError | undefined {
  if (stage === "shut down") return new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
  if (method === "initialize") {
    return stage === "running"
      ? new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized.")
      : undefined;
  }
  return stage === "starting"
    ? new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first.")
    : undefined;
}

/** The status is 0 only after `shutdown`. Without `written`, the messages that have arrived get their turn first. */
export async function exit(
  stage: () => Stage,
  written: Promise<unknown> = new Promise(() => undefined),
): Promise<never> {
  await Promise.race([written, setTimeout(FAREWELL_MS)]);
  process.exit(stage() === "shut down" ? 0 : 1);
}
