import * as vscode from "vscode";
import { messageOf, UserError } from "../../server/src/protocol/shared";
import { EVALUATED_METADATA } from "../../server/src/protocol/status";
import type { ClientContext } from "./client-context";
import { visibleFile } from "./prompts";
import { tickStep } from "./walkthrough";

const SCHEME = "ebuild-metadata";
/** package.json gives files that end so their language. */
const SUFFIX = " (evaluated)";
const { window, workspace } = vscode;

/** The file that a view of evaluated metadata is about; any other file is about itself. */
export function subjectOf(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === SCHEME ? uri.with({ scheme: "file", path: uri.path.slice(0, -SUFFIX.length) }) : uri;
}

/** A read-only document beside the ebuild, which follows every change to it, its eclasses and the settings. */
export function registerEvaluatedMetadata({ extension, client, command, onWorkspaceChange }: ClientContext): void {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const refresh = (documents: readonly vscode.TextDocument[]): void =>
    documents.filter(({ uri }) => uri.scheme === SCHEME).forEach(({ uri }) => changed.fire(uri));
  const refreshVisible = (): void => refresh(window.visibleTextEditors.map(({ document }) => document));
  extension.subscriptions.push(
    changed,
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) =>
        client
          .sendRequest(EVALUATED_METADATA, { uri: subjectOf(uri).toString() })
          .catch((error: unknown) => `# ${messageOf(error)}\n`),
    }),
    window.onDidChangeVisibleTextEditors(refreshVisible),
    onWorkspaceChange(refreshVisible),
  );

  command("showEvaluatedMetadata", async (given?: unknown) => {
    const shown = given instanceof vscode.Uri ? given : (window.activeTextEditor?.document.uri ?? visibleFile());
    const ebuild = shown && subjectOf(shown);
    if (ebuild?.scheme !== "file" || !ebuild.path.endsWith(".ebuild")) {
      throw new UserError("Open a saved .ebuild file to see its evaluated metadata.");
    }
    const view = ebuild.with({ scheme: SCHEME, path: ebuild.path + SUFFIX });
    const visible = window.visibleTextEditors.find(({ document }) => document.uri.toString() === view.toString());
    const viewColumn = visible?.viewColumn ?? vscode.ViewColumn.Beside;
    await window.showTextDocument(view, { viewColumn, preserveFocus: true, preview: true });
    tickStep("editing");
    return view;
  });
}
