import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { LSPErrorCodes, ResponseError, WorkDoneProgress, type RequestType } from "vscode-languageserver-protocol";
import { messageOf } from "../../server/src/protocol/shared";

export function isCancellation(error: unknown): boolean {
  const isCancelledRequest = error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled;
  return isCancelledRequest || error instanceof vscode.CancellationError;
}

/** A notification reads `[text](command:...)` as a link, and messages quote text from files and servers. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200B(");
}

/** `run`, with a failure shown to the user instead of thrown. */
export function showingFailure<Args extends unknown[]>(
  run: (...args: Args) => unknown,
): (...args: Args) => Promise<unknown> {
  return async (...args) => {
    try {
      return await run(...args);
    } catch (error) {
      if (!isCancellation(error)) void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
      return undefined;
    }
  };
}

export async function requestWithProgress<Params, Result>(
  client: LanguageClient,
  title: string,
  type: RequestType<Params, Result, void>,
  params: Params,
): Promise<Result> {
  const options = { title: withoutLinks(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, async (progress, cancellation) => {
    const workDoneToken = randomUUID();
    let shownPercentage = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
      if (report.kind === "end") return;
      const increment = report.percentage === undefined ? undefined : report.percentage - shownPercentage;
      shownPercentage += increment ?? 0;
      progress.report({ message: withoutLinks(report.message ?? ""), increment });
    });
    try {
      const result = await client.sendRequest<Result>(type.method, { ...params, workDoneToken }, cancellation);
      if (!cancellation.isCancellationRequested) return result;
    } catch (error) {
      if (!cancellation.isCancellationRequested) throw error;
    } finally {
      listener.dispose();
    }
    throw new vscode.CancellationError();
  });
}
