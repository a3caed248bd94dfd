import { describe, expect, it } from "vitest";
import { expectFindings, expectFix, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import type { Files } from "../../support/memory-host";
import { keyworded, PROFILES } from "../../support/samples/profiles";

const CODES = ["NonsolvableDepsInStable", "NonsolvableDepsInDev", "NonsolvableDepsInExp"];
const FILES = {
  ...PROFILES,
  "dev-libs/base/base-1.ebuild": keyworded("amd64", 'IUSE="ssl gui"'),
  "dev-libs/base/base-2.ebuild": keyworded("~amd64", 'IUSE="ssl new"'),
  "dev-libs/wide/wide-1.ebuild": keyworded("amd64 arm64 x86", 'IUSE="ssl gui"'),
};
const widget = (keywords: string, depend: string) => keyworded(keywords, `IUSE="ssl gui"\nRDEPEND="${depend}"`);
const inProfiles = (files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`profiles/${path}`, text]));

async function messagesOn(keywords: string, depend: string, profiles: Files = {}, more: Files = {}) {
  const files = { ...FILES, ...inProfiles(profiles), ...more, [WIDGET_EBUILD]: widget(keywords, depend) };
  return (await reportsIn(workspaceOf("", { files }), CODES)).map(
    ({ code, message }) => `${code.slice(17)}: ${message}`,
  );
}

const SSL_MASKED = { "default/arm64/use.mask": "ssl\n" };
const WIDE_SSL_MASKED = { "default/arm64/package.use.mask": "dev-libs/wide ssl\n" };
const WIDE_SSL_FORCED = { "base/package.use.force": "dev-libs/wide ssl\n" };

it.each<[string, string, Files, string]>([
  [
    "~amd64 ~arm64",
    "dev-libs/base",
    {},
    "Stable: `dev-libs/base` has no ~arm64. This breaks the profile default/arm64.",
  ],
  ["amd64", ">=dev-libs/base-2", {}, "has no amd64. This breaks default/amd64 and 1 more profile."],
  ["~x86", "dev-libs/base", {}, "Dev: `dev-libs/base` has no ~x86."],
  ["~mips", "dev-libs/base", {}, "Exp: `dev-libs/base` has no ~mips."],
  [
    "arm64 ~x86",
    "dev-libs/base",
    {},
    "Stable: `dev-libs/base` has no arm64 ~arm64 ~x86. This breaks default/arm64 and 1",
  ],
  ["~amd64", "dev-libs/base:3", {}, "matches no ebuild, and is needed on ~amd64"],
  ["~amd64", "dev-libs/base", { "package.mask": "dev-libs/base\n" }, "is masked on ~amd64"],
  ["~amd64", "dev-libs/base", { "package.mask/last-rites": "dev-libs/base\n" }, "is masked on ~amd64"],
  ["~amd64", "dev-libs/base", { "default/amd64/small/package.mask": "dev-libs/base\n" }, "profile default/amd64/small"],
  ["~arm64", "dev-libs/wide[ssl]", SSL_MASKED, "has the flag `ssl` masked on ~arm64"],
  ["~arm64", "dev-libs/wide[ssl?]", WIDE_SSL_MASKED, "has the flag `ssl` masked"],
  ["~arm64", "dev-libs/wide[ssl=]", WIDE_SSL_MASKED, "has the flag `ssl` masked"],
  ["~arm64", "dev-libs/wide[ssl=]", WIDE_SSL_FORCED, "has the flag `ssl` forced"],
  ["~arm64", "dev-libs/wide[!ssl?]", WIDE_SSL_FORCED, "has the flag `ssl` forced"],
  ["~arm64", "dev-libs/wide[!ssl=]", { "base/use.force": "ssl\n" }, "has the flag `ssl` forced"],
  ["~arm64", "dev-libs/wide[-ssl]", WIDE_SSL_FORCED, "has the flag `ssl` forced"],
  ["arm64", "dev-libs/wide[ssl]", { "base/use.stable.mask": "ssl\n" }, "masked on arm64. "],
  ["~amd64", "dev-libs/wide[a(-),b]", {}, "lacks the flags `a` and `b` on ~amd64"],
  ["~amd64", "dev-libs/base[gui,new]", {}, "has no one version that allows all of its flags"],
  ["~arm64", "!ssl? ( dev-libs/base )", SSL_MASKED, "has no ~arm64"],
  ["~arm64", "|| ( ssl? ( dev-libs/wide ) dev-libs/base )", SSL_MASKED, "no other choice of its `||` is left"],
  [
    "~arm64",
    "ssl? ( dev-libs/base )",
    { "base/use.mask": "ssl\n", "default/arm64/use.mask": "-ssl\n" },
    "has no ~arm64",
  ],
])("with %s, %s is not met under %j", async (keywords, depend, profiles, message) => {
  expect(await messagesOn(keywords, depend, profiles)).toEqual([expect.stringContaining(message)]);
});

