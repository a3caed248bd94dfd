import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { uriOf } from "../../server/src/base/positions";
import * as protocol from "../../server/src/protocol/maintenance";
import { ebuild, repositoryAt } from "../repository/support";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";
import type { Files } from "../support/memory-host";

async function setUp(files: Files) {
  const top = temporaryFolder({
    ...repositoryAt("mine", "base", files),
    ...repositoryAt("base", "", { "profiles/categories": "x-y" }),
  });
  const root = join(top, "mine");
  const client = await startServer(root, { initializationOptions: { settings: { root: top, distdir: "../dist" } } });
  const ask = (type: { method: string }, params: object) => client.connection.sendRequest(type.method, params);
  return { root, client, ask, at: (path: string) => uriOf(join(root, path)) };
}

it("offers the workspace's overlay to write in, even from a master's file", async () => {
  const { ask, at } = await setUp({ "z-z/c/c-1.ebuild": "" });
  expect(await ask(protocol.OVERLAYS, { uri: at("../base/eclass/x.eclass") })).toMatchObject([
    { name: "mine", categories: ["z-z", "x-y"] },
  ]);
});

it("plans a bump whose Manifest cannot be made, with a warning", async () => {
  const { ask, at } = await setUp({ "a-b/c/c-1.ebuild": ebuild("SRC_URI=${P}.zip KEYWORDS=x86") });
  expect(await ask(protocol.BUMP_CHOICES, { uri: at("a-b/c") })).toMatchObject({
    nextRevision: "1-r1",
    hasStableKeywords: true,
  });
  expect(await ask(protocol.BUMP_VERSION, { uri: at("a-b/c"), version: "2", renames: true })).toMatchObject({
    changes: [{ after: expect.stringContaining("~x86") }, {}],
    warnings: [
      expect.stringContaining("The Manifest is not updated. Cannot get c-2.zip"),
      expect.stringContaining("The sources of 2 were not read."),
    ],
  });
});

it("says how to make the Go tarball that a Manifest lacks", async () => {
  const { ask, at } = await setUp({
    "eclass/go-module.eclass": "",
    "a-b/c/c-1.ebuild": ebuild('inherit go-module\nSRC_URI="c-1.tar.gz c-1-deps.tar.xz"'),
    "../dist/c-1.tar.gz": "c",
  });
  await expect(ask(protocol.UPDATE_MANIFEST, { uri: at("a-b/c/c-1.ebuild") })).rejects.toThrow(
    /Cannot get c-1-deps.*Make Go Dependency Tarball/,
  );
});

it("plans the Manifests of a whole category", async () => {
  const { ask, at } = await setUp({
    "a-b/c/c-1.ebuild": ebuild("SRC_URI=f"),
    "a-b/d/d-1.ebuild": ebuild("SRC_URI=g"),
    "../dist/f": "f",
  });
  expect(await ask(protocol.UPDATE_MANIFEST, { uri: at("a-b") })).toMatchObject({
    changes: [{ after: expect.stringMatching(/^DIST f 1 /) }],
    warnings: [expect.stringContaining("Cannot get g")],
  });
});

it("finds packages and dependents after a branch switch of thousands of files", async () => {
  const { root, client, ask } = await setUp({ "a-b/c/c-1.ebuild": ebuild() });
  expect(await ask(protocol.REVERSE_DEPENDENCIES, { atom: "c" })).toEqual({ dependents: [], unknownCount: 0 });
  mkdirSync(join(root, "x-y/new"), { recursive: true });
  const paths = Array.from({ length: 2000 }, (_, index) => join(root, `x-y/new/new-${index}.ebuild`));
  for (const path of paths) writeFileSync(path, ebuild("DEPEND=a-b/c"));
  client.changedOnDisk(paths);
  expect(await ask(protocol.FIND_PACKAGE, { text: ">new-1998" })).toMatchObject({ matches: [{ cpv: "x-y/new-1999" }] });
  expect(await ask(protocol.REVERSE_DEPENDENCIES, { atom: "c" })).toHaveProperty("dependents.length", 2000);
});

it("offers profiles when none is active", async () => {
  const { ask } = await setUp({
    "profiles/profiles.desc": "x86 desktop stable",
    "profiles/desktop/make.defaults": "A=1",
  });
  expect(await ask(protocol.SHOW_PROFILE, {})).toEqual({ choices: [{ name: "mine:desktop", status: "stable" }] });
  expect(await ask(protocol.SHOW_PROFILE, { name: "mine:desktop" })).toHaveProperty(
    "profile.text",
    expect.stringContaining('A="1"'),
  );
});
