import { existsSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import type { FollowUp } from "../../../server/src/protocol/plans";
import { openAt } from "../prompts";
import { showingFailure } from "../requests";
import { createRowView, type Row } from "../row-view";
import { rowOfMessage } from "./message-rows";

const VIEW = "ebuild.followUps";
const { commands, workspace } = vscode;

export interface FollowUpList {
  add(followUps: readonly FollowUp[]): Promise<void>;
  remaining(): readonly FollowUp[];
}

type FollowUpRow = Row & { readonly followUp?: FollowUp };

function rowOf(followUp: FollowUp): FollowUpRow {
  const { message, path } = followUp;
  const tooltip = `${message}\n${workspace.asRelativePath(vscode.Uri.file(path))}`;
  const command = { title: "Open", command: "ebuild.openFollowUp", arguments: [followUp] };
  return {
    ...rowOfMessage(message, { tooltip, command }),
    description: basename(path),
    checkboxState: { state: vscode.TreeItemCheckboxState.Unchecked, tooltip: "Done" },
    followUp,
  };
}

/** The warnings of applied plans that need an edit. Each stays, also over a restart, until it is ticked or its file is gone. */
export function createFollowUpList(extension: vscode.ExtensionContext): FollowUpList {
  const { subscriptions, workspaceState } = extension;
  let remaining: readonly FollowUp[] = [];
  const { view, show } = createRowView<FollowUpRow>(extension, VIEW);

  async function keep(followUps: readonly FollowUp[]): Promise<void> {
    remaining = followUps.filter(({ path }) => existsSync(path));
    view.badge = { value: remaining.length, tooltip: "Edits that remain" };
    show(remaining.map(rowOf));
    await workspaceState.update(VIEW, remaining);
    if (remaining.length === 0 && view.visible) await commands.executeCommand("workbench.action.closePanel");
    await commands.executeCommand("setContext", "ebuild.hasFollowUps", remaining.length > 0);
  }

  function dropDeleted({ fsPath }: vscode.Uri): void {
    if (remaining.some(({ path }) => vscode.Uri.file(path).fsPath.startsWith(fsPath))) void keep(remaining);
  }

  const deletions = workspace.createFileSystemWatcher("**", true, true, false);
  subscriptions.push(
    deletions,
    deletions.onDidDelete(dropDeleted),
    // A watcher says nothing of a file that came and went between two of its reports.
    workspace.onDidDeleteFiles(({ files }) => files.forEach(dropDeleted)),
    view.onDidChangeCheckboxState(({ items }) =>
      keep(remaining.filter((each) => !items.some(([done]) => done.followUp === each))),
    ),
    commands.registerCommand("ebuild.clearFollowUps", () => keep([])),
    commands.registerCommand(
      "ebuild.openFollowUp",
      showingFailure(({ path, at }: FollowUp) => openAt(path, at)),
    ),
  );
  void keep(workspaceState.get<FollowUp[]>(VIEW, []));

  return {
    remaining: () => remaining,
    async add(followUps) {
      if (followUps.length === 0) return;
      const isRepeated = (old: FollowUp) =>
        followUps.some(({ path, message }) => path === old.path && message === old.message);
      await keep([...followUps, ...remaining.filter((old) => !isRepeated(old))]);
      await commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    },
  };
}
