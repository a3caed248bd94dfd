import { describe, expect, it } from "vitest";
import { parseCpv } from "../../server/src/pms/identity";
import { installedVersions } from "../../server/src/repository/installed";
import { activeProfile, loadProfile } from "../../server/src/repository/profile";
import { flagStateOf, maskOf } from "../../server/src/repository/profile-state";
import type { Files } from "../support/memory-host";
import { changeDisk, repositoryAt, under, workspaceOf, workspaceOnDisk } from "./support";

/** Paths are below the repository's profiles/, or absolute. The profile is `child`, whose parent is `top`. */
function setUp(files: Files, profile = "child") {
  const all = { "child/parent": "../top", "top/make.defaults": "ARCH=amd64\nACCEPT_KEYWORDS=amd64", ...files };
  const placed = Object.entries(all).map(([path, text]) => [
    path.startsWith("/") ? path : `/base/profiles/${path}`,
    text,
  ]);
  const workspace = workspaceOf({ ...repositoryAt("/base"), ...Object.fromEntries(placed) }, { profile });
  const repository = workspace.repositoryOf("/base")!;
  return { workspace, repository, profile: activeProfile(workspace, repository)! };
}

const CONF = "/etc/portage/make.conf";
const DOUBLING = Array.from({ length: 40 }, (_, level) => [`${level}/parent`, `../${level + 1}\n`.repeat(2)]);
const WIDGET = { ...parseCpv("app-misc/widget-2")!, slot: "0", keywords: ["amd64"] };

describe("the stack", () => {
  const names = (files: Files) => setUp(files).profile.stack.map(({ name }) => name);

  it("has parents first, and the user's profile last", () => {
    const files = {
      "child/parent": "../top # why\nbase:side\n",
      "side/parent": "../top",
      "/etc/portage/profile/use.mask": "",
    };
    expect(names(files)).toEqual(["base:top", "base:top", "base:side", "base:child", "/etc/portage/profile"]);
  });

  it("has Funtoo's flavour and mix-ins, from a make.profile that is a folder", () => {
    const kit = repositoryAt("/var/git/meta-repo/kits/core-kit", "", {
      "profiles/funtoo/flavor/desktop/parent": ":funtoo/flavor/core",
      "profiles/funtoo/flavor/core/make.defaults": "USE=core",
      "profiles/funtoo/mix-ins/audio/make.defaults": "USE=alsa",
    });
    const parent = "core-kit:funtoo/flavor/desktop\ncore-kit:funtoo/mix-ins/audio\n";
    const { profile } = setUp({ ...kit, "/etc/portage/make.profile/parent": parent }, "");
    expect([profile.stack.length, profile.variables.get("USE"), profile.problems]).toEqual([4, "alsa core", []]);
  });

  it("starts at make.profile, whose absolute link means a place in the chroot", () => {
    const files = repositoryAt("var/db/repos/base", "", { "profiles/a/b/parent": "..", "profiles/a/eapi": "5" });
    const { workspace } = workspaceOnDisk(files, { "etc/portage/make.profile": "/var/db/repos/base/profiles/a/b" });
    expect(loadProfile(workspace, [], "").stack.map(({ name }) => name)).toEqual(["base:a", "base:a/b"]);
  });

  it.each<[Files, string]>([
    [{ "top/parent": "../child" }, "leads back to itself"],
    [{ "top/parent": "../gone" }, "/base/profiles/gone does not exist"],
    [{ "top/parent": "other:x" }, "that repository was not found"],
    [{ ...Object.fromEntries(DOUBLING), "top/parent": "../0", "40/eapi": "" }, "limit of 1000 profiles"],
    [{ [CONF]: "source make.conf\nsource make.conf" }, "sources over 100 files"],
    [{ [CONF]: `A=xx\n${'A="$A$A"\n'.repeat(60)}` }, "too long"],
  ])("survives fault %#, and names it", (files, problem) => {
    const { problems, variables } = setUp(files).profile;
    expect([problems, variables.get("ARCH")]).toEqual([[expect.stringContaining(problem)], "amd64"]);
  });

  it("is refused by name when there is none", () => {
    const { workspace, repository, profile } = setUp({}, "");
    expect(profile).toBeUndefined();
    expect(() => loadProfile(workspace, [repository], "nope")).toThrow("There is no profile nope");
    expect(() => loadProfile(workspace, [repository], "")).toThrow(
      "/etc/portage/make.profile does not lead to a profile",
    );
  });
});

