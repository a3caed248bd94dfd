import { expect, test } from "vitest";
import { renamesAmong } from "../../../server/src/checks/git/run";
import { ebuild, saidOf, widget } from "../../support/comparison";

const XML = "app-misc/widget/metadata.xml";
const STABLE = ebuild('KEYWORDS="-* amd64 ~x86"');
const OLD = { [widget("1")]: STABLE };

test("DirectStableKeywords", () => {
  const said = saidOf.bind(undefined, "DirectStableKeywords");
  const marked = (restrict: string) => ({ [XML]: `<pkgmetadata><straight-to-stable ${restrict}/></pkgmetadata>` });
  const added = { [widget("2")]: STABLE };
  expect(said(OLD, added)).toContain("stable on `amd64`.");
  expect(said(marked('restrict="=app-misc/widget-1*"'), added)).not.toBe("");
  expect(said(marked(""), added)).toBe("");
  expect(said(OLD, { [widget("1-r1")]: { from: widget("1") } })).toBe("");
  expect(said({}, { "virtual/widget/widget-1.ebuild": STABLE })).toBe("");
});

test("DirectNoMaintainer is for a new package, and NoMaintainerCommit for a new version", () => {
  const codesWith = (files: Record<string, string>) =>
    ["DirectNoMaintainer", "NoMaintainerCommit"].filter((code) => saidOf(code, files, { [widget("2")]: ebuild() }));
  const orphan = { [XML]: "<pkgmetadata></pkgmetadata>" };
  expect([orphan, { ...orphan, ...OLD }, OLD, { [XML]: "<pkgmetadata><main" }].map(codesWith)).toEqual([
    ["DirectNoMaintainer"],
    ["NoMaintainerCommit"],
    [],
    [],
  ]);
});

test("NewerEAPIAvailable", () => {
  const eclass = (name: string, eapis: string) => ({
    [`eclass/${name}.eclass`]: `# @ECLASS: ${name}.eclass\n# @SUPPORTED_EAPIS: ${eapis}\n`,
  });
  const said = (lines: string) =>
    saidOf("NewerEAPIAvailable", { ...eclass("a", "7 8"), ...eclass("b", "7") }, { [widget("2")]: ebuild(lines, 7) });
  expect(["inherit a", "inherit a b", ""].map(said)).toEqual([expect.stringContaining("EAPI 8"), "", ""]);
});

test("MissingMove", () => {
  const said = (files = {}) =>
    saidOf("MissingMove", { ...OLD, ...files }, { "dev-libs/gadget/gadget-1.ebuild": { from: widget("1") } });
  expect(said()).toContain("`move app-misc/widget dev-libs/gadget`");
  expect(said({ "profiles/updates/1Q-2026": "move app-misc/widget dev-libs/gadget\n" })).toBe("");
  expect(said({ [widget("2")]: STABLE })).toBe("");
});

test("a rename is followed through several commits, but not back to an ebuild that they added", () => {
  const step = (status: "added" | "renamed", path: string, oldPath = path) => ({
    status,
    path,
    oldPath,
    old: undefined,
  });
  const steps = [
    step("renamed", widget("1"), "a/b/b-1.ebuild"),
    step("renamed", widget("2"), widget("1")),
    step("added", widget("3")),
    step("renamed", widget("4"), widget("3")),
  ];
  const renames = renamesAmong("/repo", steps);
  expect(["2", "4"].map((version) => renames.get(`/repo/${widget(version)}`))).toEqual(["a/b", undefined]);
});
