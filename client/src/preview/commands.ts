import * as vscode from "vscode";
import { PLAN_PREVIEW_VALUES } from "../../../server/src/protocol/preview";
import {
  baseName,
  isAutogenScript,
  isAutogenYaml,
  UserError,
  VALUES_FILE_SUFFIX,
} from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { tickStep } from "../walkthrough";
import { applyInEditor } from "../plans/apply";
import { showFindings } from "./findings";
import { followEditors, type Following } from "./following";
import { syncScrolling } from "./scrolling";
import { claimEbuildTemplates } from "./template-language";
import { createPreviewView, isPreview, PREVIEW_URI, previewEditors, toRange } from "./view";

export function registerPreview(context: ClientContext): Following {
  const { extension, client } = context;
  claimEbuildTemplates(extension);
  const view = createPreviewView(extension);
  const following = followEditors(context, view);
  const alignPreview = syncScrolling(extension, view);
  showFindings(context, following);

  /** The file that a command means: the one it was given or run in, else the one behind the preview. */
  async function turnTo(given: unknown): Promise<vscode.Uri> {
    const current = following.params();
    const uri = sourceAt(given instanceof vscode.Uri ? given : vscode.window.activeTextEditor?.document.uri);
    if (current && (!uri || uri.toString() === current.uri)) {
      await following.refresh();
      return vscode.Uri.parse(current.uri);
    }
    if (!uri) throw new UserError("Open a template, an autogen.yaml or an autogen.py first.");
    await following.follow(uri);
    return uri;
  }

  async function reveal(): Promise<vscode.Uri> {
    if (previewEditors().length === 0) {
      await vscode.window.showTextDocument(PREVIEW_URI, {
        viewColumn: vscode.ViewColumn.Beside,
        preserveFocus: true,
        preview: false,
      });
    }
    alignPreview();
    return PREVIEW_URI;
  }

  /** Where sources belong: not on top of the preview. */
  const sourceColumn = () =>
    vscode.window.visibleTextEditors.find(({ document }) => !isPreview(document.uri))?.viewColumn ??
    vscode.ViewColumn.Beside;

  context.command("openPreview", async (given?: unknown) => {
    await turnTo(given);
    tickStep("autogens");
    return reveal();
  });
  context.command("choosePreviewPackage", async (given?: unknown) => {
    const uri = await turnTo(given);
    const { choices, problem } = view.current().preview;
    if (choices.length === 0) throw new UserError(problem?.message);
    const choice =
      typeof given === "string"
        ? choices.find(({ label }) => label.includes(given))
        : await vscode.window.showQuickPick(choices, { placeHolder: "The package and version to preview" });
    if (!choice) return;
    await following.follow(uri, choice.id);
    await reveal();
  });
  context.command("comparePreview", async (given?: unknown) => {
    await turnTo(given);
    const { chosen, problem } = view.current().preview;
    if (!chosen) throw new UserError(problem?.message);
    if (!chosen.ebuildUri)
      throw new UserError(`There is no ebuild on disk to compare ${chosen.label} with. Run the autogen to write one.`);
    const onDisk = vscode.Uri.parse(chosen.ebuildUri);
    const title = `${baseName(onDisk.path)} ↔ Preview`;
    const viewColumn = previewEditors()[0]?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.commands.executeCommand("vscode.diff", onDisk, PREVIEW_URI, title, { viewColumn });
  });
  context.command("editPreviewValues", async (given?: unknown) => {
    const uri = await turnTo(given);
    const plan = await client.sendRequest(PLAN_PREVIEW_VALUES, following.params() ?? { uri: uri.toString() });
    if (plan.changes.length > 0) await applyInEditor(plan);
    if (plan.open)
      await vscode.window.showTextDocument(vscode.Uri.file(plan.open), { viewColumn: sourceColumn(), preview: false });
  });
  context.command("showPreviewProblem", async () => {
    const { problem } = view.current().preview;
    if (problem)
      await vscode.window.showTextDocument(vscode.Uri.parse(problem.uri), {
        viewColumn: sourceColumn(),
        selection: toRange(problem.range),
      });
  });
  return following;
}

function sourceAt(uri: vscode.Uri | undefined): vscode.Uri | undefined {
  if (uri?.scheme !== "file") return undefined;
  const path = uri.path.endsWith(VALUES_FILE_SUFFIX) ? uri.path.slice(0, -VALUES_FILE_SUFFIX.length) : uri.path;
  return path.endsWith(".tmpl") || isAutogenYaml(path) || isAutogenScript(path) ? uri.with({ path }) : undefined;
}
