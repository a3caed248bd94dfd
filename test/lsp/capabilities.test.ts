import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type * as lsp from "vscode-languageserver-protocol";
import { codeBlock, escapeMarkdown, inlineCode, markdownLink } from "../../server/src/features/markdown";
import { adaptToClient } from "../../server/src/lsp/capabilities/adapt";
import { describeClient } from "../../server/src/lsp/capabilities/client";
import { plainTextOf } from "../../server/src/lsp/capabilities/plain-text";
import { textOfSnippet } from "../../server/src/lsp/capabilities/snippets";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

const at = (line: number, character: number) => ({ line, character });
const span = (from: number, to: number) => ({ start: at(0, from), end: at(0, to) });

it.each([
  ["|| ( $0 )", "|| (  )"],
  ['IUSE="${1:doc}"$0', 'IUSE="doc"'],
  ["${1:a ${2:b} c} $2", "a b c b"],
  ["<$1>${1:name}</${1}>", "<name>name</name>"],
  ["${1|one\\, two,three|} $1", "one, two one, two"],
  ["\\${PN\\} \\\\ \\n { } $ $(x)", "${PN} \\ \\n { } $ $(x)"],
  ["f() {\n\t${1:\\${P\\}}\n}", "f() {\n\t${P}\n}"],
  ["${TM_FILENAME:file}$CLIPBOARD", "file"],
])("the snippet %j is the text %j", (snippet, text) => expect(textOfSnippet(snippet)).toBe(text));

