import * as vscode from "vscode";
import type { StaticFeature } from "vscode-languageclient/node";
import { CHECK_REPOSITORY, CLEAR_REPOSITORY_CHECK } from "../../../server/src/lsp/diagnostics/protocol";
import type { ClientContext } from "../client-context";
import { withoutLinks } from "../requests";

const capabilities: StaticFeature = {
  fillClientCapabilities(client) {
    client.experimental = { ...(client.experimental as object | undefined), showRuleCommand: true };
    // Published findings need one message where pulled ones need two, and reach files that have no tab.
    delete client.textDocument?.diagnostic;
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

export function registerChecks({ extension, client, command, requestWithProgress }: ClientContext): void {
  client.registerFeature(capabilities);

  command("checkRepository", async (target?: vscode.Uri) => {
    const uri = (target ?? vscode.window.activeTextEditor?.document.uri)?.toString();
    const result = await requestWithProgress("Checking the repository", CHECK_REPOSITORY, { uri });
    const message = withoutLinks([result.summary, ...result.warnings.slice(0, 3)].join(" "));
    if (result.warnings.length > 0) void vscode.window.showWarningMessage(message);
    else void vscode.window.showInformationMessage(message);
    if (result.findingCount > 0) await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    return result;
  });

  command("clearRepositoryCheck", () => client.sendRequest(CLEAR_REPOSITORY_CHECK.method, {}));

  command("showRule", (code?: string) => {
    const reference = vscode.Uri.joinPath(extension.extensionUri, "docs/rules.md");
    return vscode.commands.executeCommand(
      "markdown.showPreviewToSide",
      reference.with({ fragment: code?.toLowerCase() }),
    );
  });
}
