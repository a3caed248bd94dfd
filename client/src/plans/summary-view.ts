import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../../../server/src/protocol/plans";
import { countOf } from "../../../server/src/protocol/shared";
import type { Row } from "../row-view";
import { rowOfMessage } from "./message-rows";

export const SUMMARY_VIEW = "ebuild.proposedChanges";
export const SHOW_CHANGE_COMMAND = "ebuild.showChange";

const EFFECTS = [
  { verb: "change", note: "is changed", icon: "diff-modified", color: "list.warningForeground" },
  { verb: "delete", note: "is deleted", icon: "diff-removed", color: "list.errorForeground" },
  { verb: "move", note: "moved", icon: "diff-renamed", color: "charts.blue" },
  { verb: "create", note: "new", icon: "diff-added", color: "charts.green" },
] as const;

function changesWith(verb: (typeof EFFECTS)[number]["verb"], plan: Plan): FileChange[] {
  const deleted = new Set(plan.changes.flatMap(({ path, after }) => (after === undefined ? path : [])));
  const verbOf = ({ before, after, origin }: FileChange) => {
    if (before !== undefined) return after === undefined ? "delete" : "change";
    return origin && deleted.has(origin.path) ? "move" : "create";
  };
  return shownChanges(plan).filter((change) => verbOf(change) === verb);
}

/** A move is a creation and a deletion, and the first tells all. */
export function shownChanges({ changes }: Plan): FileChange[] {
  const origins = new Set(changes.map(({ origin }) => origin?.path));
  return changes.filter(({ path, after }) => after !== undefined || !origins.has(path));
}

/** Such as "change 1 file, create 2 files". */
export function describeEffects(plan: Plan): string {
  return EFFECTS.flatMap(({ verb }) => {
    const count = changesWith(verb, plan).length;
    return count === 0 ? [] : [`${verb} ${countOf(count, "file")}`];
  }).join(", ");
}

const shortPath = (path: string): string => vscode.workspace.asRelativePath(vscode.Uri.file(path));

/** The warnings, then the files with those that lose text first. */
export function summaryRows(plan: Plan): Row[] {
  const warnings = plan.warnings.map((message) => ({
    ...rowOfMessage(message),
    iconPath: plan.notes?.includes(message)
      ? new vscode.ThemeIcon("info")
      : new vscode.ThemeIcon("warning", new vscode.ThemeColor("list.warningForeground")),
  }));
  const files = EFFECTS.flatMap(({ verb, note, icon, color }) =>
    changesWith(verb, plan).map((change) => {
      const { path, origin } = change;
      const source = origin && (dirname(origin.path) === dirname(path) ? basename : shortPath)(origin.path);
      return {
        label: shortPath(path),
        tooltip: path,
        description: source ? `${note}, from ${source}` : note,
        command: { title: "Show", command: SHOW_CHANGE_COMMAND, arguments: [change] },
        iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(color)),
      };
    }),
  );
  return [...warnings, ...files];
}
