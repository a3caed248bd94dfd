import * as vscode from "vscode";

/** About what a panel beside the side bar shows of a row. */
const MAX_ROW_LENGTH = 110;

export interface Row extends vscode.TreeItem {
  readonly children?: readonly Row[];
}

/** A row never wraps, so a long message continues in rows below it. `shared` goes on those too. */
export function rowOfMessage(message: string, shared: vscode.TreeItem = {}): Row {
  const lines: string[] = [];
  for (const sentence of message.split(/(?<=\.) (?=\S)/)) {
    const last = lines.at(-1);
    const fits = last !== undefined && last.length + sentence.length < MAX_ROW_LENGTH;
    lines.push(fits ? `${lines.pop()} ${sentence}` : sentence);
  }
  const [first, ...rest] = lines.map((label): Row => ({ tooltip: message, ...shared, label }));
  const collapsibleState = vscode.TreeItemCollapsibleState[rest.length > 0 ? "Expanded" : "None"];
  return {
    ...first,
    collapsibleState,
    children: rest.map((row) => ({ ...row, iconPath: new vscode.ThemeIcon("blank") })),
  };
}
