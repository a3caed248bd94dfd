import * as vscode from "vscode";
import { wrapWords } from "../../../server/src/protocol/shared";
import type { Row } from "../row-view";

/** About what a panel beside the side bar shows of a row. */
const MAX_ROW_LENGTH = 110;

/** A row never wraps, so a long message continues in rows below it. `shared` goes on those too. */
export function rowOfMessage(message: string, shared: vscode.TreeItem = {}): Row {
  const lines = wrapWords(message.split(/(?<=\.) (?=\S)/), MAX_ROW_LENGTH);
  const [first, ...rest] = lines.map((label): Row => ({ tooltip: message, ...shared, label }));
  const collapsibleState = vscode.TreeItemCollapsibleState[rest.length > 0 ? "Expanded" : "None"];
  return {
    ...first,
    collapsibleState,
    children: rest.map((row) => ({ ...row, iconPath: new vscode.ThemeIcon("blank") })),
  };
}
