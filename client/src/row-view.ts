import * as vscode from "vscode";

export interface Row extends vscode.TreeItem {
  readonly children?: readonly this[];
}

/** A view of two levels. `show` replaces its rows. */
export function createRowView<Item extends Row>(
  { subscriptions }: vscode.ExtensionContext,
  id: string,
  { canSelectMany = false } = {},
): { view: vscode.TreeView<Item>; show(rows: readonly Item[]): void } {
  let rows: readonly Item[] = [];
  const changed = new vscode.EventEmitter<void>();
  const view = vscode.window.createTreeView<Item>(id, {
    canSelectMany,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren: (row) => [...(row?.children ?? rows)],
      getParent: (row) => rows.find(({ children }) => children?.includes(row)),
      getTreeItem: (row) => row,
    },
  });
  subscriptions.push(view, changed);
  return {
    view,
    show(next) {
      rows = next;
      changed.fire();
    },
  };
}
