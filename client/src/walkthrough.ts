import * as vscode from "vscode";
import type { ClientContext } from "./client-context";
import { showingFailure } from "./requests";

const { commands, window, workspace } = vscode;

const WALKTHROUGH = "ebuildkit.ebuildkit#gettingStarted";

/** The ids of the walkthrough's steps in package.json. */
type Step = "overlay" | "master" | "editing" | "checking" | "packages" | "autogens";

/** For when the job is done: a command that was cancelled ticks nothing. */
export function tickStep(step: Step): void {
  void commands.executeCommand("setContext", `ebuild.walkthrough.${step}`, true);
  // VS Code ticks nothing for a context that was set before it first loaded the walkthroughs.
  commands.executeCommand("welcome.markStepComplete", `${WALKTHROUGH}#${step}`).then(undefined, () => undefined);
}

export function registerWalkthrough({ command }: ClientContext): void {
  const open = (target: string | { category: string; step: Step }) =>
    commands.executeCommand("workbench.action.openWalkthrough", target, window.visibleTextEditors.length > 0);
  command("openWalkthrough", () => open(WALKTHROUGH));

  async function openBeside(example: vscode.Uri): Promise<void> {
    const options = { preview: false, viewColumn: vscode.ViewColumn.One };
    await window.showTextDocument(example, options);
    const opened = secondGroupOpened();
    // The example has done the steps before this one.
    await open({ category: WALKTHROUGH, step: "editing" });
    await opened;
    // As a preview tab, it would give way to the first thing that one of its steps opens.
    await commands.executeCommand("workbench.action.focusSecondEditorGroup");
    await commands.executeCommand("workbench.action.keepEditor");
    await window.showTextDocument(example, options);
  }

  // `npm start` names it. A window that restored its own files is left as it was.
  const example = process.env.EBUILDKIT_FIRST_FILE;
  const hasFiles = window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText),
  );
  if (example && !hasFiles && workspace.getWorkspaceFolder(vscode.Uri.file(example))) {
    void showingFailure(openBeside)(vscode.Uri.file(example));
  }
}

/** The command that opens a walkthrough returns before its tab is there. */
function secondGroupOpened(): Promise<void> {
  return new Promise((resolve) => {
    const listener = window.tabGroups.onDidChangeTabs(() => {
      if (!window.tabGroups.all[1]?.tabs.length) return;
      listener.dispose();
      resolve();
    });
  });
}
