import * as vscode from "vscode";
import { OUTDATED } from "../../../server/src/protocol/outdated";
import { normalizePath } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";

/** Shows only what is cached, so that typing never reaches the network. A release that is in doubt gets no lens. */
export function registerLens({ extension, client }: ClientContext, onDidChangeCodeLenses: vscode.Event<void>): void {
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
    vscode.languages.registerCodeLensProvider(selector, { onDidChangeCodeLenses, provideCodeLenses }),
  );
}
