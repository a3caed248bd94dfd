import { describe, expect, it } from "vitest";
import { licensesInGroup } from "../../server/src/repository/catalog";
import { parseEclassDocs } from "../../server/src/repository/eclass-docs";
import { defaultMaintainer } from "../../server/src/repository/maintainer";
import type { Files } from "../support/memory-host";
import { repositoryAt, workspaceOf } from "./support";

const catalogOf = (own: Files, master: Files = {}) =>
  workspaceOf({ ...repositoryAt("/mine", "base", own), ...repositoryAt("/base", "", master) }).repositoryOf("/mine")!;

describe("a repository, with its master,", () => {
  it("has categories, but not its other folders", () => {
    const own = { "app-misc/a/a-1.ebuild": "", "tools/b/b-1.ebuild": "", "scripts/ci/run": "", ".git/x/y": "" };
    const catalog = catalogOf(own, { "virtual/c/c-1.ebuild": "", "profiles/categories": "# Ours\nvirtual\nsci-misc" });
    expect(catalog.categories()).toEqual(["app-misc", "tools", "virtual"]);
    expect([...catalog.declaredCategories()]).toEqual(["virtual", "sci-misc"]);
  });

  it("has ebuilds in the order of their versions", () => {
    const catalog = catalogOf({ "a-b/c/c-1.10.ebuild": "", "a-b/c/c-x.ebuild": "" }, { "a-b/c/c-1.9.ebuild": "" });
    const found = catalog
      .ebuildsOf("a-b", "c")
      .map(({ version, repositoryName }) => `${version.text}::${repositoryName}`);
    expect(found).toEqual(["1.9::base", "1.10::mine"]);
  });

  it("has licence groups, even ones that name each other", () => {
    const catalog = catalogOf(
      { "profiles/license_groups": "A own @B" },
      { "profiles/license_groups": "A MIT\nB BSD @A" },
    );
    expect([...licensesInGroup(catalog, "A")].sort()).toEqual(["BSD", "MIT", "own"]);
  });

  it("has mirrors and flag descriptions", () => {
    const catalog = catalogOf(
      { "profiles/use.desc": "ssl - Our own words", "profiles/desc/video_cards.desc": "dummy - No card - at all" },
      { "profiles/use.desc": "ssl - Theirs\ndoc - Manuals", "profiles/thirdpartymirrors": "m\thttps://a https://b" },
    );
    expect([...catalog.globalFlags().values()].map(({ description }) => description)).toEqual([
      "Our own words",
      "Manuals",
    ]);
    expect(catalog.expandFlags().get("video_cards_dummy")).toMatchObject({
      group: "VIDEO_CARDS",
      description: "No card - at all",
    });
    expect(catalog.mirrors().get("m")).toEqual(["https://a", "https://b"]);
  });

  it("follows a package through its moves", () => {
    const updates = {
      "profiles/updates/4Q-2019": "move a/a b/b\nmove x/x y/y",
      "profiles/updates/1Q-2020": "move b/b c/c\nmove y/y x/x",
    };
    expect(Object.fromEntries(catalogOf({}, updates).packageMoves())).toEqual({
      "a/a": "c/c",
      "b/b": "c/c",
      "y/y": "x/x",
    });
  });

  it("has the flags that need no IUSE", () => {
    const defaults = 'IUSE_IMPLICIT="prefix"\nUSE_EXPAND_IMPLICIT="ELIBC"\nUSE_EXPAND_VALUES_ELIBC="musl"';
    const catalog = catalogOf({}, { "profiles/base/make.defaults": defaults, "profiles/arch.list": "x86" });
    expect([...catalog.implicitUse().flags]).toEqual(["prefix", "x86", "elibc_musl"]);
  });
});

it("reads an eclass's documentation tags", () => {
  const { header, functions, variables, problems } = parseEclassDocs(
    [
      "# @ECLASS: tool.eclass\n# @MAINTAINER:\n# tool@example.org\n# @SUPPORTED_EAPIS: 7 8\n# @BLURB: Tools",
      '# @ECLASS_VARIABLE: TOOL_MODE\n# @PRE_INHERIT\n# @DESCRIPTION:\n# How.\n: "${TOOL_MODE:=fast}"',
      "# @FUNCTION: etool\n# @USAGE: <file>\n# @DEPRECATED: ework\n# @DESCRIPTION:\n# Runs it.\netool() { :; }",
    ].join("\n\n"),
    "tool.eclass",
  );
  expect(problems).toEqual([]);
  expect(header).toMatchObject({ blurb: "Tools", supportedEapis: ["7", "8"], maintainers: ["tool@example.org"] });
  expect(variables.get("TOOL_MODE")).toMatchObject({ isPreInherit: true, description: "How.", defaultValue: "fast" });
  expect(functions.get("etool")).toMatchObject({ usage: "<file>", deprecated: { replacement: "ework" } });
});

describe(".ebuildkit.jsonc", () => {
  it.each([
    ['{ "master": [] }', "Unknown key `master`"],
    ['{ "masters": "/a" }', "`masters` must be an array"],
    ['{ "dialect": "debian" }', "must be one of `gentoo`, `funtoo`"],
    ['{ "dialect": }', "Invalid JSON: value expected"],
    ["[".repeat(100_000), "deeper than the limit"],
  ])("has a problem in %#", (text, message) => {
    const { problems } = catalogOf({ ".ebuildkit.jsonc": text }).config;
    expect(problems.map((problem) => problem.message)).toEqual([expect.stringContaining(message)]);
  });

  it("refuses only the section that is wrong, with its line", () => {
    const { config } = catalogOf({ ".ebuildkit.jsonc": '{ "dialect": "funtoo",\n"pypi": { "category": 1 } }' });
    expect(config.section("dialect")).toBe("funtoo");
    expect(() => config.section("pypi")).toThrow("/mine/.ebuildkit.jsonc:2: `category` must be a string.");
  });
});

it("takes the maintainer from git's configuration for that folder", () => {
  const workspace = workspaceOf({
    "/home/user/.gitconfig":
      '[user]\nname = "The Maintainer"\nemail = home@example.org\n[includeIf "gitdir:/job/"]\npath = job',
    "/home/user/job": "[user]\n\temail = job@example.org ; at the office",
  });
  expect(defaultMaintainer(workspace, "/job/overlay")).toEqual({ name: "The Maintainer", email: "job@example.org" });
  expect(defaultMaintainer(workspace, "/overlay")?.email).toBe("home@example.org");
});
