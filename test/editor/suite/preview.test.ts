import assert from "node:assert/strict";
import { join } from "node:path";
import * as vscode from "vscode";
import {
  createFolder,
  createRepository,
  eventually,
  openFile,
  rangeOf,
  readText,
  replaceText,
  run,
  waitForDiagnostic,
} from "../support";

const YAML = "app-misc/autogen.yaml";
const TEMPLATE = "app-misc/templates/tool.tmpl";

const createAutogen = (files: Record<string, string> = {}) =>
  createRepository({
    [YAML]: `rule:
  generator: github-1
  defaults: {template: tool.tmpl, github: {query: tags}}
  packages:
    - hammer: {desc: Hits, version: "2.0"}
    - saw: {desc: Cuts}
`,
    [TEMPLATE]: 'EAPI=8\nDESCRIPTION="{{ desc }}"\nCOMMIT={{ sha }}\nSLOT="0"\n',
    ...files,
  });

async function openPreview() {
  const document = await vscode.workspace.openTextDocument(await run<vscode.Uri>("ebuild.openPreview"));
  return { document, shows: (text: string) => eventually(() => document.getText().includes(text)) };
}

async function lensTitles({ uri }: vscode.TextDocument) {
  const lenses = await run<vscode.CodeLens[]>("vscode.executeCodeLensProvider", uri);
  return lenses.map(({ command }) => command?.title).join(" | ");
}

describe("the preview", () => {
  afterEach(async () => {
    await vscode.workspace.saveAll();
    await run("workbench.action.closeAllEditors");
  });

  it("follows the template, and keeps the last good output while it is broken", async () => {
    const { document: template } = await openFile(createAutogen(), TEMPLATE);
    const { document, shows } = await openPreview();
    await shows('DESCRIPTION="Hits"');
    assert.equal(document.languageId, "ebuild");
    assert.equal(vscode.window.activeTextEditor?.document.uri.path, template.uri.path);

    await replaceText(template, "desc }}", "desc | upper }}");
    await shows('DESCRIPTION="HITS"');
    await replaceText(template, "upper }}", "upper }");
    await eventually(async () => (await lensTitles(document)).includes("Last good output"));
    await shows('DESCRIPTION="HITS"');
    await waitForDiagnostic(template.uri, "TemplateSyntaxError");
  });

  it("follows the picker, and the cursor and edits in autogen.yaml", async () => {
    const root = createAutogen();
    await openFile(root, TEMPLATE);
    const { shows } = await openPreview();
    await run("ebuild.choosePreviewPackage", "saw");
    await shows("Cuts");

    const editor = await openFile(root, YAML);
    const { start } = rangeOf(editor.document, "hammer");
    editor.selection = new vscode.Selection(start, start);
    await shows("Hits");
    await replaceText(editor.document, "Hits", "Knocks");
    await shows("Knocks");
  });

  it("opens from an autogen.py", async () => {
    const root = createRepository({
      "app-misc/tool/autogen.py": 'slot = "7"\n',
      "app-misc/tool/templates/tool.tmpl": "EAPI=8\nSLOT={{ slot }}\n",
    });
    await openFile(root, "app-misc/tool/autogen.py");
    await (await openPreview()).shows("SLOT=7");
  });

  it("takes values from the file that it creates", async () => {
    const root = createAutogen();
    await openFile(root, TEMPLATE);
    const { shows } = await openPreview();
    await run("ebuild.editPreviewValues");
    assert.match(readText(root, `${TEMPLATE}.preview.jsonc`), /"sha": "0123/);
    await replaceText((await openFile(root, `${TEMPLATE}.preview.jsonc`)).document, '"0123', '"mine');
    await shows("COMMIT=mine");
  });

  it("is compared with the ebuild on disk", async () => {
    const root = createAutogen({ "app-misc/hammer/hammer-2.0.ebuild": "EAPI=8\n" });
    await openFile(root, TEMPLATE);
    await run("ebuild.comparePreview");
    const input = await eventually(() => {
      const { input } = vscode.window.tabGroups.activeTabGroup.activeTab ?? {};
      return input instanceof vscode.TabInputTextDiff && input;
    });
    assert.deepEqual(
      [input.original.fsPath, input.modified.scheme],
      [join(root, "app-misc/hammer/hammer-2.0.ebuild"), "ebuild-preview"],
    );
  });

  it("scrolls with the template", async () => {
    const lines = Array.from({ length: 300 }, (_, line) => `LINE_${line}=1\n`).join("");
    const editor = await openFile(
      createAutogen({ [TEMPLATE]: `EAPI=8\n{% for n in range(100) %}\n{% endfor %}${lines}` }),
      TEMPLATE,
    );
    const { document, shows } = await openPreview();
    await shows("LINE_299");
    editor.revealRange(rangeOf(editor.document, "LINE_150="), vscode.TextEditorRevealType.InCenter);
    const preview = vscode.window.visibleTextEditors.find((other) => other.document === document)!;
    await eventually(() => preview.visibleRanges[0]?.contains(rangeOf(document, "LINE_150=")));
  });

  it("shows the ebuild's findings on the template's line", async () => {
    const { document } = await openFile(
      createAutogen({ [TEMPLATE]: '{# a\n#}EAPI=8\n{% set a = 1 -%}\nRDEPEND=">=dev-libs/alpha"\n' }),
      TEMPLATE,
    );
    await replaceText(document, "{# a\n#}", "{# a\n-#}\n");
    await eventually(async () =>
      (await waitForDiagnostic(document.uri, "InvalidRdepend")).range.isEqual(rangeOf(document, ">=dev-libs/alpha")),
    );
  });

  it("shows findings in the preview for an entry of autogen.yaml", async () => {
    const entry = "rule:\n  generator: pypi-simple-1\n  packages:\n    - tool: {rdepend: '>=dev-libs/alpha'}\n";
    await openFile(createAutogen({ [YAML]: entry, "eclass/distutils-r1.eclass": "" }), YAML);
    const { document } = await openPreview();
    await eventually(async () => {
      const { range } = await waitForDiagnostic(document.uri, "InvalidRdepend");
      return document.getText(range) === ">=dev-libs/alpha";
    });
  });

  it("gives ebuild templates their language, and no other .tmpl", async () => {
    const root = createFolder({ "page.tmpl": "<h1>{{ .Title }}</h1>\n", "tool.tmpl": "EAPI=8\n" });
    const [page, tool] = [await openFile(root, "page.tmpl"), await openFile(root, "tool.tmpl")];
    await eventually(() => tool.document.languageId === "ebuild-template");
    assert.notEqual(page.document.languageId, "ebuild-template");
  });
});