describe("a variable", () => {
  it.each([
    ["CFLAGS", "CFLAGS=-O2", 'CFLAGS="${CFLAGS} -g"', "", "-O2 -g"],
    ["CFLAGS", "CFLAGS=-O2", "", "export CFLAGS='$x' # y", "$x"],
    ["FEATURES", 'FEATURES="a b"', 'FEATURES="-a c"', "FEATURES=d", "b c d global"],
    ["USE", 'USE="a b"', 'USE="-a c"', 'USE="-c d"', "b d"],
    ["USE", 'USE="a b"', "", 'USE="-* d"', "d"],
    ["USE", "USE_EXPAND=CARDS\nCARDS=a", "CARDS=b", "", "cards_a cards_b"],
    ["USE", "USE=a", "", "FEATURES=test", "a test"],
    ["CARDS", "USE_EXPAND=CARDS\nCARDS=a", "CARDS=b", "CARDS=c", "c"],
    ["ARCH", "PROFILE_ONLY_VARIABLES=ARCH\nARCH=x86", "", "ARCH=arm", "x86"],
    ["ACCEPT_LICENSE", 'ACCEPT_LICENSE="-* @FREE"', "", "ACCEPT_LICENSE=-MIT", "@FREE -MIT"],
    ["A", "", "", "source ./more.conf", "sourced"],
  ])("%s is stacked from %j, %j and %j", (name, top, child, conf, expected) => {
    const { profile } = setUp({
      "/usr/share/portage/config/make.globals": "FEATURES=global",
      "top/make.defaults": top,
      "child/make.defaults": child,
      [CONF]: conf,
      "/etc/portage/more.conf": "A=sourced",
    });
    expect(profile.variables.get(name)).toBe(expected);
  });

  it("follows an edit of make.conf", () => {
    const { workspace } = setUp({ [CONF]: "A=1" });
    changeDisk(workspace, { [CONF]: "A=2" });
    expect(activeProfile(workspace, workspace.repositoryOf("/base")!)?.variables.get("A")).toBe("2");
  });
});

it.each<[Files, string]>([
  [{}, "default"],
  [{ "child/make.defaults": "USE=ssl" }, "enabled"],
  [{ "child/make.defaults": "USE=ssl", [CONF]: "USE=-*" }, "disabled"],
  [{ [CONF]: "USE=-ssl", "/etc/portage/package.use/mine": "app-misc/widget ssl" }, "enabled"],
  [{ "/etc/portage/package.use": "=app-misc/widget-2 -ssl\napp-misc/* ssl" }, "disabled"],
  [{ "top/use.force": "ssl" }, "forced"],
  [{ "top/use.force": "ssl", "top/use.mask": "ssl" }, "masked"],
  [{ "top/use.mask": "ssl", "child/package.use.mask": ">=app-misc/widget-2 -ssl" }, "default"],
  [{ "top/package.use.mask": "<app-misc/widget-2 ssl" }, "default"],
  [{ "top/use.stable.mask": "ssl" }, "masked"],
  [{ "top/use.stable.mask": "ssl", [CONF]: "ACCEPT_KEYWORDS=~amd64" }, "default"],
])("a flag under %j is %s", (files, state) => {
  const { workspace, repository } = setUp(files);
  expect(flagStateOf(workspace, repository, "ssl", WIDGET)?.state).toBe(state);
});

it.each<[Files, string, string | undefined]>([
  [{}, "amd64", undefined],
  [{}, "*", undefined],
  [{}, "~amd64 x86", "~amd64 keyword"],
  [{}, "x86", "no keyword for amd64"],
  [{ "/etc/portage/package.accept_keywords": "*/*::base" }, "~amd64", undefined],
  [{ "/etc/portage/package.accept_keywords": "app-misc/widget **" }, "", undefined],
  [{ "package.mask": "# Other\na/b\n\n# Eats\n# files.\na/c\napp-misc/widget:0" }, "amd64", "Eats\nfiles."],
  [{ "package.mask": "app-misc/widget", "child/package.mask": "-app-misc/widget" }, "amd64", undefined],
  [{ "top/package.mask": "app-misc/widget", "/etc/portage/package.unmask": "=app-misc/widget-2" }, "amd64", undefined],
])("an ebuild under %j with keywords %j is masked for %j", (files, keywords, reason) => {
  const { workspace, repository } = setUp(files);
  expect(maskOf(workspace, repository, { ...WIDGET, keywords: keywords.split(" ") })?.reason).toBe(reason);
});

it("lists the installed versions of a package, and not of one with a longer name", () => {
  const installed = { "widget-1.10/SLOT": "1\n", "widget-1.9/repository": "base\n", "widget-extra-3/SLOT": "0\n" };
  const workspace = workspaceOf(under("/chroot/var/db/pkg/app-misc", installed), { root: "/chroot" });
  const found = installedVersions(workspace, "app-misc", "widget");
  expect(found.map(({ version, slot, repository }) => [version.text, slot, repository])).toEqual([
    ["1.9", undefined, "base"],
    ["1.10", "1", undefined],
  ]);
});
