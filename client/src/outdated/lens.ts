import * as vscode from "vscode";
import { OUTDATED } from "../../../server/src/protocol/outdated";
import { normalizePath } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";

/**
 * Shows only what is cached, so that typing never reaches the network. A release that is in doubt gets no lens. Returns a
 * function that renews the lenses.
 */
export function registerLens({ extension, client }: ClientContext): () => void {
  const changed = new vscode.EventEmitter<void>();
  async function provideCodeLenses({ uri }: vscode.TextDocument, token: vscode.CancellationToken) {
    const report = await client.sendRequest(OUTDATED, { uri: uri.toString() }, token).catch(() => undefined);
    return report?.updates
      .filter(({ path, doubt }) => path === normalizePath(uri.fsPath) && doubt === undefined)
      .map(
        ({ newest, source }) =>
          new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
            title: `${newest} is available: Bump`,
            tooltip: `From ${source}`,
            command: "ebuild.bumpVersion",
            arguments: [uri, { version: newest }],
          }),
      );
  }
  const selector = { scheme: "file", language: "ebuild" };
  extension.subscriptions.push(
    changed,
    vscode.languages.registerCodeLensProvider(selector, { onDidChangeCodeLenses: changed.event, provideCodeLenses }),
  );
  return () => changed.fire();
}
