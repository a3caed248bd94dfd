import * as vscode from "vscode";
import { DID_COUNT_RULES, FILTER_BY_RULE } from "../../../server/src/protocol/checks";
import type { RuleCounts } from "../../../server/src/protocol/checks";
import type { ClientContext } from "../client-context";
import { askToPick } from "../prompts";

const VIEW = "ebuild.ruleCounts";
/** The first row, in the place of a rule's code. No code has a blank. */
const ALL = "All rules";
const ICONS = {
  error: ["error", "problemsErrorIcon.foreground"],
  warning: ["warning", "problemsWarningIcon.foreground"],
  info: ["info", "problemsInfoIcon.foreground"],
  hint: ["lightbulb", "descriptionForeground"],
} as const;
const { commands, window } = vscode;

const showProblems = () => commands.executeCommand("workbench.panel.markers.view.focus", { preserveFocus: true });

/**
 * The count of a check's findings by rule, in the Explorer. VS Code lets no extension set the filter of Problems, so
 * the server does the filtering. Returns a function that shows both lists.
 */
export function registerRuleCounts({ extension, client, command }: ClientContext): () => Promise<void> {
  let counts: RuleCounts = { rules: [] };
  const changed = new vscode.EventEmitter<void>();
  const codes = () => [ALL, ...counts.rules.map(({ code }) => code)];

  function rowOf(code: string) {
    const rule = counts.rules.find((each) => each.code === code);
    const count = rule?.count ?? counts.rules.reduce((sum, each) => sum + each.count, 0);
    const [icon, color] = rule ? ICONS[rule.severity] : ["list-flat", "foreground"];
    return {
      id: code,
      label: code,
      description: `${count}`,
      iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(color)),
      contextValue: rule && "rule",
      command: { title: "Filter", command: "ebuild.filterByRule", arguments: [code] },
    };
  }

  const view = window.createTreeView<string>(VIEW, {
    treeDataProvider: { onDidChangeTreeData: changed.event, getChildren: codes, getTreeItem: rowOf },
  });
  const announce = () =>
    commands.executeCommand("setContext", "ebuild.hasRuleCounts", counts.rules.length > 0 || !!counts.shownCode);

  function take(fresh: RuleCounts): void {
    if (JSON.stringify(fresh) === JSON.stringify(counts)) return;
    counts = fresh;
    view.description = counts.shownCode;
    changed.fire();
    void announce();
  }

  extension.subscriptions.push(
    view,
    changed,
    client.onNotification(DID_COUNT_RULES, take),
    // A server that starts again has checked nothing.
    client.onDidChangeState(() => take({ rules: [] })),
  );

  command("filterByRule", async (given?: string) => {
    const code = given ?? (await askToPick(codes().map(rowOf), { title: "Findings by Rule" })).label;
    await client.sendRequest(FILTER_BY_RULE, { code: code === ALL ? undefined : code });
    await showProblems();
  });

  return async () => {
    await announce();
    await showProblems();
    await commands.executeCommand(`${VIEW}.focus`);
  };
}
