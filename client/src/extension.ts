import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { Listing } from "../../server/src/protocol/dry-run";
import { registerAutogen } from "./autogen/commands";
import { registerChecks } from "./checks/commands";
import { registerCursor } from "./checks/cursor";
import type { ClientContext } from "./client-context";
import { registerDryRun } from "./dry-run/commands";
import { registerEvaluatedMetadata } from "./evaluated-metadata";
import { registerCommitMessage } from "./git/commit-message";
import { announceChanges, createLanguageClient, restart, workspaceChanges } from "./language-client";
import { registerMaintenance } from "./maintenance/commands";
import { watchNestedFolders } from "./nested-folders";
import { registerOutdated } from "./outdated/commands";
import { createPlanReview, type PlanReview } from "./plans/review";
import { registerPreview } from "./preview/commands";
import { registerGenerators } from "./generators/commands";
import { requestWithProgress, showingFailure } from "./requests";
import { registerCloning, registerLocating } from "./status/masters";
import { registerStatusBar } from "./status/status-bar";
import { registerWorkspaceState } from "./status/workspace-state";
import { registerTasks } from "./tasks/provider";
import { registerWalkthrough } from "./walkthrough";

/** What `activate` gives to other extensions and to the editor tests. */
export interface ExtensionApi extends PlanReview {
  /** What the dry run shows, while it is open. */
  dryRun(): Listing | undefined;
}

const FEATURES = [
  registerStatusBar,
  registerWorkspaceState,
  registerLocating,
  registerCloning,
  registerEvaluatedMetadata,
  registerTasks,
  registerChecks,
  registerCursor,
  registerGenerators,
  registerAutogen,
  registerMaintenance,
  registerOutdated,
  registerCommitMessage,
  registerWalkthrough,
  watchNestedFolders,
];

let runningClient: LanguageClient | undefined;

/** After the clicked file the Explorer passes all that are selected, where a command expects its answers. */
function withoutSelection(args: readonly unknown[]): readonly unknown[] {
  return args[0] instanceof vscode.Uri && Array.isArray(args[1]) ? [args[0]] : args;
}

export function activate(extension: vscode.ExtensionContext): ExtensionApi {
  const client = (runningClient = createLanguageClient(extension));
  const review = createPlanReview(extension, (plan) => announceChanges(client, plan));
  const context: ClientContext = {
    extension,
    client,
    onWorkspaceChange: workspaceChanges(extension, client),
    command(name, run, { takesSelection = false } = {}) {
      const handle = (...args: unknown[]) =>
        showingFailure(run)(...((takesSelection ? args : withoutSelection(args)) as Parameters<typeof run>));
      extension.subscriptions.push(vscode.commands.registerCommand(`ebuild.${name}`, handle));
    },
    requestWithProgress: (title, type, params) => requestWithProgress(client, title, type, params),
    previewAndApply: review.previewAndApply,
    requestPlan: async (title, type, params) =>
      review.previewAndApply(await requestWithProgress(client, title, type, params)),
  };

  context.command("restartServer", () => restart(client));
  // The server learns of trust only as it starts.
  extension.subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(showingFailure(() => restart(client))));
  for (const register of FEATURES) register(context);
  const dryRun = registerDryRun(context, registerPreview(context));
  // Requests wait for the start, and the client itself reports a start that fails.
  client.start().catch(() => undefined);
  return { ...review, dryRun };
}

export async function deactivate(): Promise<void> {
  if (runningClient?.isRunning()) await runningClient.stop();
}
