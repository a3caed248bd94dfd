import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { CodeAction } from "vscode-languageserver-protocol";
import { runCli, temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, expectFix, reportsIn, WIDGET_EBUILD, workspaceOf } from "../support/findings";
import { startServer } from "../support/lsp";

const LAST_LINE = { start: { line: 11, character: 0 }, end: { line: 11, character: 99 } };
const FETCHING = 'SRC_URI="https://example.org/widget-1.0.tar.gz"';

const repositoryWith = (line: string) => ({
  ...CLEAN_REPOSITORY,
  ".ebuildkit.jsonc": '{ "rules": { "VariableOrderWrong": "off", "StaticSrcUri": "off" } }',
  [WIDGET_EBUILD]: `${CLEAN_EBUILD}${line}\n`,
});

async function fixesOn(line: string, code: string, files = {}) {
  const [report] = await reportsIn(workspaceOf("", { files: { ...repositoryWith(line), ...files } }), [code]);
  return report!.fixes();
}

test("a missing Manifest entry is mended by the editor's command, which --fix leaves alone", async () => {
  expect(await fixesOn(FETCHING, "MissingManifest")).toMatchObject([
    { title: "Update Manifest", command: { id: "ebuild.updateManifest" } },
  ]);
  const root = temporaryFolder(repositoryWith(FETCHING));
  expect((await runCli(root, ["check", "--fix"])).stdout).toContain("MissingManifest");
  expect(existsSync(`${root}/app-misc/widget/Manifest`)).toBe(false);
});

test("a finding without a fix is explained before it can be ignored", async () => {
  const root = temporaryFolder(repositoryWith('RDEPEND="dev-libs/nowhere"'));
  const client = await startServer(root);
  const actions = await client.ask<CodeAction[]>("codeAction", `${root}/${WIDGET_EBUILD}`, undefined, {
    range: LAST_LINE,
    context: { diagnostics: [] },
  });
  expect(actions.map(({ title }) => title).slice(0, 2)).toEqual([
    "Explain NonexistentDeps",
    "Ignore NonexistentDeps here",
  ]);
  const shown = new Promise<{ message: string }>((done) =>
    client.connection.onNotification("window/showMessage", done),
  );
  await client.connection.sendRequest("workspace/executeCommand", actions[0]!.command);
  expect((await shown).message).toContain("No ebuild in the repository or its masters matches");
});

test.for([
  ['RDEPEND="dev-python/cog[doc]"', "cog"],
  ['NAME=cog\nRDEPEND="dev-python/${NAME}"', "cog"],
  ['RDEPEND=">=dev-python/gear-2"', "gear"],
  ['RDEPEND="<dev-python/gear-1"', undefined],
  ['RDEPEND="dev-libs/cog"', undefined],
] as const)("%s can generate %s from PyPI", async ([line, name]) => {
  const fixes = await fixesOn(line, "NonexistentDeps", { "dev-python/gear/gear-1.ebuild": CLEAN_EBUILD });
  expect(fixes.flatMap(({ command }) => command ?? [])).toEqual(
    name ? [{ id: "ebuild.generateFromPypi", arguments: [{ overlay: "/repo", name }] }] : [],
  );
});

test("a missing Emacs package can be generated from ELPA", async () => {
  const fixes = await fixesOn('RDEPEND="app-emacs/cog"', "NonexistentDeps");
  expect(fixes.flatMap(({ command }) => command ?? [])).toEqual([
    { id: "ebuild.generateFromElpa", arguments: [{ overlay: "/repo", name: "cog" }] },
  ]);
});

test.for([
  ["Replaced by dev-libs/new.", "dev-libs/old", ">=dev-libs/old-2:3=[ssl]", ["dev-libs/new:="]],
  [
    "Unlike dev-libs/other it is dead. Please migrate to\n# dev-libs/new",
    "dev-libs/old",
    "dev-libs/old",
    ["dev-libs/new"],
  ],
  ["Please depend on virtual/old, or ask dev-libs/new.", "dev-libs/old", ">=dev-libs/old-2:=", [">=virtual/old-2:="]],
  ["Merged into >=dev-libs/new-4.1", "dev-libs/old", "=dev-libs/old-2*", [">=dev-libs/new-4.1"]],
  ["Superseded by dev-libs/old:3.", "dev-libs/old:2", "dev-libs/old:2", ["dev-libs/old:3"]],
  ["One provider (dev-libs/new) is left. Name it instead.", "dev-libs/old", "dev-libs/old", ["dev-libs/new"]],
  ["Needed only by dev-libs/new.", "dev-libs/old", "dev-libs/old", []],
  ["Do not use dev-libs/new instead.", "dev-libs/old", "dev-libs/old", []],
  ["Ask upstream to use dev-libs/new.", "dev-libs/old", "dev-libs/old", []],
  ["Use and/or read https://example.org/dev-libs/new instead.", "dev-libs/old", "dev-libs/old", []],
] as const)("the successors in %j", async ([comment, entry, dependency, expected]) => {
  const files = { "profiles/package.deprecated": `# ${comment}\n${entry}\n` };
  const fixes = await fixesOn(`RDEPEND="${dependency}"`, "DeprecatedDep", files);
  expect(fixes.map(({ edits }) => edits[0]!.text)).toEqual(expected);
});

test("a successor keeps the USE dependencies", () =>
  expectFix("DeprecatedDep", 'EAPI=8\nRDEPEND="=dev-libs/old-2*[ssl]"', 'EAPI=8\nRDEPEND="dev-libs/new[ssl]"', {
    files: { "profiles/package.deprecated": "# Use dev-libs/new.\ndev-libs/old\n" },
    isSafe: false,
  }));

test("an undescribed flag says that metadata.xml is missing, and its fix creates the file", async () => {
  const files = { "profiles/use.desc": "doc - Documents\n" };
  const ebuild = 'EAPI=8\nIUSE="glaze"';
  const [report] = await reportsIn(workspaceOf(ebuild, { files }), ["UnknownUseFlags"]);
  expect(report!.message).toContain("the package has no metadata.xml");
  const workspace = await expectFix("UnknownUseFlags", ebuild, ebuild, { files });
  expect(workspace.readSource("/repo/app-misc/widget/metadata.xml")!.text).toContain('<flag name="glaze">');
  expect(await reportsIn(workspace, ["UnknownUseFlags", "PkgInvalidXml", "PkgBadlyFormedXml"])).toEqual([]);
});

test("a file in Shift JIS is converted while the editor shows it as broken UTF-8", async () => {
  const file = "app-misc/widget/autogen.yaml";
  const bytes = Buffer.from("# \x93\xfa\x96\x7b\x8c\xea\nrule:\n  packages: []\n", "latin1");
  const root = temporaryFolder({ ...CLEAN_REPOSITORY, [file]: bytes });
  const client = await startServer(root);
  client.setText(`${root}/${file}`, bytes.toString("utf8"), "yaml");
  const [action] = await client.ask<CodeAction[]>("codeAction", `${root}/${file}`, undefined, {
    range: { start: { line: 0, character: 2 }, end: { line: 0, character: 2 } },
    context: { diagnostics: [] },
  });
  await client.connection.sendRequest("workspace/executeCommand", action!.command);
  expect(readFileSync(`${root}/${file}`, "utf8")).toBe("# 日本語\nrule:\n  packages: []\n");
});
