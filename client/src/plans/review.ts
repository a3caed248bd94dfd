import * as vscode from "vscode";
import type { Plan } from "../../../server/src/generate/plan";
import { withoutLinks } from "../requests";
import { applyInEditor } from "./apply";
import { describeEffects, SUMMARY_VIEW, summaryRows } from "./summary-view";

const SCHEME = "ebuild-plan";
const { commands, window, workspace } = vscode;

export interface PlanReview {
  previewAndApply(plan: Plan): Promise<boolean>;
  pendingPlan(): Plan | undefined;
}

interface Question {
  readonly plan: Plan;
  answer(isAccepted: boolean): void;
}

// The title gains the number of files; the type of such a tab's input is not public.
function tabsOf(plan: Plan): vscode.Tab[] {
  return window.tabGroups.all.flatMap((group) => group.tabs).filter((tab) => tab.label.startsWith(titleOf(plan)));
}

function titleOf(plan: Plan): string {
  return `Proposed: ${plan.title}`;
}

async function reportNothingToDo({ title, warnings }: Plan): Promise<void> {
  const show = warnings.length > 0 ? window.showWarningMessage : window.showInformationMessage;
  await show(withoutLinks([`${title}: everything is up to date.`, ...warnings].join(" ")));
}

/** Shows one plan at a time: its diffs in an editor, its warnings and files in the panel, Apply and Discard on both. */
export function createPlanReview(
  extension: vscode.ExtensionContext,
  onApplied: (plan: Plan) => Promise<void>,
): PlanReview {
  const texts = new Map<string, string>();
  let textCount = 0;
  let question: Question | undefined;
  let lastReview: Promise<unknown> = Promise.resolve();
  const summaryChanged = new vscode.EventEmitter<void>();
  const summary = window.createTreeView<vscode.TreeItem>(SUMMARY_VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: summaryChanged.event,
      getChildren: () => (question ? summaryRows(question.plan) : []),
      getTreeItem: (row) => row,
    },
  });
  extension.subscriptions.push(
    summary,
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) => texts.get(uri.query),
    }),
    commands.registerCommand("ebuild.applyPlan", () => question?.answer(true)),
    commands.registerCommand("ebuild.discardPlan", () => question?.answer(false)),
    window.tabGroups.onDidChangeTabs(({ closed }) => {
      if (question && closed.length > 0 && tabsOf(question.plan).length === 0) question.answer(false);
    }),
  );

  function sideOf(file: vscode.Uri, text: string | undefined): vscode.Uri | undefined {
    if (text === undefined) return undefined;
    const query = String(++textCount);
    texts.set(query, text);
    return file.with({ scheme: SCHEME, query });
  }

  async function ask(plan: Plan): Promise<boolean> {
    const diffs = plan.changes.map(({ path, before, after }) => {
      const file = vscode.Uri.file(path);
      return [file, sideOf(file, before), sideOf(file, after)];
    });
    try {
      await commands.executeCommand("vscode.changes", titleOf(plan), diffs);
      await commands.executeCommand("workbench.action.keepEditor");
      const answer = new Promise<boolean>((resolve) => (question = { plan, answer: resolve }));
      summary.message = `${plan.title}. Apply will ${describeEffects(plan)}.`;
      summaryChanged.fire();
      await commands.executeCommand("setContext", "ebuild.hasPendingPlan", true);
      await commands.executeCommand(`${SUMMARY_VIEW}.focus`, { preserveFocus: true });
      return await answer;
    } finally {
      question = undefined;
      if (summary.visible) await commands.executeCommand("workbench.action.closePanel");
      await commands.executeCommand("setContext", "ebuild.hasPendingPlan", false);
      await window.tabGroups.close(tabsOf(plan));
      texts.clear();
    }
  }

  async function review(plan: Plan): Promise<boolean> {
    if (plan.changes.length === 0) void reportNothingToDo(plan);
    else if (await ask(plan)) await applyInEditor(plan).then(() => onApplied(plan));
    else return false;
    if (plan.open !== undefined) await window.showTextDocument(vscode.Uri.file(plan.open), { preview: false });
    return true;
  }

  return {
    pendingPlan: () => question?.plan,
    previewAndApply(plan) {
      // A newer plan takes the place of one that was left unanswered.
      question?.answer(false);
      const changes = plan.changes.filter(({ before, after }) => before !== after);
      const result = lastReview.then(() => review({ ...plan, changes }));
      lastReview = result.catch(() => undefined);
      return result;
    },
  };
}
