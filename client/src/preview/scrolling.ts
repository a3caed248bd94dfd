import * as vscode from "vscode";
import { isPreview, previewEditors, type PreviewView } from "./view";

/** An editor's scroll events this soon after it was moved are that move's echo. */
const ECHO_MS = 300;

/** Keeps the first visible lines of the template and the preview together. Returns a function that does so at once. */
export function syncScrolling({ subscriptions }: vscode.ExtensionContext, view: PreviewView): () => void {
  const movedAt = new WeakMap<vscode.TextEditor, number>();
  const templateEditors = () =>
    vscode.window.visibleTextEditors.filter(
      ({ document }) => document.uri.toString() === view.current().preview.chosen?.templateUri,
    );

  function follow(leader: vscode.TextEditor): void {
    const lines = view.current().output?.templateLines;
    const top = leader.visibleRanges[0]?.start.line;
    if (!lines || top === undefined) return;
    const isFromPreview = isPreview(leader.document.uri);
    const reached = lines.findIndex((line) => line >= top);
    const line = top === 0 ? 0 : isFromPreview ? (lines[top] ?? 0) : reached < 0 ? lines.length - 1 : reached;
    for (const editor of isFromPreview ? templateEditors() : previewEditors()) {
      if (editor.visibleRanges[0]?.start.line === line) continue;
      movedAt.set(editor, Date.now());
      const target = Math.min(line + paddingOf(editor), editor.document.lineCount - 1);
      editor.revealRange(new vscode.Range(line && target, 0, line && target, 0), vscode.TextEditorRevealType.AtTop);
    }
  }

  const listener = vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
    if (Date.now() - (movedAt.get(textEditor) ?? 0) < ECHO_MS) return;
    const isTyping = vscode.window.activeTextEditor !== textEditor && Date.now() - updatedAt < ECHO_MS;
    if (isPreview(textEditor.document.uri) ? !isTyping : templateEditors().includes(textEditor)) follow(textEditor);
  });
  // New text changes what the preview shows without anyone having scrolled it.
  let updatedAt = 0;
  const updates = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (isPreview(document.uri)) updatedAt = Date.now();
  });
  subscriptions.push(listener, updates);
  return () => templateEditors().slice(0, 1).forEach(follow);
}

/** VS Code leaves this many lines above a line that it reveals at the top. */
function paddingOf({ document }: vscode.TextEditor): number {
  const settings = vscode.workspace.getConfiguration("editor", document);
  const sticky = settings.get("stickyScroll.enabled") ? settings.get("stickyScroll.maxLineCount", 0) : 0;
  return Math.max(sticky, settings.get("cursorSurroundingLines", 0));
}
