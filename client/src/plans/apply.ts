import { access, constants } from "node:fs/promises";
import * as vscode from "vscode";
import type { FileChange, Plan } from "../../../server/src/protocol/plans";
import {
  linkProblemOf,
  nodeFiles,
  normalizePath,
  removeEmptiedFolders,
  sortedBy,
  sourceFromBytes,
  sourceFromText,
  UserError,
} from "../../../server/src/protocol/shared";

const { workspace } = vscode;

function openDocumentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

function cleanTextOf(document: vscode.TextDocument): string {
  return sourceFromText(document.uri.path, document.getText()).text;
}

async function currentText(uri: vscode.Uri): Promise<string | undefined> {
  const document = openDocumentOf(uri);
  if (document?.isDirty) return cleanTextOf(document);
  try {
    return sourceFromBytes(uri.path, await workspace.fs.readFile(uri)).text;
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === "FileNotFound") return undefined;
    throw error;
  }
}

function refusal(uri: vscode.Uri, reason: string): UserError {
  return new UserError(`Nothing was changed: ${workspace.asRelativePath(uri)} ${reason}.`);
}

/** Only the part that differs, so that the cursor and the folds elsewhere stay where they are. */
function smallestReplacement(document: vscode.TextDocument, before: string, after: string): vscode.TextEdit {
  const [old, fresh] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  let tail = 0;
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const range = document.validateRange(new vscode.Range(head, 0, old.length - tail, 0));
  return vscode.TextEdit.replace(range, fresh.slice(head, fresh.length - tail).join(""));
}

/** VS Code stops at the first step that fails, so the step that loses nothing goes first and deletions go last. */
function riskOf({ before, after }: FileChange): number {
  return before === undefined ? 0 : after === undefined ? 2 : 1;
}

async function replacementIn(uri: vscode.Uri, before: string, after: string): Promise<vscode.TextEdit> {
  const document = await workspace.openTextDocument(uri);
  if (cleanTextOf(document) === before) return smallestReplacement(document, before, after);
  throw refusal(uri, "differs between the editor and the disk. Reopen it with the encoding it was saved in");
}

async function editOf(plan: Plan): Promise<{ edit: vscode.WorkspaceEdit; edited: vscode.Uri[] }> {
  const edit = new vscode.WorkspaceEdit();
  const edited: vscode.Uri[] = [];
  const moved = new Set(plan.changes.flatMap(({ origin }) => (origin?.isMoved ? origin.path : [])));
  for (const { path, before, after, origin } of sortedBy(plan.changes, riskOf)) {
    const uri = vscode.Uri.file(path);
    if ((await currentText(uri)) !== before) throw refusal(uri, "has changed since the preview. Run the command again");
    if (origin?.isMoved && after !== undefined) {
      const from = vscode.Uri.file(origin.path);
      // The text behind a link is changed where it is.
      const isEdited = after !== origin.text && nodeFiles.readLink(origin.path) === undefined;
      edit.renameFile(from, uri);
      if (isEdited) edit.set(uri, [await replacementIn(from, origin.text, after)]);
      if (isEdited || openDocumentOf(from)?.isDirty) edited.push(uri);
    } else if (before === undefined) {
      edit.createFile(uri, { contents: new TextEncoder().encode(after) });
    } else if (!(await isWritable(uri))) {
      throw refusal(uri, "is read-only");
    } else if (after !== undefined) {
      edit.set(uri, [await replacementIn(uri, before, after)]);
      edited.push(uri);
    } else if (!moved.has(path)) {
      edit.deleteFile(uri);
    }
  }
  return { edit, edited };
}

function isWritable(uri: vscode.Uri): Promise<boolean> {
  return access(uri.fsPath, constants.W_OK).then(
    () => true,
    () => false,
  );
}

async function takeBackNewFiles(plan: Plan): Promise<void> {
  for (const { path, before, after, origin } of plan.changes) {
    const uri = vscode.Uri.file(path);
    if (origin?.isMoved) {
      // Where its target has gone back first, a link is broken.
      const hasArrived = nodeFiles.stat(path) ?? nodeFiles.readLink(path);
      if (hasArrived && !nodeFiles.stat(origin.path)) await workspace.fs.rename(uri, vscode.Uri.file(origin.path));
    } else if (before === undefined && (await currentText(uri).catch(() => undefined)) === after) {
      await workspace.fs.delete(uri);
    }
  }
}

/** VS Code follows any symbolic link, so the user is asked about one that leads out of the workspace. */
async function confirmLinks({ changes }: Plan): Promise<void> {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => normalizePath(uri.fsPath));
  const problems = changes.flatMap(
    (change) => linkProblemOf(nodeFiles, { ...change, path: normalizePath(change.path) }, folders) ?? [],
  );
  if (problems.length === 0) return;
  const detail = [...new Set(problems)].join("\n");
  const question = "A symbolic link leads out of the workspace. Write through it?";
  if (await vscode.window.showWarningMessage(question, { modal: true, detail }, "Write Outside")) return;
  throw new UserError(`Nothing was changed: ${problems[0]}`);
}

/** Makes the plan one step of Undo, and saves. Refuses it whole if any file is not as the planner saw it. */
export async function applyInEditor(plan: Plan): Promise<void> {
  await confirmLinks(plan);
  const { edit, edited } = await editOf(plan);
  if (!(await workspace.applyEdit(edit))) {
    await takeBackNewFiles(plan);
    throw new UserError(`${plan.title} failed: VS Code could not write the files. Check the folder's permissions.`);
  }
  const deleted = plan.changes.flatMap(({ path, after }) => (after === undefined ? normalizePath(path) : []));
  removeEmptiedFolders(nodeFiles, deleted);
  for (const uri of edited) {
    const document = await workspace.openTextDocument(uri);
    if (document.isDirty && !(await document.save())) {
      throw new UserError(
        `${workspace.asRelativePath(document.uri)} was changed in the editor but could not be saved.`,
      );
    }
  }
}
