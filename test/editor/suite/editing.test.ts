import assert from "node:assert/strict";
import { join } from "node:path";
import * as vscode from "vscode";
import { createRepository, eventually, openFile, rangeOf, run } from "../support";

const EBUILD = `EAPI=8
inherit kiln
MY_P=\${PN^}-\${PV}
DESCRIPTION="A vase"
SRC_URI="https://example.org/\${MY_P}.tar.gz"
SLOT="0"
IUSE="glaze"
RDEPEND="glaze? ( dev-libs/clay )"

src_compile() {
	kiln_fire $(use_with glaze)
}
`;
const tool = (name: string) =>
  `# @FUNCTION: ${name}\n# @USAGE: <option>...\n# @DESCRIPTION:\n# Heats it.\n${name}() { :; }\n`;

async function openVase() {
  const root = createRepository({
    "eclass/kiln.eclass": tool("kiln_fire"),
    "eclass/wheel.eclass": tool("wheel_spin"),
    "dev-libs/clay/clay-2.ebuild": 'EAPI=8\nDESCRIPTION="Wet earth"\nSLOT="0"\n',
    "app-misc/vase/vase-1.0.ebuild": EBUILD,
    "app-misc/vase/metadata.xml": '<pkgmetadata><use><flag name="glaze">Make it shine</flag></use></pkgmetadata>\n',
  });
  const editor = await openFile(root, "app-misc/vase/vase-1.0.ebuild");
  const { document } = editor;
  /** Waits for a provider's answer at the end of `text`. */
  const ask = <Item>(provider: string, text: string) =>
    eventually(async () => {
      const items = await run<Item[]>(`vscode.execute${provider}Provider`, document.uri, rangeOf(document, text).end);
      return items.length > 0 && items;
    });
  return { root, editor, document, ask };
}

describe("editing an ebuild", () => {
  it("shows computed values, packages and flags on hover", async () => {
    const { ask } = await openVase();
    for (const [text, expected] of [
      ["org/${MY_", "Vase-1.0"],
      ["dev-libs/cl", "Wet earth"],
      ["use_with gl", "Make it shine"],
    ] as const) {
      const hovers = await ask<vscode.Hover>("Hover", text);
      assert(
        hovers.some(({ contents }) => (contents[0] as vscode.MarkdownString).value.includes(expected)),
        text,
      );
    }
  });

  it("completes a function of another eclass, and adds the inherit", async () => {
    const { editor, document } = await openVase();
    const { end } = rangeOf(document, "$(use_with glaze)");
    editor.selection = new vscode.Selection(end, end);
    await editor.insertSnippet(new vscode.SnippetString("\nwheel_sp"));
    await run("editor.action.triggerSuggest");
    await eventually(async () => {
      await run("acceptSelectedSuggestion");
      return document.getText().includes("wheel_spin");
    });
    await eventually(() => document.getText().includes("inherit kiln wheel\n"));
    await run("workbench.action.files.revert");
  });

  it("goes to definitions, and finds references and symbols", async () => {
    const { root, ask } = await openVase();
    const [target] = await ask<vscode.Location>("Definition", "kiln_fi");
    assert.equal(target!.uri.fsPath, join(root, "eclass/kiln.eclass"));
    assert.equal((await ask("Reference", 'IUSE="gl')).length, 4);
    const symbols = await run<vscode.SymbolInformation[]>("vscode.executeWorkspaceSymbolProvider", "wheel_spin");
    assert(symbols.some(({ location }) => location.uri.fsPath === join(root, "eclass/wheel.eclass")));
  });

  it("gives signatures, an outline, folds, links and hints", async () => {
    const { document, ask } = await openVase();
    await ask("Hover", "kiln_fi");
    const { uri } = document;
    const help = await run<vscode.SignatureHelp>(
      "vscode.executeSignatureHelpProvider",
      uri,
      rangeOf(document, "kiln_fire ").end,
    );
    assert.equal(help.signatures[0]!.label, "kiln_fire <option>...");
    const outline = await run<vscode.DocumentSymbol[]>("vscode.executeDocumentSymbolProvider", uri);
    assert(outline.some(({ name }) => name === "src_compile"));
    const folds = await run<vscode.FoldingRange[]>("vscode.executeFoldingRangeProvider", uri);
    assert.deepEqual(
      folds.map(({ start, end }) => [start, end]),
      [[9, 10]],
    );
    const links = await run<vscode.DocumentLink[]>("vscode.executeLinkProvider", uri);
    assert.deepEqual(
      links.map(({ target }) => target?.toString()),
      ["https://example.org/Vase-1.0.tar.gz"],
    );
    const hints = await run<vscode.InlayHint[]>("vscode.executeInlayHintProvider", uri, new vscode.Range(0, 0, 12, 0));
    assert.deepEqual(
      hints.map(({ label }) => label),
      ["= Vase-1.0", "Vase-1.0.tar.gz", "= --without-glaze"],
    );
  });

  it("renames a flag in the ebuild and metadata.xml", async () => {
    const { root, document, ask } = await openVase();
    await ask("Hover", 'IUSE="gl');
    const position = rangeOf(document, 'IUSE="gl').end;
    const edit = await run<vscode.WorkspaceEdit>(
      "vscode.executeDocumentRenameProvider",
      document.uri,
      position,
      "gloss",
    );
    assert(await vscode.workspace.applyEdit(edit));
    const metadata = await vscode.workspace.openTextDocument(join(root, "app-misc/vase/metadata.xml"));
    assert.match(document.getText(), /IUSE="gloss"\nRDEPEND="gloss\? .*use_with gloss glaze/s);
    assert.match(metadata.getText(), /name="gloss"/);
    await vscode.workspace.saveAll();
  });
});
