import assert from "node:assert/strict";
import * as vscode from "vscode";
import { createRepository, exampleOverlay, openFile, run } from "../support";

describe("the extension", () => {
  // VS Code's own shell language claims both endings too.
  for (const [path, language] of [
    ["dev-libs/libwick/libwick-2.0.0.ebuild", "ebuild"],
    ["eclass/forge.eclass", "eclass"],
    ["dev-libs/libwick/Manifest", "ebuild-manifest"],
    ["dev-libs/libwick/metadata.xml", "xml"],
  ]) {
    it(`opens ${path} as ${language}`, async () => {
      assert.equal((await openFile(exampleOverlay, path)).document.languageId, language);
    });
  }

  it("indents with tabs, and comments with #", async () => {
    const { document } = await openFile(createRepository({ "a/b/b-1.ebuild": "" }), "a/b/b-1.ebuild");
    for (const text of "f() {\nx") await run("type", { text });
    await run("editor.action.commentLine");
    assert.equal(document.getText(), "f() {\n\t# x\n}");
  });

  it("registers every command that it declares", async () => {
    const { commands } = vscode.extensions.getExtension("ebuildkit.ebuildkit")!.packageJSON.contributes;
    const registered = await vscode.commands.getCommands();
    const missing = commands.filter(({ command }) => !registered.includes(command));
    assert.deepEqual(missing, []);
  });
});
