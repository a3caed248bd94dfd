import assert from "node:assert/strict";
import { join } from "node:path";
import * as vscode from "vscode";
import {
  codeOf,
  createRepository,
  eventually,
  openFile,
  rangeOf,
  replaceText,
  run,
  waitForDiagnostic,
} from "../support";

const CLAY = "dev-libs/clay/clay-2.ebuild";
const FILES = {
  [CLAY]: 'EAPI=8\nDESCRIPTION="Wet earth"\nSLOT="0"\nIUSE="glaze"\n',
  "profiles/categories": "dev-libs\n",
  "profiles/package.mask": "# Cracks. Bug #123456.\ndev-libs/clay\n",
  "profiles/base/package.use": "dev-libs/clay gl\n",
  "profiles/base/make.defaults": 'USE="glaze"\n',
};

/** A provider's answer at the end of `text`. */
const ask = <Answer>(provider: string, document: vscode.TextDocument, text: string) =>
  run<Answer>(`vscode.execute${provider}Provider`, document.uri, rangeOf(document, text).end);

describe("a file of profiles/", () => {
  it("opens in its language, with no colour beside a bug's number", async () => {
    const root = createRepository(FILES);
    for (const [path, language] of [
      ["profiles/package.mask", "ebuild-profile"],
      ["profiles/base/make.defaults", "ebuild-settings"],
      ["metadata/layout.conf", "ebuild-settings"],
      [CLAY, "ebuild"],
    ]) {
      const { document } = await openFile(root, path);
      assert.equal(document.languageId, language);
      assert.equal(vscode.workspace.getConfiguration("editor", document).get("colorDecorators"), false);
    }
  });

  it("completes a package's flags, describes the package, and leads to its ebuild", async () => {
    const root = createRepository(FILES);
    const { document } = await openFile(root, "profiles/base/package.use");
    await eventually(async () => {
      const { items } = await ask<vscode.CompletionList>("CompletionItem", document, " gl");
      return items.some(({ label }) => (typeof label === "string" ? label : label.label) === "glaze");
    });
    const [hover] = await ask<vscode.Hover[]>("Hover", document, "dev-libs/cl");
    assert.match((hover.contents[0] as vscode.MarkdownString).value, /Wet earth/);
    const [target] = await ask<(vscode.Location | vscode.LocationLink)[]>("Definition", document, "dev-libs/cl");
    assert.equal(("uri" in target ? target.uri : target.targetUri).fsPath, join(root, CLAY));
  });

  it("reports a mask's typo before it is saved, and loses the finding with the fix", async () => {
    const editor = await openFile(createRepository(FILES), "profiles/package.mask");
    const { document } = editor;
    await replaceText(document, "dev-libs/clay", "dev-libs/clayy");
    // One more letter counts as typing, so the finding waits for the cursor to move on.
    editor.selection = new vscode.Selection(2, 0, 2, 0);
    const { range } = await waitForDiagnostic(document.uri, "UnknownProfilePackage");
    const actions = await run<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      document.uri,
      range,
      "quickfix",
      9,
    );
    assert(await vscode.workspace.applyEdit(actions.find(({ title }) => title === "Change to `dev-libs/clay`")!.edit!));
    assert.equal(document.getText(), FILES["profiles/package.mask"]);
    await eventually(
      () => !vscode.languages.getDiagnostics(document.uri).map(codeOf).includes("UnknownProfilePackage"),
    );
  });
});
