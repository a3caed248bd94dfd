import { basename } from "node:path";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../../../server/src/protocol/plans";

export const SUMMARY_VIEW = "ebuild.proposedChanges";
export const SHOW_CHANGE_COMMAND = "ebuild.showChange";

const EFFECTS = [
  { verb: "replace", note: "replaces the existing file", icon: "diff-modified", color: "list.warningForeground" },
  { verb: "delete", note: "is deleted", icon: "diff-removed", color: "list.errorForeground" },
  { verb: "create", note: "new", icon: "diff-added", color: "charts.green" },
] as const;

function effectOf({ before, after }: FileChange): (typeof EFFECTS)[number] {
  return EFFECTS[before === undefined ? 2 : after === undefined ? 1 : 0];
}

/** Such as "replace 1 file, create 2 files". */
export function describeEffects(plan: Plan): string {
  return EFFECTS.flatMap((effect) => {
    const count = plan.changes.filter((change) => effectOf(change) === effect).length;
    return count === 0 ? [] : [`${effect.verb} ${count} ${count === 1 ? "file" : "files"}`];
  }).join(", ");
}

/** The warnings, then the files with those that lose text first. */
export function summaryRows(plan: Plan): vscode.TreeItem[] {
  const warnings = plan.warnings.map((label) => ({
    label,
    tooltip: label,
    iconPath: plan.notes?.includes(label)
      ? new vscode.ThemeIcon("info")
      : new vscode.ThemeIcon("warning", new vscode.ThemeColor("list.warningForeground")),
  }));
  const files = EFFECTS.flatMap((effect) =>
    plan.changes
      .filter((change) => effectOf(change) === effect)
      .map((change) => ({
        label: vscode.workspace.asRelativePath(vscode.Uri.file(change.path)),
        tooltip: change.path,
        description: change.origin ? `new, from ${basename(change.origin.path)}` : effect.note,
        command: { title: "Show", command: SHOW_CHANGE_COMMAND, arguments: [change] },
        iconPath: new vscode.ThemeIcon(effect.icon, new vscode.ThemeColor(effect.color)),
      })),
  );
  return [...warnings, ...files];
}
