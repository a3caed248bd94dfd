import * as vscode from "vscode";
import { OPENED_REPOSITORIES, REPOSITORY_STATUS } from "../../../server/src/protocol/status";
import type { ClientContext } from "../client-context";
import { currentFile } from "../prompts";
import { tickStep } from "../walkthrough";
import { registerMasterNotice } from "./master-notice";

/** Follows the workspace's repositories: for the Explorer's menu, the walkthrough and the notice of a missing master. */
export function registerWorkspaceState(context: ClientContext): void {
  const { extension, client, onWorkspaceChange } = context;
  const notice = registerMasterNotice(context);
  let lastSeen = "";

  async function update(): Promise<void> {
    if (!client.isRunning()) return;
    const file = currentFile();
    const isEbuild = file !== undefined && /\.(ebuild|eclass)$/.test(file.path);
    const own = isEbuild ? [await client.sendRequest(REPOSITORY_STATUS, { uri: file.toString() })] : [];
    const opened = await client.sendRequest(OPENED_REPOSITORIES, {});
    const statuses = [...own, ...opened];
    // This runs after every burst of typing.
    const seen = JSON.stringify(statuses);
    if (seen === lastSeen) return;
    lastSeen = seen;

    void vscode.commands.executeCommand("setContext", "ebuild.hasRepository", opened.length > 0);
    if (statuses.some(({ repository }) => repository)) tickStep("overlay");
    const { advice, repository } = statuses.find((status) => status.advice) ?? {};
    const needy = repository ? vscode.Uri.file(repository.root) : file;
    if (advice && needy) void notice(advice, needy);
    else if (statuses.length > 0) tickStep("master");
  }

  // The status bar reports a server that does not answer.
  const updateQuietly = () => update().catch(() => undefined);
  extension.subscriptions.push(
    vscode.window.onDidChangeActiveTextEditor(updateQuietly),
    onWorkspaceChange(updateQuietly),
  );
}
