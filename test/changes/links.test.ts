import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import type { CodeAction } from "vscode-languageserver-protocol";
import { linkProblemAt, linkProblemOf } from "../../server/src/changes/links";
import { nodeFiles } from "../../server/src/host/node-files";
import { script } from "../support/autogens";
import { runCli, temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/findings";
import { serve } from "../support/loopback";
import { startServer } from "../support/lsp";
import type { Files } from "../support/memory-host";
import { filesUnder, indexPages, PYTHON_MASTER } from "../support/python-index";

const UNTIDY = CLEAN_EBUILD.replace('SLOT="0"', 'SLOT="0" ');
const OTHER = "app-misc/other/other-1.ebuild";
const OUTSIDE = {
  "file.ebuild": UNTIDY,
  Manifest: "DIST gone.tar.gz 1 BLAKE2B 00 SHA512 00\n",
  "other/other-1.ebuild": UNTIDY,
  "repository/profiles/repo_name": "elsewhere\n",
};

/** The checkout `repo`, beside the folder `outside`. `links` lead from the one to a path below their common parent. */
function checkoutWith(links: Record<string, string>, files: Files = {}) {
  const top = temporaryFolder({
    ...filesUnder("repo", { ...CLEAN_REPOSITORY, ...files }),
    ...filesUnder("outside", OUTSIDE),
    ...filesUnder("master", PYTHON_MASTER),
  });
  const root = join(top, "repo");
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(join(top, target), join(root, path));
  }
  const read = (path: string) => readFileSync(join(top, path), "utf8");
  const outside = () =>
    Object.fromEntries(
      readdirSync(join(top, "outside"), { recursive: true, encoding: "utf8" })
        .filter((path) => statSync(join(top, "outside", path)).isFile())
        .map((path) => [path, read(`outside/${path}`)]),
    );
  return { top, root, read, outside };
}

it.for([
  ["outside/file.ebuild", "link", "which is not part of"],
  ["outside", "link/new/file", "which is not part of"],
  ["outside/repository", "link/a/b/b-1.ebuild", "which is not part of"],
  ["repo/.git/config", "link", "which is not part of"],
  ["outside/missing", "link", "broken symbolic link"],
  ["repo/link", "link/file", "broken symbolic link"],
] as const)("a link to %s forbids writing %s", ([target, path, problem]) => {
  const { root } = checkoutWith({ link: target }, { ".git/config": "" });
  expect(linkProblemAt(nodeFiles, `${root}/${path}`, [])).toMatch(new RegExp(`/repo/link .*${problem}`));
});

it("allows links within the checkout, above it and to an open folder, and removing any link", () => {
  const { top, root } = checkoutWith({ inner: "repo/app-misc", outer: "outside", "../alias": "repo" });
  expect([
    linkProblemAt(nodeFiles, `${root}/inner/new/file`, []),
    linkProblemAt(nodeFiles, `${top}/alias/inner/file`, []),
    linkProblemAt(nodeFiles, `${root}/outer/file`, [root, `${top}/outside`]),
    linkProblemOf(nodeFiles, { kind: "delete", path: `${root}/outer` }, []),
  ]).toEqual([undefined, undefined, undefined, undefined]);
  expect(linkProblemOf(nodeFiles, { kind: "delete", path: `${root}/outer/Manifest` }, [])).toContain("not part of");
});

it("--fix writes through no link under a staging name", async () => {
  const names = [`${WIDGET_EBUILD}.ebuildkit-fix`, "app-misc/widget/.widget-1.0.ebuild.ebuildkit-new"];
  const links = Object.fromEntries(names.map((name) => [name, "outside/file.ebuild"]));
  const { root, read, outside } = checkoutWith(links, { [WIDGET_EBUILD]: UNTIDY });
  await runCli(root, ["check", "--fix"]);
  expect([read(`repo/${WIDGET_EBUILD}`), outside()]).toEqual([CLEAN_EBUILD, OUTSIDE]);
});

it.for([["check", "--fix"], ["format"]])("%s leaves what is linked, and mends the rest", async (command) => {
  const links = { "app-misc/widget/widget-2.ebuild": "outside/file.ebuild", "app-misc/other": "outside/other" };
  const { root, read, outside } = checkoutWith(links, { [WIDGET_EBUILD]: UNTIDY });
  const { status, stderr } = await runCli(root, [...command, "."]);
  for (const link of Object.keys(links)) expect(stderr).toContain(`${link} leads to`);
  expect([status, read(`repo/${WIDGET_EBUILD}`), outside()]).toEqual([1, CLEAN_EBUILD, OUTSIDE]);
});

it.for<[string, Record<string, string>]>([
  ["bump app-misc/other 2 --rename", { "app-misc/other": "outside/other" }],
  ["manifest app-misc/widget", { "app-misc/widget/Manifest": "outside/Manifest" }],
  ["pypi widget --master ../master --index-url URL", { "dev-python": "outside" }],
  ["autogen dev-libs", { "app-misc/tool": "outside" }],
  ["new eclass kiln", { eclass: "outside" }],
])("%s refuses to write outside", async ([command, links]) => {
  const server = await serve(await indexPages([{}]));
  const { root, outside } = checkoutWith(links, {
    "metadata/layout.conf": "masters =\nthin-manifests = false\n",
    "dev-libs/tool/autogen.py": script(
      'hub.pkgtools.ebuild.BreezyBuild(**{**pkginfo, "cat": "app-misc"}, version="1").push()',
    ),
    "dev-libs/tool/templates/tool.tmpl": "# one",
  });
  const { status, stderr } = await runCli(root, command.replace("URL", server.url).split(" "));
  expect(stderr).toContain(`${Object.keys(links)[0]} leads to`);
  expect([status, outside()]).toEqual([1, OUTSIDE]);
});

it("a quick fix that would create a file outside is refused, with the reason", async () => {
  const { root, outside } = checkoutWith(
    { "app-misc/other": "outside/other" },
    { "../outside/other/other-2.ebuild": `${CLEAN_EBUILD}IUSE="glaze"\n`, "profiles/use.desc": "doc - Manuals\n" },
  );
  const before = outside();
  const client = await startServer(root);
  const actions = await client.ask<CodeAction[]>("codeAction", `${root}/${OTHER.replace("-1", "-2")}`, undefined, {
    range: { start: { line: 11, character: 0 }, end: { line: 11, character: 99 } },
    context: { diagnostics: [] },
  });
  const { edit, command } = actions.find(({ title }) => title.startsWith("Create metadata.xml"))!;
  expect(edit).toBeUndefined();
  await expect(client.connection.sendRequest("workspace/executeCommand", command)).rejects.toThrow("other leads to");
  expect(outside()).toEqual(before);
});

it.for(["widget", "zebra"])("--fix restores the first file when it cannot write one of %s", async (name) => {
  const { root, read } = checkoutWith(
    {},
    {
      [WIDGET_EBUILD]: UNTIDY,
      [`app-misc/${name}/${name}-2.ebuild`]: UNTIDY,
      [`app-misc/${name}/.${name}-2.ebuild.ebuildkit-new/mine`]: "in the way",
    },
  );
  const { status, stdout, stderr } = await runCli(root, ["check", "--fix"]);
  expect(stderr).toMatch(/Cannot write .*-2.ebuild: .* Nothing was changed/);
  expect([status, stdout, read(`repo/${WIDGET_EBUILD}`)]).toEqual([1, "", UNTIDY]);
});
