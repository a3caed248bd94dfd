import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { CodeAction, Diagnostic, Position } from "vscode-languageserver-protocol";
import { temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, readMarks, WIDGET_EBUILD } from "../support/fixture";
import { startServer } from "../support/lsp";

/** A finding above the cursor and one below it. */
const FLAWED = `${CLEAN_EBUILD.replace('widgets"', 'widgets."')}‸\nsrc_install() {\n\tcd \${S} || die\n}\n`;
const IN_PHASE = FLAWED.replace("‸\n", "\n").replace("src_install() {", "src_install() {‸");
const BOTH = ["BadDescription", "EbuildUnquotedVariable"];

const codesOf = (diagnostics: Diagnostic[]) => diagnostics.map(({ code }) => code).sort();

/** Sends each key as an editor does, and waits for the findings after it. */
async function openEditor(marked: string, file = WIDGET_EBUILD) {
  const { text, cursor: offset } = readMarks(marked);
  const root = temporaryFolder({ ...CLEAN_REPOSITORY, [file]: text });
  const path = `${root}/${file}`;
  const client = await startServer(root);
  const textDocument = { uri: pathToFileURL(path).href, version: 1 };
  const above = text.slice(0, offset).split("\n");
  let cursor: Position = { line: above.length - 1, character: above.at(-1)!.length };
  const notify = (method: string, params: object) => client.connection.sendNotification(method, params);
  const after = async (action: () => unknown) => (await Promise.all([client.nextDiagnostics(path), action()]))[0];
  function press(key: string) {
    const range = { start: cursor, end: cursor };
    const isEnter = key.startsWith("\n");
    cursor = isEnter
      ? { line: cursor.line + 1, character: key.length - 1 }
      : { ...cursor, character: cursor.character + key.length };
    textDocument.version++;
    return after(() => notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text: key }] }));
  }
  return {
    atOpening: await after(() => client.setText(path, text)),
    press,
    /** The codes after each key are `expected`. Returns the last findings. */
    async type(keys: string, expected: string[]) {
      let shown: Diagnostic[] = [];
      for (const key of keys.match(/\n\t*|./g)!) {
        shown = await press(key);
        expect(codesOf(shown), `after ${JSON.stringify(key)} of ${keys}`).toEqual(expected);
      }
      return shown;
    },
    moveTo: (line: number) => after(() => notify("ebuild/didMoveCursor", { ...textDocument, lines: [line] })),
    save: (reason: number) =>
      after(async () => {
        await notify("textDocument/willSave", { textDocument, reason });
        await notify("textDocument/didSave", { textDocument });
      }),
    jumpSilently: (position: Position) => void (cursor = position),
    actions: (triggerKind: number, at = cursor) =>
      client.ask<CodeAction[]>("codeAction", path, undefined, {
        range: { start: at, end: at },
        context: { diagnostics: [], triggerKind },
      }),
    after,
  };
}

test.for([
  'RDEPEND=">=dev-libs/alp',
  "inherit cma",
  "REQUIRED_USE=( ",
  "if [[ ${PV} == 9999 ]]; then\n\tKEYWORDS=\n\t",
  "\n\n",
])("typing %j adds no finding and hides none", async (keys) => {
  await (await openEditor(FLAWED)).type(keys, BOTH);
});

test("the indentation after Enter is no finding, and the findings below move down", async () => {
  const shown = await (await openEditor(IN_PHASE)).type('\n\tif true; then\n\t\techo "a', BOTH);
  expect(shown.find(({ code }) => code === "EbuildUnquotedVariable")!.range.start.line).toBe(15);
});

test("a finished line gets its findings with Enter", async () => {
  const editor = await openEditor(IN_PHASE);
  await editor.type("\n\tls ${T}", BOTH);
  await editor.type("\n\tls ${D}", [...BOTH, "EbuildUnquotedVariable"]);
});

test("a finding goes as soon as it is mended", async () => {
  const editor = await openEditor(CLEAN_EBUILD.replace('widgets"', 'widgets.‸"'));
  expect(codesOf(editor.atOpening)).toEqual(["BadDescription"]);
  await editor.type("io", []);
});

test("an open quote shows once the cursor leaves, beside the other findings", async () => {
  const editor = await openEditor(FLAWED);
  await editor.type('IUSE="doc', BOTH);
  expect(codesOf(await editor.moveTo(0))).toEqual([...BOTH, "SourcingError"]);
});

test("a save by the user shows what was held back, and one after a delay does not", async () => {
  const editor = await openEditor(FLAWED);
  await editor.type("inherit cm", BOTH);
  expect(codesOf(await editor.save(2))).toEqual(BOTH);
  await editor.type("a", BOTH);
  expect(codesOf(await editor.save(1))).toContain("UnknownEclass");
});

test("an editor that reports no cursor gets the findings with a key or a request for actions elsewhere", async () => {
  const editor = await openEditor(FLAWED);
  await editor.type("inherit cm", BOTH);
  expect(await editor.actions(2)).toEqual([]);
  expect(codesOf(await editor.after(() => editor.actions(2, { line: 0, character: 0 })))).toContain("UnknownEclass");
  expect(codesOf(await editor.press("a"))).not.toContain("UnknownEclass");
  editor.jumpSilently({ line: 5, character: 13 });
  expect(codesOf(await editor.press("x"))).toContain("UnknownEclass");
});

test("Quick Fix works on the word that is being typed", async () => {
  const editor = await openEditor(CLEAN_EBUILD.replace("~amd64", "~amd64 ‸"));
  await editor.press("~");
  await editor.press("x8");
  expect((await editor.actions(1))[0]!.title).toContain("Remove `~x8`");
});

test("an empty file has no findings until it is saved", async () => {
  const editor = await openEditor("‸");
  expect(editor.atOpening).toEqual([]);
  await editor.type("EAPI=8", []);
  expect(codesOf(await editor.save(1))).toContain("InvalidSlot");
});

test("an open tag in metadata.xml hides no other finding", async () => {
  const xml = "<pkgmetadata>‸\n\t<use>\n\t\t<flag name='spare'>Spare</flag>\n\t</use>\n</pkgmetadata>\n";
  const editor = await openEditor(xml, "app-misc/widget/metadata.xml");
  expect(codesOf(editor.atOpening)).toContain("UnusedLocalUse");
  await editor.type("\n\t<upstream>\n\t\t<remote", codesOf(editor.atOpening) as string[]);
});
