import * as vscode from "vscode";
import type { Preview, PreviewOutput } from "../../../server/src/protocol/preview";
import { baseName, countOf } from "../../../server/src/protocol/shared";

export const PREVIEW_URI = vscode.Uri.from({ scheme: "ebuild-preview", path: "/Preview.ebuild" });

/** The read-only document, with its marks on samples and the line of actions above it. */
export interface PreviewView {
  /** The latest answer, and the output on show: an earlier one while there is a problem. */
  current(): { readonly preview: Preview; readonly output: PreviewOutput | undefined };
  show(preview: Preview): void;
}

export function isPreview(uri: vscode.Uri): boolean {
  return uri.scheme === PREVIEW_URI.scheme;
}

export function previewEditors(): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(({ document }) => isPreview(document.uri));
}

export function toRange({ start, end }: PreviewOutput["samples"][number]["range"]): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function createPreviewView({ subscriptions }: vscode.ExtensionContext): PreviewView {
  let preview: Preview = { choices: [] };
  let shown: { readonly output: PreviewOutput; readonly templateUri: string | undefined } | undefined;
  const textChanged = new vscode.EventEmitter<vscode.Uri>();
  const lensesChanged = new vscode.EventEmitter<void>();
  const sampleMark = vscode.window.createTextEditorDecorationType({
    fontStyle: "italic",
    textDecoration: "underline dotted",
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightTextBackground"),
  });
  const text = () => shown?.output.text ?? (preview.problem ? `# ${preview.problem.message.replace(/\s+/g, " ")}` : "");

  function markSamples(): void {
    const marks = (shown?.output.samples ?? []).map(({ range, variables }) => ({
      range: toRange(range),
      hoverMessage: new vscode.MarkdownString().appendText(
        `From a sample for ${variables.join(", ")}. Run the autogen, or edit the preview values.`,
      ),
    }));
    for (const editor of previewEditors()) editor.setDecorations(sampleMark, marks);
  }

  subscriptions.push(
    textChanged,
    lensesChanged,
    sampleMark,
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_URI.scheme, {
      onDidChange: textChanged.event,
      provideTextDocumentContent: text,
    }),
    vscode.languages.registerCodeLensProvider(
      { scheme: PREVIEW_URI.scheme },
      {
        onDidChangeCodeLenses: lensesChanged.event,
        provideCodeLenses: () =>
          actionsOf(preview, shown?.output).map((action) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), action)),
      },
    ),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isPreview(document.uri) && markSamples()),
    vscode.window.onDidChangeVisibleTextEditors(markSamples),
  );

  return {
    current: () => ({ preview, output: shown?.output }),
    show(next) {
      const before = text();
      const templateUri = next.chosen?.templateUri;
      preview = next;
      if (next.output) shown = { output: next.output, templateUri };
      // The last good output of another template would mislead.
      else if (templateUri !== undefined && templateUri !== shown?.templateUri) shown = undefined;
      if (text() === before) markSamples();
      else textChanged.fire(PREVIEW_URI);
      lensesChanged.fire();
    },
  };
}

function actionsOf({ choices, chosen, problem }: Preview, output: PreviewOutput | undefined): vscode.Command[] {
  const actions: vscode.Command[] = [];
  if (problem) {
    const place = `${baseName(vscode.Uri.parse(problem.uri).path)}:${problem.range.start.line + 1}`;
    const title = `$(warning) ${output ? "Last good output. " : ""}${place}: ${problem.message}`;
    return [{ title, tooltip: problem.message, command: "ebuild.showPreviewProblem" }];
  }
  if (chosen) {
    const title = `$(package) ${chosen.label}${choices.length > 1 ? ` (${choices.findIndex(({ id }) => id === chosen.id) + 1} of ${choices.length})` : ""}`;
    actions.push({
      title,
      tooltip: chosen.description,
      command: choices.length > 1 ? "ebuild.choosePreviewPackage" : "",
    });
  }
  const samples = output?.sampleVariables ?? [];
  const title = samples.length === 0 ? "No samples" : countOf(samples.length, "sample");
  if (output)
    actions.push({ title: `${title}: edit values`, tooltip: samples.join(", "), command: "ebuild.editPreviewValues" });
  if (chosen?.ebuildUri) actions.push({ title: "Compare with disk", command: "ebuild.comparePreview" });
  return actions;
}
