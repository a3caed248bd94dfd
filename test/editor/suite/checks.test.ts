import assert from "node:assert/strict";
import { join } from "node:path";
import * as vscode from "vscode";
import { codeOf, createRepository, eventually, openFile, rangeOf, replaceText, run } from "../support";
import { waitForDiagnostic } from "../support";

const EBUILD = "app-misc/vase/vase-1.ebuild";
const XML = "app-misc/vase/metadata.xml";
const FILES = {
  [EBUILD]: 'EAPI=8\nDESCRIPTION="A tall vase."\nSLOT="0"\nIUSE=""\n\nsrc_compile() {\n\tuse glaze && cd ${S}\n}\n',
  [XML]: '<?xml version="1.0" encoding="UTF-8"?>\n<pkgmetadata>\n</pkgmetadata>\n',
  "profiles/arch.list": "amd64\n",
  "profiles/base/make.defaults": 'IUSE_IMPLICIT="prefix"\n',
  "profiles/use.desc": "doc - Documents\n",
};

const hasFinding = (uri: vscode.Uri, code: string) =>
  vscode.languages.getDiagnostics(uri).some((found) => codeOf(found) === code);

async function applyFirstFix(document: vscode.TextDocument, code: string) {
  const { range } = await waitForDiagnostic(document.uri, code);
  const actions = await run<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    range,
    "quickfix",
    9,
  );
  assert(await vscode.workspace.applyEdit(actions[0]!.edit!));
  await eventually(() => !hasFinding(document.uri, code));
}

describe("a finding", () => {
  it("underlines its word, and its fixes reach metadata.xml", async () => {
    const root = createRepository(FILES);
    const { document } = await openFile(root, EBUILD);
    assert.equal(document.getText((await waitForDiagnostic(document.uri, "UseFlagNotInIuse")).range), "glaze");
    await applyFirstFix(document, "UseFlagNotInIuse");
    assert.match(document.getText(), /IUSE="glaze"/);
    await applyFirstFix(document, "UnknownUseFlags");
    assert.match((await openFile(root, XML)).document.getText(), /<flag name="glaze">/);
  });

  it("waits until the cursor leaves the line that is being typed, and the others stay", async () => {
    const editor = await openFile(createRepository(FILES), EBUILD);
    const { uri } = editor.document;
    await waitForDiagnostic(uri, "EbuildUnquotedVariable");
    editor.selection = new vscode.Selection(5, 15, 5, 15);
    for (const text of "\nif true; then\n") await run("type", { text });
    const isMovedDown = (found: vscode.Diagnostic) =>
      codeOf(found) === "EbuildUnquotedVariable" && found.range.start.line === 8;
    await eventually(() => vscode.languages.getDiagnostics(uri).some(isMovedDown));
    assert(!hasFinding(uri, "SourcingError"));
    editor.selection = new vscode.Selection(4, 0, 4, 0);
    await waitForDiagnostic(uri, "SourcingError");
    assert(hasFinding(uri, "BadDescription"));
  });

  it("is mended by Fix All when that is safe", async () => {
    const { document } = await openFile(createRepository(FILES), EBUILD);
    await waitForDiagnostic(document.uri, "BadDescription");
    // VS Code drops the request when findings arrive during it, as those of the dry run may.
    await eventually(async () => {
      await run("editor.action.fixAll");
      return document.getText().includes('"A tall vase"');
    });
    assert.match(document.getText(), /use glaze && cd "\$\{S\}"/);
  });

  it("of a closed file shows after Check Repository, until that is cleared", async () => {
    const root = createRepository(FILES);
    const uri = vscode.Uri.file(join(root, EBUILD));
    await run("ebuild.checkRepository", vscode.Uri.file(root));
    await waitForDiagnostic(uri, "BadDescription");
    await run("ebuild.clearRepositoryCheck");
    await eventually(() => !hasFinding(uri, "BadDescription"));
    await run("workbench.action.closePanel");
  });
});

describe("metadata.xml", () => {
  it("completes the flags that are not described, and follows edits of the ebuild", async () => {
    const root = createRepository({
      ...FILES,
      [EBUILD]: FILES[EBUILD].replace('IUSE=""', 'IUSE="glaze handle"'),
      [XML]: '<pkgmetadata>\n\t<use>\n\t\t<flag name="glaze">Shine</flag>\n\t</use>\n</pkgmetadata>\n',
    });
    const ebuild = await openFile(root, EBUILD);
    const { document } = await openFile(root, XML);
    await replaceText(ebuild.document, "glaze handle", "handle");
    assert.equal(document.getText((await waitForDiagnostic(document.uri, "UnusedLocalUse")).range), "glaze");
    await replaceText(document, "glaze", "");
    const place = rangeOf(document, 'name="').end;
    const { items } = await run<vscode.CompletionList>("vscode.executeCompletionItemProvider", document.uri, place);
    assert(items.some(({ label }) => (typeof label === "string" ? label : label.label) === "handle"));
  });
});
