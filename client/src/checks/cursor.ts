import * as vscode from "vscode";
import { DID_MOVE_CURSOR } from "../../../server/src/protocol/cursor";
import type { ClientContext } from "../client-context";

/** Tells the server when the cursor reaches another line or file, which ends the typing on the last one. */
export function registerCursor({ extension, client }: ClientContext): void {
  let reported = "";
  function report(): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.uri.scheme !== "file" || !client.isRunning()) return;
    const place = { uri: editor.document.uri.toString(), lines: editor.selections.map(({ active }) => active.line) };
    if (JSON.stringify(place) === reported) return;
    reported = JSON.stringify(place);
    client.sendNotification(DID_MOVE_CURSOR, { ...place, version: editor.document.version }).catch(() => undefined);
  }
  extension.subscriptions.push(
    vscode.window.onDidChangeTextEditorSelection(report),
    vscode.window.onDidChangeActiveTextEditor(report),
  );
}
