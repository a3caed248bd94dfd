import assert from "node:assert/strict";
import * as vscode from "vscode";
import { createRepository, eventually, openFile, run } from "../support";

const FILES = {
  "app-misc/vase/vase-1.ebuild": [
    'EAPI=8\n\n\nRDEPEND="\n   dev-libs/clay \n"\nsrc_test() {\nemake check\n}',
    'EAPI=8\n\nRDEPEND="\n\tdev-libs/clay\n"\nsrc_test() {\n\temake check\n}\n',
  ],
  "eclass/kiln.eclass": ["kiln_fire() {\n    :\n}\n", "kiln_fire() {\n\t:\n}\n"],
  "app-misc/vase/metadata.xml": [
    "<pkgmetadata>\n<stabilize-allarches/> \n</pkgmetadata>\n",
    "<pkgmetadata>\n\t<stabilize-allarches/>\n</pkgmetadata>\n",
  ],
} as const;

describe("Format Document", () => {
  for (const [path, [before, after]] of Object.entries(FILES)) {
    it(`mends ${path} in one step of undo`, async () => {
      const { document } = await openFile(createRepository({ [path]: before }), path);
      // The server announces formatting once it has started.
      await eventually(() => run<vscode.TextEdit[] | undefined>("vscode.executeFormatDocumentProvider", document.uri));
      await run("editor.action.formatDocument");
      await eventually(() => (assert.equal(document.getText(), after), true));
      await run("undo");
      await eventually(() => (assert.equal(document.getText(), before), true));
    });
  }
});
