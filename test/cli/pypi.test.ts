import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { OVERLAY, remoteId } from "../upstream/pypi/support";
import { runCli, temporaryFolder } from "../support/cli";
import { serve } from "../support/loopback";
import { filesUnder, indexPages, PYTHON_MASTER } from "../support/python-index";

const EBUILD = "o/dev-python/widget/widget-1.0.ebuild";

async function setUp(files = {}) {
  const server = await serve(await indexPages([{ requires: ["cog"] }, { name: "cog", fileName: "cog-1.0.zip" }]));
  const root = temporaryFolder({ ...filesUnder("m", PYTHON_MASTER), ...filesUnder("o", OVERLAY), ...files });
  const run = (...args: string[]) =>
    runCli(root, [...args, "--overlay", "o", "--master", "m", "--index-url", server.url], {
      GIT_AUTHOR_EMAIL: "maintainer@example.org",
    });
  return {
    root,
    server,
    run,
    read: (path: string) => readFileSync(join(root, path), "utf8"),
    list: (path: string) => readdirSync(join(root, path)),
  };
}

it("prints with --pretend, writes without, and replaces only with --overwrite", async () => {
  const { root, run, read, list } = await setUp();
  expect((await run("pypi", "widget", "--pretend")).stdout).toContain(`would create ${EBUILD}\n# Copyright`);
  expect(list("o")).toEqual(["metadata", "profiles"]);
  expect(await run("pypi", "widget")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining(`created ${EBUILD}\n`),
  });
  expect(list("o/dev-python")).toEqual(["cog", "widget"]);
  writeFileSync(join(root, EBUILD), "mine");
  expect(await run("pypi", "widget")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs --overwrite"),
  });
  expect(read(EBUILD)).toBe("mine");
  expect((await run("pypi", "widget", "--overwrite")).stdout).toBe(`updated ${EBUILD}\n`);
});

it("tracks a project with its flags, and syncs it", async () => {
  const { server, run, read, list } = await setUp();
  await run("pypi", "widget", "--no-deps", "--track", "--keywords", "~x86 ~arm");
  expect(list("o/dev-python")).toEqual(["widget"]);
  expect(await run("sync")).toEqual({ status: 0, stdout: "", stderr: "Everything is up to date.\n" });
  Object.assign(server.routes, await indexPages([{ version: "2" }]));
  await run("sync");
  expect(read("o/dev-python/widget/widget-2.ebuild")).toContain('KEYWORDS="~x86 ~arm"');
});

it("reads a source tree without running it", async () => {
  const { run, list } = await setUp({ "src/setup.py": "open('ran', 'w')\nsetup(name='gizmo', version='3')" });
  expect((await run("pypi", "./src")).stdout).toContain("gizmo-3.ebuild");
  expect([list("."), list("src")]).toEqual([["m", "o", "src"], ["setup.py"]]);
});

it("leaves nothing behind when a file cannot be written", async () => {
  const { run, list } = await setUp({ "o/dev-python/cog": "not a folder" });
  expect(await run("pypi", "widget")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Cannot write .* Nothing was changed/),
  });
  expect(list("o/dev-python")).toEqual(["cog"]);
});

it("bumps to the newest final release, and tells how the requirements changed", async () => {
  const releases = [{ requires: ["cog"] }, { version: "2.0", requires: ["cog>=2"] }, { version: "3.0b1" }];
  const server = await serve(await indexPages(releases));
  const root = temporaryFolder({
    ...filesUnder("o", OVERLAY),
    "o/.ebuildkit.jsonc": JSON.stringify({ pypi: { indexUrl: server.url } }),
    [EBUILD]: "EAPI=8\nSLOT=0\n",
    "o/dev-python/widget/metadata.xml": remoteId("widget"),
  });
  const bump = () => runCli(root, ["bump", "o/dev-python/widget", "--newest"]);
  expect(await bump()).toMatchObject({
    status: 0,
    stdout: "created o/dev-python/widget/widget-2.0.ebuild\n",
    stderr: expect.stringContaining("Upstream changed the requirement cog from cog to cog>=2"),
  });
  expect(await bump()).toMatchObject({ status: 1, stderr: expect.stringContaining("no newer final release") });
});
