import { createHash } from "node:crypto";
import { describe, expect, it, vi } from "vitest";
import { metadataOf } from "../../server/src/analysis/metadata";
import { sourceFromText } from "../../server/src/base/source-file";
import { changeDisk, ebuild, quietJob, repositoryAt, workspaceOf } from "./support";

const EBUILD = "/mine/app-misc/a/a-1.ebuild";
const ECLASS = "/base/eclass/tool.eclass";
const CACHE = "/mine/metadata/md5-cache/app-misc/a-1";
const md5 = (text: string) => createHash("md5").update(text).digest("hex");

function setUp() {
  const files = { [EBUILD]: ebuild("inherit tool"), [ECLASS]: "DESCRIPTION=saved" };
  const workspace = workspaceOf({ ...repositoryAt("/mine", "base"), ...repositoryAt("/base"), ...files });
  const cache = () =>
    changeDisk(workspace, {
      [CACHE]: `DESCRIPTION=cached\n_eclasses_=tool\t${md5(files[ECLASS])}\n_md5_=${md5(files[EBUILD])}\n`,
    });
  const description = () => metadataOf(workspace, EBUILD)?.values.DESCRIPTION;
  const repository = () => workspace.repositoryOf(EBUILD)!;
  const versions = (category = "app-misc") =>
    repository()
      .ebuildsOf(category, "a")
      .map(({ version }) => version.text);
  return { workspace, cache, description, repository, versions };
}

describe("md5-cache", () => {
  it.each<[string, Record<string, string | undefined>, string]>([
    ["is used when it is valid", {}, "cached"],
    ["is not used for a changed ebuild", { [EBUILD]: ebuild("inherit tool\n") }, "saved"],
    ["is not used for a changed eclass", { [ECLASS]: "DESCRIPTION=new" }, "new"],
    ["is not used when the eclass is overridden", { "/mine/eclass/tool.eclass": "DESCRIPTION=own" }, "own"],
    ["is not used when the eclass is gone", { [ECLASS]: undefined }, ""],
    ["is not used when it is cut off", { [CACHE]: "DESCRIPTION=cached\n_ecl" }, "saved"],
  ])("%s", (_, changes, expected) => {
    const { workspace, cache, description } = setUp();
    cache();
    expect(description()).toBe("cached");
    changeDisk(workspace, changes);
    expect(description()).toBe(expected);
  });

  it.each([EBUILD, ECLASS])("is not used while %s has unsaved edits", (path) => {
    const { workspace, cache, description } = setUp();
    cache();
    workspace.setOpenDocument(sourceFromText(path, "DESCRIPTION=unsaved"));
    expect(description()).toBe("unsaved");
    workspace.closeDocument(path);
    expect(description()).toBe("cached");
  });
});

describe("a change", () => {
  it("to an open eclass is followed, and parses only that eclass again", () => {
    const { workspace, repository, description } = setUp();
    changeDisk(workspace, { "/base/eclass/other.eclass": "" });
    const other = repository().eclass("other");
    expect(description()).toBe("saved");
    workspace.setOpenDocument(sourceFromText(ECLASS, "DESCRIPTION=typed"));
    expect(description()).toBe("typed");
    expect(repository().eclass("other")).toBe(other);
  });

  it("to a package's files keeps all else", () => {
    const { workspace, repository, versions } = setUp();
    const [before, { generation }] = [repository(), workspace];
    expect(versions()).toEqual(["1"]);
    changeDisk(workspace, {
      "/mine/app-misc/a/a-2.ebuild": "",
      "/mine/app-misc/a/b-3.ebuild": "",
      [EBUILD]: undefined,
    });
    expect(versions()).toEqual(["2"]);
    expect(repository()).toBe(before);
    expect(workspace.generation).toBe(generation);
  });

  it("is seen when only the new file, or only the replaced folder, is reported", () => {
    const { workspace, versions } = setUp();
    expect([versions(), versions("dev-libs")]).toEqual([["1"], []]);
    changeDisk(workspace, { "/mine/dev-libs/a/a-5.ebuild": "" });
    changeDisk(workspace, { [EBUILD]: undefined, "/mine/app-misc/a/a-7.ebuild": "" }, ["/mine/app-misc"]);
    expect([versions(), versions("dev-libs")]).toEqual([["7"], ["5"]]);
  });

  it("to licences, profiles or layout.conf is followed", () => {
    const { workspace, repository } = setUp();
    const facts = () => [[...repository().licenses().keys()], [...repository().arches()]].flat();
    expect(facts()).toEqual([]);
    changeDisk(workspace, { "/base/licenses/MIT": "" });
    changeDisk(workspace, { "/base/profiles/arch.list": "amd64" });
    expect(facts()).toEqual(["MIT", "amd64"]);
    changeDisk(workspace, { "/mine/metadata/layout.conf": "masters =" });
    expect(facts()).toEqual([]);
  });

  it("to an unsaved .ebuildkit.jsonc is followed", () => {
    const { workspace, repository } = setUp();
    expect(repository().dialect.name).toBe("gentoo");
    workspace.setOpenDocument(sourceFromText("/mine/.ebuildkit.jsonc", '{ "dialect": "funtoo" }'));
    expect(repository().dialect.name).toBe("funtoo");
  });

  it("of branch, with thousands of files, is taken in without a look at each", () => {
    const { workspace, repository, description } = setUp();
    expect([description(), repository().packagesIn("app-misc")]).toEqual(["saved", ["a"]]);
    const added = Array.from({ length: 3000 }, (_, index) => [`/mine/app-misc/p${index}/p${index}-1.ebuild`, ""]);
    const stat = vi.spyOn(workspace.host.files, "stat");
    changeDisk(workspace, { ...Object.fromEntries(added), [ECLASS]: "DESCRIPTION=switched" });
    expect(stat.mock.calls.length).toBeLessThan(20);
    expect([description(), repository().packagesIn("app-misc").length]).toEqual(["switched", 3001]);
  });
});

describe("the index", () => {
  it("reads ahead, so that completion needs no disk", async () => {
    const { workspace, repository } = setUp();
    const known = repository();
    await workspace.index(quietJob);
    const spies = (["list", "read"] as const).map((name) => vi.spyOn(workspace.host.files, name));
    expect([known.packagesIn("app-misc"), known.eclass("tool")?.docs.functions.size]).toEqual([["a"], 0]);
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });

  it("stops when it is cancelled", async () => {
    const { workspace, repository } = setUp();
    repository();
    await expect(workspace.index({ ...quietJob, signal: AbortSignal.abort() })).rejects.toThrow("aborted");
  });

  it("passes over files that cannot be read", async () => {
    const { workspace, repository } = setUp();
    const known = repository();
    expect(known.masters).toHaveLength(1);
    workspace.host.files.read = () => undefined;
    await workspace.index(quietJob);
    expect([known.eclass("tool"), metadataOf(workspace, EBUILD)]).toEqual([undefined, undefined]);
  });
});
