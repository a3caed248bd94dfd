import { expect, test } from "vitest";
import { applyFixesOnDisk } from "../../../server/src/checks/fix-files";
import { checkComparison } from "../../../server/src/checks/git/run";
import { comparisonOf, ebuild, saidOf, widget } from "../../support/comparison";

const PATH = widget("1.0");
const onEdit = (code: string, old: string, edited: string, files = {}) =>
  saidOf(code, { ...files, [PATH]: old }, { [PATH]: edited });
const rdepend = (value: string) => ebuild(`RDEPEND="${value}"`);

test.each([
  ["a/b", "a/b a/c", "RDEPEND gained `a/c`."],
  ["x? ( a/b )", "!x? ( a/b )", "gained `!x? ( a/b )`, and lost `x? ( a/b )`."],
  ["|| ( a/b a/c )", "|| ( a/c a/b )", "gained `|| ( a/c a/b )`"],
  ["a/b a/c a/d a/e", "", "lost 4 dependencies."],
])("RdependChange from %j to %j", (old, edited, message) =>
  expect(onEdit("RdependChange", rdepend(old), rdepend(edited))).toContain(message),
);

test.each([
  ["order and grouping", rdepend("x? ( a/b a/c[p,q] )"), rdepend("x? ( a/c[q,p] )\n\tx? ( a/b )")],
  [
    "a new Python target",
    ebuild('IUSE=python_targets_a RDEPEND="a/b[python_targets_a(-)?]"'),
    ebuild('IUSE=python_targets_b RDEPEND="a/b[python_targets_b(-)?] python_targets_b? ( a/c )"'),
  ],
  ["an unknown value", rdepend("a/b"), rdepend("$(deps)")],
  ["a malformed value", rdepend("a/b"), rdepend("a/b (")],
  ["a live ebuild", rdepend("a/b"), ebuild("PROPERTIES=live")],
  ["a missing eclass", rdepend("a/b"), ebuild("inherit gone")],
])("RdependChange is silent on %s", (_, old, edited) => expect(onEdit("RdependChange", old, edited)).toBe(""));

test.each([
  ["~amd64", { "1.0": undefined, "1.0-r2": 'KEYWORDS="~amd64"\nRDEPEND=a/b' }],
  ["amd64", { "1.0": 'KEYWORDS="amd64"', "1.0-r2": 'KEYWORDS="~amd64"\nRDEPEND=a/b' }],
])("the fix on %s takes the next free revision, and ends the finding", (keyword, expected) => {
  const old = `KEYWORDS="${keyword}"`;
  const files = { [PATH]: ebuild(old), [widget("1.0-r1")]: ebuild() };
  const comparison = comparisonOf(files, { [PATH]: ebuild(`${old}\nRDEPEND=a/b`) });
  const check = () => checkComparison(comparison, { only: ["RdependChange"] });
  applyFixesOnDisk(comparison.after, check()[0]!.fixes().slice(0, 1));
  for (const [version, lines] of Object.entries(expected)) {
    expect(comparison.after.readSource(`/repo/${widget(version)}`)?.text).toBe(lines && ebuild(lines));
  }
  expect(check()).toEqual([]);
});

test("EAPIChangeWithoutRevbump", () => {
  expect(onEdit("EAPIChangeWithoutRevbump", ebuild("", 7), ebuild())).toContain("from 7 to 8");
  expect(onEdit("EAPIChangeWithoutRevbump", ebuild("# old"), ebuild())).toBe("");
});

test("PythonPEP517WithoutRevbump", () => {
  const mode = (backend: string) => ebuild(`${backend && `DISTUTILS_USE_PEP517=${backend}`}\ninherit distutils-r1`);
  const said = (old: string, edited: string) =>
    onEdit("PythonPEP517WithoutRevbump", mode(old), mode(edited), { "eclass/distutils-r1.eclass": "" });
  expect([said("", "flit"), said("flit", ""), said("flit", "hatchling")]).toEqual([
    expect.stringContaining("was added"),
    expect.stringContaining("was removed"),
    "",
  ]);
});

test("MissingSlotmove", () => {
  const said = (slot: string, update = "") =>
    onEdit("MissingSlotmove", ebuild(), ebuild(`SLOT=${slot}`), { "profiles/updates/1Q-2026": update });
  expect(said("1")).toContain("`slotmove =app-misc/widget-1.0 0 1`");
  expect(said("1", "slotmove >app-misc/widget-1.0 0 1")).not.toBe("");
  expect([said("1", "slotmove app-misc/widget 0 1"), said("0/2")]).toEqual(["", ""]);
});

test("OldPythonCompat", () => {
  const edited = ebuild("PYTHON_COMPAT=( python3_{9,13} )");
  const targets = { "profiles/desc/python_targets.desc": "python3_13 - Python 3.13\n" };
  expect(onEdit("OldPythonCompat", ebuild(), edited, targets)).toContain("lists `python3_9`,");
  expect(onEdit("OldPythonCompat", ebuild(), edited)).toBe("");
});