describe("Markdown as plain text", () => {
  it.each([
    ["**cmake.eclass** · *old* _one_", "cmake.eclass · old one"],
    ["src_install and pkg_setup, 2 * 3 * 4", "src_install and pkg_setup, 2 * 3 * 4"],
    ["**a `*b*` \\*\\* c**", "a *b* ** c"],
    ["[Guide](https://example.org/a) [x.eclass](file:///x)", "Guide (https://example.org/a) x.eclass"],
    ["## Title\n| a | b |\n| --- | --- |\n| `c` | d |", "Title\n| a | b |\n| c | d |"],
  ])("%j is %j", (markdown, text) => expect(plainTextOf(markdown)).toBe(text));

  it("gives back any text that was written as Markdown", () => {
    const word = fc.string({ unit: fc.constantFrom(..."ab1`*_\\[]()#|$<>!-."), minLength: 1 });
    const property = fc.property(word, word, (first, second) => {
      const text = `${first} ${second}`;
      expect(plainTextOf(escapeMarkdown(text))).toBe(text);
      expect(plainTextOf(`See ${inlineCode(text)}.`)).toBe(`See ${text}.`);
      expect(plainTextOf(markdownLink(text, "file:///a(1)"))).toBe(text);
      expect(plainTextOf(codeBlock(`${first}\n${second}`, "bash"))).toBe(`${first}\n${second}`);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe("an answer", () => {
  const uri = "file:///a";
  const adapt = (capabilities: lsp.ClientCapabilities, method: string, sent: unknown) =>
    adaptToClient(
      describeClient(capabilities, ["server.own"], () => "\t"),
      `textDocument/${method}`,
      sent,
      { textDocument: { uri }, position: at(0, 0) },
    );
  const command = (name: string) => ({ title: name, command: name });
  const LITERALS = { textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } } };

  it("has its item defaults written out, unless the client takes them", () => {
    const itemDefaults = { editRange: { insert: span(0, 1), replace: span(0, 3) }, insertTextFormat: 2, data: 7 };
    const list = { isIncomplete: true, itemDefaults, items: [{ label: "a", textEditText: "a(\n$0)" }] };
    expect(adapt({}, "completion", list)).toEqual({
      isIncomplete: true,
      items: [{ label: "a", data: 7, textEdit: { range: span(0, 1), newText: "a(\n\t)" } }],
    });
    const completion = {
      completionItem: { snippetSupport: true, insertReplaceSupport: true },
      completionList: { itemDefaults: Object.keys(itemDefaults) },
    };
    expect(adapt({ textDocument: { completion } }, "completion", list)).toEqual(list);
  });

  it("loses the parts of an item that the client cannot show", () => {
    const item = { label: "a", kind: 21, tags: [1], labelDetails: { description: "old" }, command: command("x") };
    const completion = { completionItem: { deprecatedSupport: true } };
    expect(adapt({ textDocument: { completion } }, "completion", [item])).toHaveProperty("items", [
      { label: "a", kind: 12, deprecated: true, detail: "old" },
    ]);
  });

  it.each([
    [undefined, ["server.own"]],
    [["ebuild.one"], ["server.own", "ebuild.one"]],
    [true, ["server.own", "ebuild.one", "ebuild.two"]],
  ])("offers a client with the commands %j the actions %j", (clientCommands, titles) => {
    const actions = ["server.own", "ebuild.one", "ebuild.two"].map((name) => ({ title: name, command: command(name) }));
    const offered = adapt({ ...LITERALS, experimental: { clientCommands } }, "codeAction", actions);
    expect((offered as lsp.CodeAction[]).map(({ title }) => title)).toEqual(titles);
  });

  it("keeps an action's edit without its command, and drops an action that would create a file", () => {
    const edits = [{ range: span(0, 1), newText: "b" }];
    const change = { textDocument: { uri, version: null }, edits };
    const actions = [
      { title: "edit", edit: { documentChanges: [change] }, command: command("ebuild.one") },
      { title: "create", edit: { documentChanges: [{ kind: "create", uri }, change] } },
    ];
    expect(adapt(LITERALS, "codeAction", actions)).toEqual([{ title: "edit", edit: { changes: { [uri]: edits } } }]);
    expect(() => adapt({}, "rename", actions[1]!.edit)).toThrow("creates, renames or deletes a file");
  });

  it("has no link to a command that the client lacks", () => {
    const hover = { contents: { kind: "markdown", value: "[Locate](command:ebuild.locate?1) [a](file:///a)" } };
    const textDocument = { hover: { contentFormat: ["markdown" as const] } };
    expect(adapt({ textDocument }, "hover", hover)).toHaveProperty("contents.value", "Locate [a](file:///a)");
    expect(adapt({ textDocument, experimental: { clientCommands: ["ebuild.locate"] } }, "hover", hover)).toEqual(hover);
  });
});

describe("a client that claims almost nothing", () => {
  const TEXT = 'EAPI=8\nSLOT=0\nRDEPEND=">=dev-libs/a"\nsrc_install() {\n\tlocal x\n\tnewbin a \n}\nsrc_comp';

  async function start(text = TEXT) {
    const root = temporaryFolder({ "metadata/layout.conf": "masters =\n", "profiles/repo_name": "test\n" });
    const path = `${root}/app-misc/vase/vase-1.ebuild`;
    const client = await startServer(root, { baseCapabilities: { workspace: { applyEdit: true } } });
    const diagnostics = client.nextDiagnostics(path);
    client.setText(path, text);
    return { client, path, diagnostics: await diagnostics };
  }

  it("gets plain text, flat symbols and labels as strings", async () => {
    const { client, path, diagnostics } = await start();
    expect(diagnostics.length).toBeGreaterThan(0);
    expect(diagnostics.filter(({ codeDescription }) => codeDescription)).toEqual([]);

    const { items } = await client.ask<lsp.CompletionList>("completion", path, at(7, 8));
    expect(items.find(({ label }) => label.startsWith("src_compile"))?.textEdit?.newText).toMatch(/^src_compile[^$]*$/);
    expect(items.filter((item) => item.insertTextFormat === 2 || item.command || item.labelDetails)).toEqual([]);

    const { contents } = await client.ask<lsp.Hover>("hover", path, at(5, 2));
    expect(contents).toEqual({ kind: "plaintext", value: expect.stringMatching(/^newbin [^`]+$/) });

    const { signatures } = await client.ask<lsp.SignatureHelp>("signatureHelp", path, at(5, 10));
    expect(signatures[0]!.label).toBe(`newbin ${signatures[0]!.parameters!.map(({ label }) => label).join(" ")}`);
    expect(signatures[0]!.documentation).toBeTypeOf("string");

    const symbols = await client.ask<lsp.SymbolInformation[]>("documentSymbol", path);
    expect(symbols.find(({ name }) => name === "src_install")?.location.range.start).toEqual(at(3, 0));
  });

  it("gets fixes as commands, which apply their edit", async () => {
    const { client, path } = await start("EAPI=8\nSLOT=0 \n");
    const applied: lsp.WorkspaceEdit[] = [];
    client.connection.onRequest("workspace/applyEdit", ({ edit }) => (applied.push(edit), { applied: true }));
    const range = { start: at(1, 6), end: at(1, 7) };
    const [fix] = await client.ask<lsp.Command[]>("codeAction", path, undefined, {
      range,
      context: { diagnostics: [] },
    });
    await client.connection.sendRequest("workspace/executeCommand", fix);
    expect(applied.flatMap(({ changes }) => Object.values(changes!))).toEqual([[{ range, newText: "" }]]);
  });
});
