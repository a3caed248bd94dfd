import * as vscode from "vscode";
import { CHECK_REPOSITORY, CLEAR_REPOSITORY_CHECK } from "../../../server/src/protocol/checks";
import type { ClientContext } from "../client-context";
import { currentFile, requireFile } from "../prompts";
import { withoutLinks } from "../requests";
import { tickStep } from "../walkthrough";
import { registerRuleCounts } from "./rule-counts";

export function registerChecks(context: ClientContext): void {
  const { extension, client, command, requestWithProgress } = context;
  const showRuleCounts = registerRuleCounts(context);

  async function check(title: string, target: vscode.Uri | undefined, isFolderOnly: boolean, triesUrls = false) {
    const result = await requestWithProgress(title, CHECK_REPOSITORY, {
      uri: target?.toString(),
      isFolderOnly,
      triesUrls,
    });
    const message = withoutLinks([result.summary, ...result.warnings.slice(0, 3)].join(" "));
    if (result.warnings.length > 0) void vscode.window.showWarningMessage(message);
    else void vscode.window.showInformationMessage(message);
    if (result.findingCount > 0) await showRuleCounts();
    tickStep("checking");
    return result;
  }

  command("checkRepository", (target?: vscode.Uri) => check("Checking the repository", currentFile(target), false));
  command("checkFolder", (target?: vscode.Uri) =>
    check("Checking the folder", requireFile(target, "Open a file of the folder to check."), true),
  );
  command("checkUrls", (target?: vscode.Uri) =>
    check(
      "Checking the URLs",
      requireFile(target, "Open a file of the package whose URLs are to be tried."),
      true,
      true,
    ),
  );
  command("clearRepositoryCheck", () => client.sendRequest(CLEAR_REPOSITORY_CHECK.method, {}));

  command("showRule", (code?: string) => {
    const reference = vscode.Uri.joinPath(extension.extensionUri, "docs/rules.md");
    return vscode.commands.executeCommand(
      "markdown.showPreviewToSide",
      reference.with({ fragment: code?.toLowerCase() }),
    );
  });
}
