import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { WorkDoneProgress } from "vscode-languageserver-protocol";
import { GO_DEPENDENCIES } from "../../../server/src/protocol/maintenance";
import { messageOf } from "../../../server/src/protocol/shared";

const CTRL_C = "\x03";

/** A task that is no process. Ctrl+C and closing its terminal cancel it, and a failure is its last line. */
export function inTerminal(
  work: (print: (text: string) => void, cancellation: vscode.CancellationToken) => Promise<void>,
): vscode.CustomExecution {
  return new vscode.CustomExecution(async () => {
    const [written, closed] = [new vscode.EventEmitter<string>(), new vscode.EventEmitter<number>()];
    const stop = new vscode.CancellationTokenSource();
    const print = (text: string): void => {
      for (const line of text.split("\n")) written.fire(`${line.replace(/\p{Cc}/gu, " ")}\r\n`);
    };
    const fail = (error: unknown): void => {
      print(messageOf(error));
      closed.fire(1);
    };
    return {
      onDidWrite: written.event,
      onDidClose: closed.event,
      open: () => void work(print, stop.token).then(() => closed.fire(0), fail),
      close: () => stop.cancel(),
      handleInput: (typed) => typed.includes(CTRL_C) && stop.cancel(),
    };
  });
}

export function makingGoTarball(client: LanguageClient, path: string, force: boolean): vscode.CustomExecution {
  return inTerminal(async (print, cancellation) => {
    const params = { uri: vscode.Uri.file(path).toString(), force, workDoneToken: randomUUID() };
    let lastStep = "";
    const listener = client.onProgress(WorkDoneProgress.type, params.workDoneToken, ({ message }) => {
      // A download reports its size again and again.
      const step = message?.replace(/^(Downloading \S+): .*/, "$1");
      if (step && step !== lastStep) print(step);
      lastStep = step ?? lastStep;
    });
    const made = await client.sendRequest(GO_DEPENDENCIES, params, cancellation).finally(() => void listener.dispose());
    print([`Created ${made.path}`, ...made.notes].join("\n"));
  });
}
