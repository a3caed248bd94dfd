import { expect, test } from "vitest";
import { metadataOf } from "../../server/src/analysis/metadata";
import { keepResultsOnDisk, savedResult } from "../../server/src/analysis/saved-results";
import { sourceFromText } from "../../server/src/base/source-file";
import { createWorkspace } from "../../server/src/repository/workspace";
import { memoryHost } from "../support/memory-host";

const EBUILD = "/repo/dev-libs/a/a-1.ebuild";

function setUp() {
  const host = memoryHost({
    "/master/profiles/repo_name": "base\n",
    "/master/metadata/layout.conf": "masters =\n",
    "/master/eclass/outer.eclass": "inherit inner\n",
    "/master/eclass/inner.eclass": "IUSE=one\n",
    "/repo/profiles/repo_name": "own\n",
    "/repo/metadata/layout.conf": "masters = base\n",
    "/repo/eclass/other.eclass": "\n",
    [EBUILD]: "EAPI=8\ninherit outer\nSLOT=0\n",
  });
  function start(buildId = "1") {
    const workspace = createWorkspace(host, { forcedMasters: ["/master"] });
    keepResultsOnDisk(workspace, buildId);
    return workspace;
  }
  function isSaved(workspace = start()): boolean {
    const evaluated = { ...metadataOf(createWorkspace(host), EBUILD)!, failure: "evaluated" };
    const eclasses = ["outer", "inner"].map((name) => workspace.repositoryOf(EBUILD)!.eclass(name)?.source);
    const kind = {
      folder: "metadata",
      compute: () => evaluated,
      sourcesOf: (result: unknown) => (result === evaluated ? undefined : eclasses),
    };
    return savedResult(workspace, workspace.readSource(EBUILD)!, kind) !== evaluated;
  }
  const folder = `${host.cacheDirectory}/metadata`;
  return {
    host,
    start,
    isSaved,
    flags: (workspace = start()) => metadataOf(workspace, EBUILD)?.values.IUSE,
    write: (path: string, text: string) => host.files.write(path, Buffer.from(text)),
    savedPath: () => `${folder}/${host.files.list(folder)[0]?.name}`,
  };
}

test("a later run of the same build reads what an earlier one evaluated", () => {
  const { start, flags, isSaved } = setUp();
  expect([isSaved(), flags(), isSaved(), flags(), isSaved(start("2"))]).toEqual([false, "one", true, "one", false]);
});

test.each([
  ["the ebuild", EBUILD, "EAPI=8\nIUSE=two\n"],
  ["an eclass that it has through another", "/master/eclass/inner.eclass", "IUSE=two\n"],
  ["a new eclass that hides the master's", "/repo/eclass/inner.eclass", "IUSE=two\n"],
])("a change to %s counts, saved or not", (_, path, text) => {
  const { start, flags, write, host } = setUp();
  flags();
  if (host.files.stat(path)) {
    const editing = start();
    editing.setOpenDocument(sourceFromText(path, text));
    expect([flags(editing), flags()]).toEqual(["two", "one"]);
  }
  write(path, text);
  expect(flags()).toBe("two");
});

test("an eclass that was missing counts once it is there", () => {
  const { flags, write } = setUp();
  write(EBUILD, "EAPI=8\ninherit outer later\n");
  flags();
  write("/repo/eclass/later.eclass", "IUSE=two\n");
  expect(flags()).toBe("one two");
});

test.each<[string, (text: string) => string]>([
  ["changed", (text) => text.replace('"one"', '"two"')],
  ["cut short", (text) => text.slice(0, -5)],
  ["of another shape", (text) => `${text.slice(0, 64)}null`],
])("a file that is %s is replaced", (_, damage) => {
  const { flags, write, host, savedPath, isSaved } = setUp();
  flags();
  write(savedPath(), damage(Buffer.from(host.files.read(savedPath())!).toString()));
  expect([isSaved(), flags(), isSaved()]).toEqual([false, "one", true]);
});
