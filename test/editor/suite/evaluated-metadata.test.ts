import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as vscode from "vscode";
import { filesUnder } from "../../support/python-index";
import {
  createFolder,
  workspaceRoot,
  createRepository,
  openFile,
  replaceText,
  run,
  showMetadata,
  withSetting,
} from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const TEXT = 'EAPI=8\ninherit flags\nSLOT="${PV}"\n';
const ECLASS = { "eclass/flags.eclass": 'IUSE="alpha"\n' };

describe("Show Evaluated Metadata", () => {
  it("opens beside the ebuild, and follows unsaved edits of it and of its eclass", async () => {
    const root = createRepository({ [EBUILD]: TEXT, ...ECLASS });
    const { document } = await openFile(root, EBUILD);
    const shows = await showMetadata();
    const view = await shows(/^SLOT +1$/m);
    assert.equal(view.languageId, "ebuild-metadata");
    assert.equal(vscode.window.activeTextEditor?.document, document);
    assert.equal(vscode.window.visibleTextEditors.find((editor) => editor.document === view)?.viewColumn, 2);

    await replaceText(document, "${PV}", "0/${PN}");
    await shows(/^SLOT +0\/widget$/m);
    await replaceText((await openFile(root, "eclass/flags.eclass")).document, "alpha", "beta");
    await shows(/# from flags.eclass\s+beta/);
  });

  it("follows the disk, and outlives a restart of the server", async () => {
    const root = createRepository({ [EBUILD]: TEXT, ...ECLASS });
    const { document } = await openFile(root, EBUILD);
    const shows = await showMetadata();
    await run("ebuild.restartServer");
    // The new server asks for its watcher before it answers anything.
    await run("vscode.executeDocumentSymbolProvider", document.uri);
    await shows(/alpha/);
    writeFileSync(join(root, "eclass/flags.eclass"), 'IUSE="gamma"\n');
    await shows(/gamma/);
  });

  it("follows a file in folders that were all made at once", async () => {
    const deep = "a/b/c/d/e/f";
    const files = { "profiles/repo_name": "deep\n", "metadata/layout.conf": "masters =\n", [EBUILD]: TEXT, ...ECLASS };
    const root = join(createFolder(filesUnder(deep, files)), deep);
    await openFile(root, EBUILD);
    const shows = await showMetadata();
    await shows(/alpha/);
    // The first change may still be seen through the creation of the folders.
    for (const flag of ["beta", "gamma", "delta"]) {
      writeFileSync(join(root, "eclass/flags.eclass"), `IUSE="${flag}"\n`);
      await shows(new RegExp(flag));
    }
  });
});

describe("Locate Master Repository", () => {
  const masters = () => vscode.workspace.getConfiguration("ebuild").get("masters");

  it("refuses the wrong repository, and adds the right one to the settings", () =>
    withSetting("masters", [], async () => {
      // Beside the workspace, as one inside it is found without asking.
      const master = createFolder(
        { "profiles/repo_name": "base\n", "metadata/layout.conf": "masters =\n", ...ECLASS },
        dirname(workspaceRoot),
      );
      await openFile(createRepository({ [EBUILD]: TEXT, "metadata/layout.conf": "masters = base\n" }), EBUILD);
      const shows = await showMetadata();
      await shows(/flags.eclass was not found/);

      await run("ebuild.locateMaster", vscode.Uri.file(createRepository({ "profiles/repo_name": "other\n" })));
      assert.deepEqual(masters(), []);
      await run("ebuild.locateMaster", vscode.Uri.file(join(master, "eclass")));
      assert.deepEqual(masters(), [master]);
      await shows(/alpha/);
    }));
});
