import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { Plan } from "../../server/src/generate/plan";
import { registerAutogen } from "./autogen/commands";
import { registerChecks } from "./checks/commands";
import type { ClientContext } from "./client-context";
import { registerEvaluatedMetadata } from "./evaluated-metadata";
import { announceChanges, createLanguageClient, restart, workspaceChanges } from "./language-client";
import { registerMaintenance } from "./maintenance/commands";
import { createPlanReview } from "./plans/review";
import { registerPreview } from "./preview/commands";
import { registerPypi } from "./pypi/commands";
import { requestWithProgress, showingFailure } from "./requests";
import { registerLocateMaster } from "./status/locate-master";
import { registerStatusBar } from "./status/status-bar";
import { registerTasks } from "./tasks/provider";

/** What `activate` gives to other extensions and to the editor tests. */
export interface ExtensionApi {
  previewAndApply(plan: Plan): Promise<boolean>;
  /** The plan on show, which the commands `ebuild.applyPlan` and `ebuild.discardPlan` answer. */
  pendingPlan(): Plan | undefined;
}

const FEATURES = [
  registerStatusBar,
  registerLocateMaster,
  registerEvaluatedMetadata,
  registerTasks,
  registerChecks,
  registerPypi,
  registerPreview,
  registerAutogen,
  registerMaintenance,
];

let runningClient: LanguageClient | undefined;

export function activate(extension: vscode.ExtensionContext): ExtensionApi {
  const client = (runningClient = createLanguageClient(extension));
  const review = createPlanReview(extension, (plan) => announceChanges(client, plan));
  const context: ClientContext = {
    extension,
    client,
    onWorkspaceChange: workspaceChanges(extension, client),
    command(name, run) {
      extension.subscriptions.push(vscode.commands.registerCommand(`ebuild.${name}`, showingFailure(run)));
    },
    requestWithProgress: (title, type, params) => requestWithProgress(client, title, type, params),
    previewAndApply: review.previewAndApply,
  };

  context.command("restartServer", () => restart(client));
  // The server learns of trust only as it starts.
  extension.subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(showingFailure(() => restart(client))));
  for (const register of FEATURES) register(context);
  // Requests wait for the start, and the client itself reports a start that fails.
  client.start().catch(() => undefined);
  return review;
}

export async function deactivate(): Promise<void> {
  if (runningClient?.isRunning()) await runningClient.stop();
}