it.each<[string, string, Files?]>([
  ["amd64", "dev-libs/base"],
  ["~amd64", "dev-libs/base[new]"],
  ["", "dev-libs/none"],
  ["-arm64", "dev-libs/base"],
  ["~arm64", "!dev-libs/base"],
  ["~arm64", "|| ( dev-libs/base dev-libs/wide )"],
  ["~amd64 ~arm64", "amd64? ( dev-libs/base ) !arm64? ( dev-libs/base )"],
  ["~arm64", "ssl? ( !ssl? ( dev-libs/base ) )"],
  ["~arm64", "ssl? ( dev-libs/base )", SSL_MASKED],
  ["~arm64", "ssl? ( dev-libs/base )", { "package.use.mask": "app-misc/widget ssl\n" }],
  ["~arm64", "!ssl? ( dev-libs/base )", { "base/use.force": "ssl\n" }],
  ["~arm64", "dev-libs/wide[ssl?,gui=]", SSL_MASKED],
  ["~arm64", "!ssl? ( dev-libs/wide[ssl?] )", WIDE_SSL_MASKED],
  ["~arm64", "dev-libs/wide[-ssl]", { ...SSL_MASKED, ...WIDE_SSL_FORCED }],
  ["~arm64", "dev-libs/wide[ssl]", { "base/use.stable.mask": "ssl\n" }],
  ["~arm64", "dev-libs/wide[ssl]", { ...SSL_MASKED, "default/arm64/package.use.mask": "dev-libs/wide -ssl\n" }],
  ["~arm64", "dev-libs/wide[a(+),-b(-)]"],
  ["~arm64", "dev-libs/base", { "base/package.provided": "dev-libs/base-1\n" }],
  ["~arm64", "dev-libs/base", { "default/arm64/package.mask": "app-misc/widget\n" }],
  [
    "~arm64",
    "dev-libs/wide",
    { "base/package.mask": "dev-libs/wide\n", "default/arm64/package.mask": "-dev-libs/wide\n" },
  ],
  ["~arm64", "dev-libs/wide", { "package.mask": "dev-libs/wide\n", "base/package.unmask": "=dev-libs/wide-1\n" }],
  ["~arm64", "dev-libs/base", { "default/arm64/parent": "../../lost\n" }],
  ["~arm64", "dev-libs/old", { "updates/1Q-2026": "move dev-libs/old dev-libs/wide\n" }],
  ["~arm64", "$(program) dev-libs/base"],
])("with %s, %s is met or cannot be judged under %j", async (keywords, depend, profiles) => {
  expect(await messagesOn(keywords, depend, profiles)).toEqual([]);
});

it("says nothing of a dependency that has a version which cannot be evaluated", async () => {
  const more = { "dev-libs/base/base-0.ebuild": "EAPI=8\ninherit lost\nSLOT=0\n" };
  expect(await messagesOn("~arm64", "dev-libs/base", {}, more)).toEqual([]);
});

it("judges an overlay by its master's profiles, and its masks by whose packages they name", async () => {
  const master = Object.entries({ ...FILES, "profiles/repo_name": "main\n", "metadata/layout.conf": "masters =\n" });
  const files = {
    ...Object.fromEntries(master.map(([path, text]) => [`/main/${path}`, text])),
    "metadata/layout.conf": "masters = main\n",
    "profiles/package.mask": "dev-libs/wide\n",
  };
  await expectFindings(CODES[0]!, widget("~arm64", "dev-libs/wide «dev-libs/base»"), { files });
});

it("puts one finding on an atom that stands in several variables and under several flags", async () => {
  const text = 'A="«dev-libs/base»"\nDEPEND="ssl? ( ${A}[ssl] ) gui? ( ${A}[gui] )"\nRDEPEND="${DEPEND}"';
  await expectFindings(CODES[0]!, keyworded("~arm64", text), { files: FILES });
});

describe("its fixes", () => {
  const fix = (before: string, after: string, title: string, files: Files = {}) =>
    expectFix(CODES[0]!, before, after, { files: { ...FILES, ...files }, title });

  it("drop a keyword, or make it testing where that is enough", async () => {
    const depend = ">=dev-libs/base-2";
    await fix(
      widget("amd64 ~arm64 ~mips", depend),
      widget("~amd64 ~mips", depend),
      "drop arm64 and make amd64 testing",
    );
  });

  it.each([
    ["~amd64 ~arm64", "ssl? ( dev-libs/base )", "default/arm64/package.use.mask", "base"],
    ["amd64", "ssl? ( >=dev-libs/base-2 )", "package.use.stable.mask", "base"],
  ])("mask the flag for %s and %s in %s", async (keywords, depend, file, name) => {
    const entry = `# Needs dev-libs/${name}, which cannot be installed.\n=app-misc/widget-1.0 ssl`;
    const workspace = await fix(widget(keywords, depend), `//- profiles/${file}\n${entry}`, "Mask `ssl`");
    expect(await reportsIn(workspace, CODES)).toEqual([]);
  });

  it("mask a flag that is passed on, after the entries that are there", async () => {
    const files = inProfiles(WIDE_SSL_MASKED);
    const after = `//- profiles/default/arm64/package.use.mask
dev-libs/wide ssl

# Needs dev-libs/wide, which cannot be installed.
=app-misc/widget-1.0 ssl`;
    await fix(widget("~amd64 ~arm64", "dev-libs/wide[ssl?]"), after, "Mask", files);
  });
});
