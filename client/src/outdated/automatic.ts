import * as vscode from "vscode";
import { OUTDATED, type OutdatedReport } from "../../../server/src/protocol/outdated";
import type { ClientContext } from "../client-context";
import type { OutdatedView } from "./view";

const SETTING = "ebuild.outdated.check";
/** As long as an answer stays fresh. A failure is not cached, and must not be repeated at each change of tab. */
const INTERVAL_MS = 60 * 60 * 1000;

/** Asks upstream unbidden, as far as the user's setting allows. An untrusted checkout chooses no URL to visit. */
export function checkAutomatically({ extension, client }: ClientContext, { show, amend }: OutdatedView): void {
  const askedAt = new Map<string | undefined, number>();

  async function check(): Promise<void> {
    const scope = vscode.workspace.isTrusted && client.isRunning() && vscode.workspace.getConfiguration().get(SETTING);
    const document = vscode.window.activeTextEditor?.document;
    const isEbuild = document?.languageId === "ebuild" && document.uri.scheme === "file";
    if (isEbuild && (scope === "openEbuilds" || scope === "workspace")) {
      const folder = vscode.Uri.joinPath(document.uri, "..");
      const own = await ask(folder.toString());
      if (own) amend(folder, own);
    }
    const report = scope === "workspace" && (await ask(undefined));
    if (report) show(report);
  }

  async function ask(uri: string | undefined): Promise<OutdatedReport | undefined> {
    if (Date.now() - (askedAt.get(uri) ?? -Infinity) < INTERVAL_MS) return undefined;
    askedAt.set(uri, Date.now());
    // Nobody asked, so nobody is told of a failure.
    return client.sendRequest(OUTDATED, { uri, asking: "ifStale" }).catch(() => undefined);
  }

  extension.subscriptions.push(
    vscode.window.onDidChangeActiveTextEditor(check),
    client.onDidChangeState(check),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && check()),
  );
}
