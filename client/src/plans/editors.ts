import { basename } from "node:path";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../../../server/src/protocol/plans";
import { shownChanges } from "./summary-view";

const SCHEME = "ebuild-plan";
const PREFIX = "Proposed: ";
const { commands, window, workspace } = vscode;

/** The read-only editors that show a plan. */
export interface PlanEditors {
  /** The new file that the plan is about, or else all its changes. */
  open(plan: Plan): Promise<void>;
  openChange(change: FileChange): Promise<void>;
  openAll(plan: Plan): Promise<void>;
  areClosed(): boolean;
  close(): Promise<void>;
}

// The type of the input of a tab with several diffs is not public.
function reviewTabs(): vscode.Tab[] {
  const isOurs = ({ label, input }: vscode.Tab) =>
    input instanceof vscode.TabInputText ? input.uri.scheme === SCHEME : label.startsWith(PREFIX);
  return window.tabGroups.all.flatMap((group) => group.tabs).filter(isOurs);
}

export function createPlanEditors(extension: vscode.ExtensionContext): PlanEditors {
  const texts = new Map<string, string>();
  // The editor remembers a document by its URI, so each plan's are new.
  let planNumber = 0;
  extension.subscriptions.push(
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) => texts.get(uri.toString()),
    }),
  );

  function sideOf(side: string, path: string, text: string | undefined): vscode.Uri | undefined {
    if (text === undefined) return undefined;
    const uri = vscode.Uri.file(path).with({ scheme: SCHEME, query: `${side}-${planNumber}` });
    texts.set(uri.toString(), text);
    return uri;
  }

  function sidesOf({ path, before, after, origin }: FileChange) {
    return [sideOf("before", origin?.path ?? path, origin?.text ?? before), sideOf("after", path, after)] as const;
  }

  async function openChange(change: FileChange, options: vscode.TextDocumentShowOptions): Promise<void> {
    const [before, after] = sidesOf(change);
    const title = `${PREFIX}${change.origin ? `${basename(change.origin.path)} → ` : ""}${basename(change.path)}`;
    if (before && after) await commands.executeCommand("vscode.diff", before, after, title, options);
    else
      await commands.executeCommand("vscode.open", after ?? before, options, `${title} (${after ? "new" : "deleted"})`);
  }

  async function openAll(plan: Plan): Promise<void> {
    const diffs = shownChanges(plan).map((change) => [vscode.Uri.file(change.path), ...sidesOf(change)]);
    await commands.executeCommand("vscode.changes", PREFIX + plan.title, diffs);
    await commands.executeCommand("workbench.action.keepEditor");
  }

  return {
    open(plan) {
      const [first, ...others] = plan.changes;
      const created = plan.changes.filter(({ before }) => before === undefined);
      const isAllNew = created.length === plan.changes.length;
      const main =
        created.find(({ path }) => path === plan.open) ?? (isAllNew || others.length === 0 ? first : undefined);
      return main ? openChange(main, { preview: false }) : openAll(plan);
    },
    openChange: (change) => openChange(change, { preview: true, preserveFocus: true }),
    openAll,
    areClosed: () => reviewTabs().length === 0,
    async close() {
      await window.tabGroups.close(reviewTabs());
      texts.clear();
      planNumber++;
    },
  };
}
