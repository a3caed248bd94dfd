import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as vscode from "vscode";
import { createRepository, openFile, rangeOf, readText, run } from "../support";

const { extensionPath } = vscode.extensions.getExtension("ebuildkit.ebuildkit")!;
const namesIn = (file: string) => Object.keys(JSON.parse(readText(extensionPath, "snippets", file)));

const EBUILD = "app-misc/widget/widget-1.0.ebuild";
const ECLASS = "eclass/my-tool.eclass";
const XML = "app-misc/widget/metadata.xml";
const HERE = "@HERE@";
const PLAIN_EBUILD = 'EAPI=8\nDESCRIPTION="A widget"\nHOMEPAGE="https://example.org/"\nLICENSE="MIT"\nSLOT="0"\n';

const ECLASSES = {
  "distutils-r1": "distutils_enable_tests() { :; }",
  pypi: "",
  cargo: 'CARGO_CRATE_URIS="https://example.org/libc.crate"',
  "go-module": "ego() { :; }",
  cmake: "cmake_src_configure() { :; }",
  meson: "meson_src_configure() { :; }\nmeson_use() { :; }",
  "git-r3": 'PROPERTIES="live"',
};
const REPOSITORY = {
  "profiles/categories": "app-misc\n",
  "profiles/arch.list": "amd64\n",
  "profiles/use.desc": "test - Run the tests\n",
  "licenses/MIT": "",
  "licenses/Apache-2.0": "",
  [EBUILD]: PLAIN_EBUILD,
  ...Object.fromEntries(Object.entries(ECLASSES).map(([name, text]) => [`eclass/${name}.eclass`, `${text}\n`])),
};

/** Inserts each snippet with VS Code's own engine, at the next mark of `text`. The file must then have no error. */
async function expand(path: string, names: string[], text = HERE) {
  const root = createRepository({ ...REPOSITORY, [path]: text });
  const editor = await openFile(root, path);
  for (const name of names) {
    const { start, end } = rangeOf(editor.document, HERE);
    editor.selection = new vscode.Selection(start, end);
    await run("editor.action.insertSnippet", { name });
    await run("leaveSnippet");
  }
  await editor.document.save();
  const expanded = readText(root, path);
  assert(!expanded.includes(HERE), expanded);

  const args = [join(extensionPath, "dist/cli.js"), "check", "--format", "json", join(root, path)];
  const check = spawnSync(process.execPath, args, { encoding: "utf8", env: { ELECTRON_RUN_AS_NODE: "1" } });
  assert([0, 1].includes(check.status!), check.stderr);
  const findings = check.stdout.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  // A new package has no Manifest yet.
  const errors = findings.filter(({ severity, code }) => severity === "error" && code !== "MissingManifest");
  assert.deepEqual(errors, [], expanded + JSON.stringify(errors));
  return expanded;
}

describe("the snippet", () => {
  for (const name of namesIn("ebuild.json")) {
    it(`${name} gives a valid ebuild`, async () => {
      const text = await expand(EBUILD, [name]);
      assert.match(text, new RegExp(`^# Copyright ${new Date().getFullYear()} `));
      assert.match(text, /\$\{PV\}|pypi\.org\/project\/widget\//);
    });
  }

  it("of each phase defines that phase", async () => {
    const phases = namesIn("phases.json");
    const text = await expand(EBUILD, phases, PLAIN_EBUILD + `\n${HERE}\n`.repeat(phases.length));
    assert.deepEqual(text.match(/^\w+(?=\(\) \{\n\t)/gm), phases);
    assert.match(text, /Download \$\{P\}\.tar\.gz from \$\{HOMEPAGE\}/);
  });

  it("for an eclass is named after the file, and takes the other eclass snippets", async () => {
    const [skeleton, ...parts] = namesIn("eclass.json");
    const text = await expand(ECLASS, [skeleton]);
    assert.match(text, /@ECLASS: my-tool\.eclass[^]*\$\{_MY_TOOL_ECLASS\}[^]*^my-tool_src_configure\(\)/m);
    assert.match(await expand(ECLASS, parts, text + `\n${HERE}\n`.repeat(parts.length)), /: "\$\{NAME:=value\}"/);
  });

  it("for metadata.xml gives a valid file, and so do its parts", async () => {
    const [whole, category, ...parts] = namesIn("metadata-xml.json");
    assert.match(await expand("app-misc/metadata.xml", [category]), /<\/catmetadata>\n$/);
    const text = await expand(XML, [whole]);
    const emptied = text.replace(/[ \t]+<maintainer[^]*<\/upstream>\n/, `\t${HERE}\n`.repeat(parts.length));
    assert.match(await expand(XML, parts, emptied), /<\/maintainer>\s+<use>[^]*<remote-id type="github">/);
  });
});
