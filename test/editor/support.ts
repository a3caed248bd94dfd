import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import type { ExtensionApi } from "../../client/src/extension";

const PATIENCE_MS = 40_000;

export const workspaceRoot = vscode.workspace.workspaceFolders![0]!.uri.fsPath;
/** A copy of examples/overlay that the whole suite shares: change files in a `createRepository` instead. */
export const exampleOverlay = join(workspaceRoot, "overlay");

export const extension = () => vscode.extensions.getExtension<ExtensionApi>("ebuildkit.ebuildkit")!.exports;

export const run = <Result>(command: string, ...args: unknown[]) =>
  vscode.commands.executeCommand<Result>(command, ...args);

/** Retries until `attempt` neither throws nor gives undefined or false. */
export async function eventually<Result>(attempt: () => Result | PromiseLike<Result>) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      const result = await attempt();
      assert(result !== undefined && result !== false, `Still waiting for ${attempt}`);
      return result as Exclude<Result, undefined | false>;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(100);
  }
}

/** Presses Enter in the list that a command has opened, or is about to, until that has its effect. */
export const acceptUntil = (isDone: () => boolean) =>
  eventually(async () => isDone() || void (await run("workbench.action.acceptSelectedQuickOpenItem")));

/** A new folder, by default in the workspace, that holds just these files. */
export function createFolder(files: Record<string, string>, parent = workspaceRoot) {
  const root = mkdtempSync(join(parent, "case-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

/** A repository named "case" without masters, unless `files` says otherwise. */
export const createRepository = (files: Record<string, string>) =>
  createFolder({
    "metadata/layout.conf": "masters =\nthin-manifests = true\n",
    "profiles/repo_name": "case\n",
    ...files,
  });

export const readText = (...path: string[]) => readFileSync(join(...path), "utf8");

export const openFile = (...path: string[]) =>
  vscode.window.showTextDocument(vscode.Uri.file(join(...path)), { preview: false });

export function rangeOf(document: vscode.TextDocument, text: string) {
  const offset = document.getText().indexOf(text);
  assert(offset >= 0, `${document.uri.path} does not contain ${text}`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

/** An unsaved edit of the first occurrence. */
export async function replaceText(document: vscode.TextDocument, before: string, after: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, before), after);
  assert(await vscode.workspace.applyEdit(edit));
}

export const codeOf = ({ code }: vscode.Diagnostic) => (typeof code === "object" ? code.value : code);

export const waitForDiagnostic = (uri: vscode.Uri, code: string) =>
  eventually(() => vscode.languages.getDiagnostics(uri).find((diagnostic) => codeOf(diagnostic) === code));

/** Waits for the plan that a running command shows, presses Apply, waits for the command, and returns the plan. */
export async function applyPlanOf(command: PromiseLike<unknown>) {
  const plan = await eventually(() => extension().pendingPlan());
  await run("ebuild.applyPlan");
  await command;
  return plan;
}

/** Puts a shell script on the editor's PATH and returns its path. */
export function installProgram(name: string, script: string) {
  const path = join(process.env.SUITE_PROGRAMS!, name);
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

/** Sets `ebuild.<name>` for the user while `use` runs. */
export async function withSetting(name: string, value: unknown, use: () => Promise<unknown>) {
  const set = (to: unknown) => vscode.workspace.getConfiguration("ebuild").update(name, to, true);
  await set(value);
  try {
    await use();
  } finally {
    await set(undefined);
  }
}

/** Opens the evaluated metadata of the active ebuild. Returns a function that waits until it matches. */
export async function showMetadata() {
  const view = await vscode.workspace.openTextDocument(await run<vscode.Uri>("ebuild.showEvaluatedMetadata"));
  return (pattern: RegExp) => eventually(() => (assert.match(view.getText(), pattern), view));
}
