import * as vscode from "vscode";
import type { OutdatedReport, Unchecked, Update } from "../../../server/src/protocol/outdated";
import type { Row as ViewRow } from "../row-view";

export interface Row extends ViewRow {
  readonly update?: Update;
}

/** The certain releases, then a closed group for each other kind of result. */
export function rowsOf({ updates, failures, unrecognised }: OutdatedReport): Row[] {
  const rows = updates.map(updateRow);
  return [
    ...rows.filter(({ update }) => update?.doubt === undefined),
    ...group(
      "In doubt",
      rows.filter(({ update }) => update?.doubt !== undefined),
    ),
    ...group(
      "Failed",
      failures.map((failure) => uncheckedRow(failure, "error")),
    ),
    ...group(
      "Upstream not known",
      unrecognised.map((each) => uncheckedRow(each, "circle-slash")),
    ),
  ];
}

export function summaryOf({ updates, checked }: OutdatedReport): string {
  const outdated = new Set(updates.filter(({ doubt }) => doubt === undefined).map((update) => update.package));
  return checked === 0 ? "" : `${outdated.size} of ${checked}`;
}

function group(label: string, children: readonly Row[]): Row[] {
  const collapsibleState = vscode.TreeItemCollapsibleState.Collapsed;
  return children.length === 0
    ? []
    : [{ id: label, label, description: `${children.length}`, collapsibleState, children }];
}

function updateRow(update: Update): Row {
  const { package: name, slot, path, current, newest, source, doubt } = update;
  return {
    id: `${path} ${newest}`,
    // The Explorer is narrow, and the versions must not be what is cut off.
    label: `${name.slice(name.indexOf("/") + 1)}${slot === undefined ? "" : `:${slot}`}`,
    description: `${current} → ${newest}`,
    tooltip: [`${name} ${current} → ${newest}`, `From ${source}`, doubt].filter(Boolean).join("\n"),
    iconPath: new vscode.ThemeIcon(doubt === undefined ? "package" : "question"),
    contextValue: "update",
    command: opening(path),
    update,
  };
}

function uncheckedRow({ package: name, path, reason }: Unchecked, icon: string): Row {
  const tooltip = `${name}\n${reason}`;
  return {
    id: path,
    label: name,
    description: reason,
    tooltip,
    iconPath: new vscode.ThemeIcon(icon),
    command: opening(path),
  };
}

function opening(path: string): vscode.Command {
  return { title: "Open", command: "vscode.open", arguments: [vscode.Uri.file(path)] };
}
