import * as vscode from "vscode";
import type { ListedFlag, Listing } from "../../../server/src/protocol/dry-run";
import { UserError } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { canPreview, type Following } from "../preview/following";
import { TEMPLATE_LANGUAGE } from "../preview/template-language";
import { isPreview, previewEditors } from "../preview/view";
import { askToPick } from "../prompts";
import { openView, type DryRunView } from "./view";

const { window, workspace } = vscode;

const isEbuild = (uri: vscode.Uri): boolean => uri.scheme === "file" && uri.path.endsWith(".ebuild");

/** Returns a function that gives the listing on show. */
export function registerDryRun(context: ClientContext, preview: Following): () => Listing | undefined {
  let view: DryRunView | undefined;

  /** The file whose dry run belongs to a document. */
  function subjectOf(document: vscode.TextDocument | undefined): string | undefined {
    if (!document) return undefined;
    if (isPreview(document.uri)) return preview.params()?.uri;
    // An autogen has many packages, and only the preview says which is meant.
    const isPreviewable = canPreview(document) && (document.languageId === TEMPLATE_LANGUAGE || preview.params());
    return isEbuild(document.uri) || isPreviewable ? document.uri.toString() : undefined;
  }

  async function show(given?: unknown): Promise<DryRunView> {
    const document = given instanceof vscode.Uri ? await workspace.openTextDocument(given) : undefined;
    const uri = subjectOf(document ?? window.activeTextEditor?.document);
    // The preview of a template stays in sight.
    const previewColumn = uri?.endsWith(".ebuild") ? undefined : previewEditors()[0]?.viewColumn;
    const column = previewColumn && previewColumn + 1;
    if (!view) {
      if (uri === undefined) throw new UserError("Open a saved .ebuild file or a template to see its dry run.");
      view = openView(context, uri, column ?? vscode.ViewColumn.Beside);
      view.tab.onDidDispose(() => (view = undefined));
    } else if (!view.tab.visible) {
      view.tab.reveal(view.tab.viewColumn === previewColumn ? column : undefined, true);
    }
    const shown = view;
    await (uri === undefined ? shown.refresh() : shown.follow(uri));
    return shown;
  }

  function follow(document: vscode.TextDocument | undefined): void {
    const uri = subjectOf(document);
    if (uri !== undefined) void view?.follow(uri);
  }

  context.extension.subscriptions.push(
    { dispose: () => void view?.tab.dispose() },
    context.onWorkspaceChange(() => void view?.refresh()),
    window.onDidChangeActiveTextEditor((editor) => follow(editor?.document)),
    // A template gets its language only after its editor has opened.
    workspace.onDidOpenTextDocument((document) => document === window.activeTextEditor?.document && follow(document)),
    // The preview may have turned to another package.
    workspace.onDidChangeTextDocument(({ document }) => isPreview(document.uri) && void view?.refresh()),
  );

  context.command("showDryRun", async (given?: unknown) => void (await show(given)));
  context.command("switchDryRunFlags", async (use?: unknown) => {
    const shown = await show();
    await shown.switchFlags(typeof use === "string" ? (use.match(/\S+/g) ?? []) : [await pickFlag(shown.listing())]);
  });
  context.command("resetDryRunFlags", async () => (await show()).resetFlags());
  return () => view?.listing();
}

/** Returns the word of USE that switches the chosen flag. */
async function pickFlag(listing: Listing | undefined): Promise<string> {
  const flags = listing?.flags.filter(({ fixedBy }) => !fixedBy) ?? [];
  if (flags.length === 0) throw new UserError("This ebuild has no flag that can be switched.");
  const itemOf = ({ name, isOn }: ListedFlag) => ({
    label: name,
    description: isOn ? "on" : "off",
    iconPath: new vscode.ThemeIcon(isOn ? "check" : "blank"),
    word: isOn ? `-${name}` : name,
  });
  return (await askToPick(flags.map(itemOf), { placeHolder: "The flag to switch" })).word;
}
