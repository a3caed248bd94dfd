import { describe, expect, it } from "vitest";
import type { Settings } from "../../server/src/repository/settings";
import type { Files } from "../support/memory-host";
import { changeDisk, repositoryAt, workspaceOf, workspaceOnDisk } from "./support";

const OVERLAY = repositoryAt("/src/mine", "gentoo");
const gentooAt = (root: string) => repositoryAt(root, "", { "profiles/repo_name": "gentoo\n" });

function mastersOf(files: Files, settings: Partial<Settings> = {}) {
  const repository = workspaceOf({ ...OVERLAY, ...files }, settings).repositoryOf("/src/mine/a/b/b-1.ebuild")!;
  return [...repository.masters.map(({ root }) => root), ...repository.missingMasters.map((name) => `no ${name}`)];
}

describe("a master is found", () => {
  const conf = "[DEFAULT]\nmain-repo = gentoo\n\n[gentoo]\nlocation = /far/tree\n";
  it.each<[string, Files, Partial<Settings>?]>([
    ["by the setting", {}, { masters: ["/far/tree"] }],
    ["by a setting relative to the first folder", {}, { masters: ["../../far/tree"], folders: ["/src/mine"] }],
    ["by a setting that starts at home", {}, { masters: ["~/../../far/tree"] }],
    ["in .ebuildkit.jsonc", { "/src/mine/.ebuildkit.jsonc": '// Ours\n{ "masters": ["../../far/tree",] }' }],
    ["in the file repos.conf", { "/etc/portage/repos.conf": conf }],
    ["in the folder repos.conf", { "/etc/portage/repos.conf/sub/gentoo.conf": conf }],
    ["in Portage's own repos.conf", { "/usr/share/portage/config/repos.conf": conf }],
    ["in a chroot's repos.conf", { "/far/etc/portage/repos.conf": "[gentoo]\nlocation: /tree" }, { root: "/far" }],
    ["in a prefix's repos.conf", { "/far/etc/portage/repos.conf": conf }, { root: "/far" }],
    ["below EPREFIX", { "/far/etc/portage/repos.conf": "[gentoo]\nlocation=%(EPREFIX)s/tree" }, { root: "/far" }],
    ["as another workspace folder", {}, { folders: ["/src/mine", "/far/tree"] }],
    ["inside another workspace folder", {}, { folders: ["/src/mine", "/far"] }],
  ])("%s", (_, files, settings) => {
    expect(mastersOf({ ...gentooAt("/far/tree"), ...files }, settings)).toEqual(["/far/tree"]);
  });

  it.each(["/var/db/repos/gentoo", "/usr/portage", "/src/gentoo"])("at %s", (root) => {
    expect(mastersOf(gentooAt(root))).toEqual([root]);
  });

  it("among Funtoo's kits, which make the overlay Funtoo's", () => {
    const files = { ...repositoryAt("/src/mine", "core-kit"), ...repositoryAt("/var/git/meta-repo/kits/core-kit") };
    expect(mastersOf(files)).toEqual(["/var/git/meta-repo/kits/core-kit"]);
    expect(workspaceOf(files).repositoryOf("/src/mine")?.dialect.name).toBe("funtoo");
  });

  it("by an alias", () => {
    const fork = repositoryAt("/far/fork", "", { "metadata/layout.conf": "masters =\naliases = gentoo\n" });
    expect(mastersOf(fork, { folders: ["/far/fork"] })).toEqual(["/far/fork"]);
  });

  it("under any name, when the user points at it", () => {
    expect(mastersOf(repositoryAt("/far/fork"), { masters: ["/far/fork"] })).toEqual(["/far/fork"]);
    expect(mastersOf(repositoryAt("/far/fork"), { forcedMasters: ["/far/fork"] })).toEqual(["/far/fork"]);
    expect(mastersOf(repositoryAt("/far/fork"), { folders: ["/far/fork"] })).toEqual(["no gentoo"]);
  });

  it("when layout.conf does not mention masters", () => {
    const files = { "/src/mine/metadata/layout.conf": "", ...gentooAt("/var/db/repos/gentoo") };
    expect(mastersOf(files)).toEqual(["/var/db/repos/gentoo"]);
  });
});

describe("the order of masters", () => {
  it("is the setting, .ebuildkit.jsonc, repos.conf, the usual places, the other folders", () => {
    const roots = ["/setting", "/jsonc", "/conf", "/var/db/repos/gentoo", "/folder"];
    const pointers = {
      "/src/mine/.ebuildkit.jsonc": '{ "masters": ["/jsonc"] }',
      "/etc/portage/repos.conf": "[gentoo]\nlocation = /conf",
    };
    for (const [index, root] of roots.entries()) {
      const files = Object.assign({}, pointers, ...roots.slice(index).map(gentooAt));
      expect(mastersOf(files, { masters: ["/setting"], folders: ["/folder"] })).toEqual([root]);
    }
  });

  it("lets a later master, and the repository itself, override an eclass", () => {
    const eclasses = (...names: string[]) => Object.fromEntries(names.map((name) => [`eclass/${name}.eclass`, ""]));
    const repository = workspaceOf({
      ...repositoryAt("/src/mine", "first second", eclasses("a")),
      ...repositoryAt("/src/first", "", eclasses("a", "b", "c")),
      ...repositoryAt("/src/second", "first", eclasses("a", "b")),
    }).repositoryOf("/src/mine")!;
    expect(["a", "b", "c"].map((name) => repository.eclass(name)?.path.split("/")[2])).toEqual([
      "mine",
      "second",
      "first",
    ]);
  });

  it("is each repository's own in a multi-root workspace", () => {
    const files = {
      ...OVERLAY,
      ...gentooAt("/x/tree"),
      ...repositoryAt("/y/other", "mine"),
      ...repositoryAt("/z/alone"),
    };
    const workspace = workspaceOf(files, { folders: ["/src/mine", "/x/tree", "/y/other", "/z/alone"] });
    expect(workspace.repositories().map(({ lineage }) => lineage.map(({ name }) => name).join(" "))).toEqual([
      "mine gentoo",
      "gentoo",
      "other mine gentoo",
      "alone",
    ]);
  });
});

