import * as vscode from "vscode";
import { UserError } from "../../server/src/protocol/shared";
import { withoutLinks } from "./requests";

const { window } = vscode;

/** The file or folder that a menu passed, else the file in the active editor. */
export function currentFile(target?: vscode.Uri): vscode.Uri | undefined {
  const uri = target ?? window.activeTextEditor?.document.uri;
  return uri?.scheme === "file" ? uri : undefined;
}

/** With the focus in a preview or the walkthrough, that is the file beside it. */
export function visibleFile(): vscode.Uri | undefined {
  return [window.activeTextEditor, ...window.visibleTextEditors].find(
    (editor) => editor?.document.uri.scheme === "file",
  )?.document.uri;
}

export function requireFile(target: vscode.Uri | undefined, advice: string): vscode.Uri {
  const uri = currentFile(target);
  if (!uri) throw new UserError(advice);
  return uri;
}

/** Escape ends the whole command, silently. */
export async function answerOf<Answer>(question: Thenable<Answer | undefined>): Promise<Answer> {
  const answer = await question;
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

export function askToPick<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  options: vscode.QuickPickOptions,
): Promise<Item> {
  return answerOf(window.showQuickPick(items, options));
}

/** Shows a list until Enter makes `onAccept` give an answer. */
export function answerFrom<Answer>(
  list: vscode.QuickPick<vscode.QuickPickItem>,
  onAccept: () => Answer | undefined,
): Promise<Answer> {
  const answer = new Promise<Answer | undefined>((resolve) => {
    list.onDidAccept(() => {
      const given = onAccept();
      if (given !== undefined) resolve(given);
    });
    list.onDidHide(() => resolve(undefined));
  });
  list.show();
  return answerOf(answer).finally(() => list.dispose());
}

export function askForFolder(title: string, openLabel?: string): Promise<vscode.Uri> {
  const defaultUri = vscode.workspace.workspaceFolders?.[0]?.uri;
  const options = { title, openLabel, defaultUri, canSelectFolders: true, canSelectFiles: false };
  return answerOf(window.showOpenDialog(options).then((folders) => folders?.[0]));
}

export async function askText(
  options: vscode.InputBoxOptions,
  problemOf: (text: string) => string | undefined = () => undefined,
): Promise<string> {
  const validateInput = (text: string) => withoutLinks(problemOf(text.trim()) ?? "");
  return (await answerOf(window.showInputBox({ ...options, ignoreFocusOut: true, validateInput }))).trim();
}

export interface OpenQuestion {
  readonly title: string;
  readonly placeholder: string;
  /** The answer is an item's label. */
  readonly items: readonly vscode.QuickPickItem[];
  /** Listed above the others when they come. */
  readonly lateItems?: Promise<readonly vscode.QuickPickItem[]>;
  /** Beside a typed answer that is not in the list. */
  readonly typedDescription: string;
  problemOf(text: string): string | undefined;
}

/** A list that also takes an answer that is not in it. */
export function pickOrType(question: OpenQuestion): Promise<string> {
  const { lateItems, problemOf } = question;
  const pick = window.createQuickPick();
  pick.title = question.title;
  pick.placeholder = question.placeholder;
  pick.ignoreFocusOut = true;
  let { items } = question;
  let isOpen = true;
  function show(): void {
    const text = pick.value.trim();
    const listed = items.filter(({ label }) => label.includes(text));
    const problem = problemOf(text);
    const typed = { label: text, description: problem ?? question.typedDescription, alwaysShow: true };
    const isListed = text === "" || listed.some(({ label }) => label === text);
    pick.items = isListed || (problem && listed.length > 0) ? listed : [...listed, typed];
  }
  pick.busy = lateItems !== undefined;
  void lateItems?.then((late) => {
    if (!isOpen) return;
    items = [...late, ...items];
    pick.busy = false;
    show();
  });
  pick.onDidChangeValue(show);
  show();
  return answerFrom(pick, () => {
    // An Enter right after a key can name an item of the list that `show` has just replaced, which arrives as none.
    const label = pick.selectedItems[0]?.label ?? pick.value.trim();
    return label !== "" && problemOf(label) === undefined ? label : undefined;
  }).finally(() => (isOpen = false));
}

/** Opens a file with the first occurrence of `text` selected. */
export async function openAt(path: string, text = ""): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(path));
  const offset = document.getText().indexOf(text);
  const selection = new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
  await window.showTextDocument(document, offset < 0 || text === "" ? {} : { selection });
}
