import * as vscode from "vscode";
import type { ClientContext } from "./client-context";

const { commands, window, workspace } = vscode;

/** The ids of the walkthrough's steps in package.json. */
type Step = "overlay" | "master" | "editing" | "checking" | "packages" | "autogens";

/** For when the job is done: a command that was cancelled ticks nothing. */
export function tickStep(step: Step): void {
  void commands.executeCommand("setContext", `ebuild.walkthrough.${step}`, true);
}

export function registerWalkthrough({ extension, command }: ClientContext): void {
  const open = () => {
    const toSide = window.visibleTextEditors.length > 0;
    return commands.executeCommand(
      "workbench.action.openWalkthrough",
      `${extension.extension.id}#gettingStarted`,
      toSide,
    );
  };
  command("openWalkthrough", open);

  // `npm start` names it. A window that restored its own files is left as it was.
  const example = process.env.EBUILDKIT_FIRST_FILE;
  const hasFiles = window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText),
  );
  if (example && !hasFiles && workspace.getWorkspaceFolder(vscode.Uri.file(example))) {
    void window.showTextDocument(vscode.Uri.file(example), { preview: false }).then(open);
  }
}