describe("a missing master", () => {
  it("leaves the repository incomplete, until it appears", () => {
    const workspace = workspaceOf(OVERLAY);
    expect(workspace.repositoryOf("/src/mine")).toMatchObject({ isComplete: false, missingMasters: ["gentoo"] });
    changeDisk(workspace, gentooAt("/src/gentoo"), ["/src/gentoo"]);
    expect(workspace.repositoryOf("/src/mine")).toMatchObject({ isComplete: true, missingMasters: [] });
    changeDisk(workspace, { "/src/gentoo": undefined });
    expect(workspace.repositoryOf("/src/mine")?.isComplete).toBe(false);
  });

  it("is missed through another master too", () => {
    expect(mastersOf({ ...repositoryAt("/src/mine", "guru"), ...repositoryAt("/src/guru", "gentoo") })).toEqual([
      "/src/guru",
      "no gentoo",
    ]);
  });

  it("is not a folder that repos.conf names but that was never synced", () => {
    expect(mastersOf({ "/etc/portage/repos.conf": "[gentoo]\nlocation = /empty", "/empty/.keep": "" })).toEqual([
      "no gentoo",
    ]);
  });

  it("is as good as one that cannot be read", () => {
    const workspace = workspaceOf({ ...OVERLAY, ...gentooAt("/src/gentoo") }, { masters: ["/src/gentoo"] });
    const { read } = workspace.host.files;
    workspace.host.files.read = (path) => (path.startsWith("/src/gentoo/") ? undefined : read(path));
    expect(workspace.repositoryOf("/src/mine")?.isComplete).toBe(false);
  });
});

describe("a cycle", () => {
  it("of masters lists each once", () => {
    const files = {
      ...repositoryAt("/src/mine", "mine a"),
      ...repositoryAt("/src/a", "b"),
      ...repositoryAt("/src/b", "mine a"),
    };
    expect(mastersOf(files)).toEqual(["/src/a", "/src/b"]);
  });

  it("of symbolic links ends", () => {
    const { top, workspace } = workspaceOnDisk(
      repositoryAt("mine", "gentoo", { "profiles/package.deprecated/one": "a/b" }),
      {
        gentoo: "gentoo",
        "mine/eclass/loop.eclass": "loop.eclass",
        "mine/app-misc/up": "..",
        ...Object.fromEntries([..."abcdefghij"].map((name) => [`mine/profiles/package.deprecated/${name}`, "."])),
      },
    );
    const repository = workspace.repositoryOf(`${top}/mine`)!;
    expect(repository.missingMasters).toEqual(["gentoo"]);
    expect(repository.eclassNames()).toEqual([]);
    expect(repository.ebuildsOf("app-misc", "up")).toEqual([]);
    expect([...repository.deprecatedPackages().keys()]).toEqual(["a/b"]);
  });
});

it("finds no repository for a lone file", () => {
  expect(workspaceOf({ "/tmp/b-1.ebuild": "" }).repositoryOf("/tmp/b-1.ebuild")).toBeUndefined();
});

describe("Portage's configuration", () => {
  const REPOSITORIES = { ...gentooAt("/far/tree"), ...gentooAt("/far/my tree"), ...repositoryAt("/far/extra") };
  const KNOWN = "[gentoo]\nlocation = /far/tree\n[extra]\nlocation = /far/extra\n";

  it.each<[string, string, string, string[]]>([
    ["replaces the masters", `${KNOWN}[mine]\nlocation = /src/mine\nmasters = extra`, "", ["/far/extra"]],
    [
      "of a checkout too",
      `${KNOWN}[mine]\nlocation = /synced\nmasters = gentoo extra`,
      "",
      ["/far/extra", "/far/tree"],
    ],
    ["with none", `${KNOWN}[mine]\nlocation = /src/mine\nmasters =`, "", []],
    ["by default", `[DEFAULT]\nmasters = extra\n${KNOWN}`, "PORTDIR_OVERLAY=/src/mine", ["/far/extra"]],
    ["names a master in PORTDIR_OVERLAY", "", 'TOP=/far\nPORTDIR_OVERLAY="/gone ${TOP}/tree"', ["/far/tree"]],
    ["which replaces that of repos.conf", KNOWN, `PORTDIR_OVERLAY="'/far/my tree'"`, ["/far/my tree"]],
    ["or in PORTDIR", "", "PORTDIR=/far/tree", ["/far/tree"]],
  ])("%s", (_, reposConf, makeConf, masters) => {
    const config = { "/etc/portage/repos.conf": reposConf, "/etc/portage/make.conf": makeConf };
    expect(mastersOf({ ...REPOSITORIES, ...config })).toEqual(masters);
  });
});
