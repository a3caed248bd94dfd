import assert from "node:assert/strict";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { OPENINGS, opensList } from "../../../scripts/typing/opening";
import { retype } from "../../../scripts/typing/retype";
import { KINDS, sampleLines, type Kind } from "../../../scripts/typing/sample";
import { EBUILD, keyboard, overlay } from "./support";

const LINES_OF_EACH_KIND = 5;
const TEMPLATE = "app-misc/candle/templates/candle.tmpl";
const AUTOGEN = "app-misc/candle/autogen.yaml";
const XML = "app-misc/lantern/metadata.xml";
const GLOBAL = "EAPI=8\n‸\n";
const IN_PHASE = "EAPI=8\nsrc_test() {\n\t‸\n}\n";

async function assertRetyped(path: string, marked: string, text: string) {
  const [before = "", after = ""] = marked.split("‸");
  assert.equal((await retype(keyboard(), { path, number: 0, before, text, after })).damage, undefined);
}

async function accept(keys: string, label: string) {
  await keyboard().type(keys);
  await keyboard().pause();
  await keyboard().waitForSuggestion(label);
  await keyboard().press("Tab");
}

function itKeepsFinishedWords() {
  for (const text of ["emake test", "cd src", "local i", "make", "sync", "emake", "cd $S"]) {
    it(`starts a line after ${text}`, () => assertRetyped(EBUILD, IN_PHASE, text));
  }
  for (const text of ['DESCRIPTION="Bindings for Python', "inherit forge", 'LICENSE="']) {
    it(`starts a line after ${text}`, () => assertRetyped(EBUILD, GLOBAL, text));
  }
}

describe("Enter", () => {
  itKeepsFinishedWords();
  it("starts a line after a word that only begins like a known one", () => assertRetyped(EBUILD, IN_PHASE, "ema"));
  it("takes no word of the file in autogen.yaml", () =>
    assertRetyped(AUTOGEN, "candles:\n  defaults:\n    ‸\n", "desc: A candle"));
  it("starts a line after a value in autogen.yaml", () =>
    assertRetyped(AUTOGEN, "candles:\n  ‸\n", "generator: github-1"));
  it("takes no word of the file in metadata.xml", () =>
    assertRetyped(XML, "<pkgmetadata>\n<longdescription>\n\t‸\n</longdescription>\n</pkgmetadata>\n", "It is long"));
});

describe("Enter, for those who accept with it,", () => {
  const settings = join(overlay(), ".vscode/settings.json");
  before(async () => {
    mkdirSync(join(overlay(), ".vscode"), { recursive: true });
    writeFileSync(settings, JSON.stringify({ "[ebuild]": { "editor.acceptSuggestionOnEnter": "on" } }));
    await untilEnterAccepts(true);
  });
  after(async () => {
    rmSync(settings);
    await untilEnterAccepts(false);
  });
  async function untilEnterAccepts(accepts: boolean) {
    do {
      await keyboard().show(EBUILD, IN_PHASE);
      await keyboard().type("emak");
      await keyboard().waitForSuggestion("emake");
      await keyboard().press("Enter");
    } while ((await keyboard().read()).includes("emake") !== accepts);
  }
  itKeepsFinishedWords();
});

describe("the example overlay", () => {
  for (const kind of Object.keys(KINDS) as Kind[]) {
    it(`can be retyped: ${kind}`, async () => {
      const lines = sampleLines([overlay()], kind, LINES_OF_EACH_KIND, 1);
      assert.equal(lines.length, LINES_OF_EACH_KIND);
      for (const line of lines) assert.equal((await retype(keyboard(), line)).damage, undefined, line.text);
    });
  }
});

describe("the list opens for", () => {
  for (const [index, { keys }] of OPENINGS.entries()) {
    it(keys, async () => assert(await opensList(keyboard(), EBUILD, index)));
  }
});

describe("brackets and indentation:", () => {
  for (const [path, marked, keys, expected] of [
    [EBUILD, 'RDEPEND="‸"', "ssl? ( openssl", 'RDEPEND="ssl? ( openssl‸ )"'],
    [EBUILD, 'RDEPEND="‸"', "a? ( b? ( c d ) e )", 'RDEPEND="a? ( b? ( c d ) e )‸"'],
    [EBUILD, 'RDEPEND="\n\t‸\n"', "a? (\nb", 'RDEPEND="\n\ta? (\n\t\tb‸\n\t)\n"'],
    [EBUILD, 'RDEPEND="\n\ta? (\n\t\tb\n\t‸\n"', ")", 'RDEPEND="\n\ta? (\n\t\tb\n\t)‸\n"'],
    [EBUILD, "A=‸\n)", "( a )", "A=( a )‸\n)"],
    [TEMPLATE, "‸", "{{ version", "{{ version‸ }}"],
    [TEMPLATE, "‸", "{% if a %}{{ b | c }}{%- endif %}", "{% if a %}{{ b | c }}{%- endif %}‸"],
    [EBUILD, "f() {\n\ttrue\n\t‸\n}", "find .", "f() {\n\ttrue\n\tfind .‸\n}"],
  ]) {
    it(JSON.stringify(keys), async () => {
      await keyboard().show(path, `EAPI=8\n${marked}\n`);
      await keyboard().type(keys);
      assert.equal(await keyboard().read(), `EAPI=8\n${expected}\n`);
    });
  }
});

it("Enter moves a fi under its if", async () => {
  await keyboard().show(EBUILD, IN_PHASE);
  await keyboard().type("if true; then\n:\nfi\n");
  await keyboard().pause();
  assert.equal(await keyboard().read(), IN_PHASE.replace("‸", "if true; then\n\t\t:\n\tfi\n\t‸"));
});

describe("Tab accepts", () => {
  it("inherit, and then an eclass", async () => {
    await keyboard().show(EBUILD, GLOBAL);
    await accept("inhe", "inherit");
    await accept("bu", "burner");
    assert.equal(await keyboard().read(), "EAPI=8\ninherit burner‸\n");
  });

  it("a skeleton in an empty ebuild", async () => {
    await keyboard().show(EBUILD, "‸");
    await accept("ebuild-py", "ebuild-python");
    assert.match(await keyboard().read(), /^# Copyright \d{4} [^]*pypi\.org\/project\/lantern\//);
  });

  it("the skeleton in an empty metadata.xml", async () => {
    await keyboard().show(XML, "‸");
    await accept("<", "pkgmetadata");
    assert.match(await keyboard().read(), /^<\?xml [^]*<maintainer[^]*<\/pkgmetadata>\n$/);
  });
});
