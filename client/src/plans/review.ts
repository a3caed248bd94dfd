import * as vscode from "vscode";
import type { FollowUp, Plan } from "../../../server/src/protocol/plans";
import { withoutLinks } from "../requests";
import { createRowView } from "../row-view";
import { applyInEditor } from "./apply";
import { createPlanEditors } from "./editors";
import { createFollowUpList } from "./follow-ups";
import { describeEffects, SHOW_CHANGE_COMMAND, SUMMARY_VIEW, summaryRows } from "./summary-view";

const { commands, window } = vscode;

export interface PlanReview {
  previewAndApply(plan: Plan): Promise<boolean>;
  /** The plan on show, which the commands `ebuild.applyPlan` and `ebuild.discardPlan` answer. */
  pendingPlan(): Plan | undefined;
  /** The warnings of applied plans that wait for an edit. */
  followUps(): readonly FollowUp[];
}

interface Question {
  readonly plan: Plan;
  answer(isAccepted: boolean): void;
}

async function reportNothingToDo({ title, warnings }: Plan): Promise<void> {
  const show = warnings.length > 0 ? window.showWarningMessage : window.showInformationMessage;
  await show(withoutLinks([`${title}: everything is up to date.`, ...warnings].join(" ")));
}

/** Shows one plan at a time: its text in editors, its warnings and files in the panel, Apply and Discard on both. */
export function createPlanReview(
  extension: vscode.ExtensionContext,
  onApplied: (plan: Plan) => Promise<void>,
): PlanReview {
  const editors = createPlanEditors(extension);
  const followUps = createFollowUpList(extension);
  let question: Question | undefined;
  let lastReview: Promise<unknown> = Promise.resolve();
  const { view: summary, show: showRows } = createRowView(extension, SUMMARY_VIEW);
  extension.subscriptions.push(
    commands.registerCommand(SHOW_CHANGE_COMMAND, editors.openChange),
    commands.registerCommand("ebuild.showAllChanges", () => question && editors.openAll(question.plan)),
    commands.registerCommand("ebuild.applyPlan", () => question?.answer(true)),
    commands.registerCommand("ebuild.discardPlan", () => question?.answer(false)),
    window.tabGroups.onDidChangeTabs(({ closed }) => {
      if (question && closed.length > 0 && editors.areClosed()) question.answer(false);
    }),
  );

  async function ask(plan: Plan): Promise<boolean> {
    try {
      await editors.open(plan);
      const answer = new Promise<boolean>((resolve) => {
        question = { plan, answer: resolve };
      });
      // package.json binds the key through `runCommands`, since VS Code would squeeze its name into the Apply button.
      summary.message = `${plan.title}. Apply (Ctrl+Enter) will ${describeEffects(plan)}.`;
      showRows(summaryRows(plan));
      await commands.executeCommand("setContext", "ebuild.hasPendingPlan", true);
      await commands.executeCommand(`${SUMMARY_VIEW}.focus`, { preserveFocus: true });
      return await answer;
    } finally {
      question = undefined;
      if (summary.visible) await commands.executeCommand("workbench.action.closePanel");
      await commands.executeCommand("setContext", "ebuild.hasPendingPlan", false);
      await editors.close();
    }
  }

  async function apply(plan: Plan): Promise<void> {
    const options = { location: vscode.ProgressLocation.Window, title: "Applying the changes" };
    await window.withProgress(options, () => applyInEditor(plan));
    await onApplied(plan);
  }

  async function review(plan: Plan): Promise<boolean> {
    if (plan.changes.length === 0) void reportNothingToDo(plan);
    else if (await ask(plan)) await apply(plan);
    else return false;
    if (plan.open !== undefined) await window.showTextDocument(vscode.Uri.file(plan.open), { preview: false });
    if (plan.changes.length > 0) await followUps.add(plan.followUps ?? []);
    return true;
  }

  return {
    pendingPlan: () => question?.plan,
    followUps: followUps.remaining,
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
