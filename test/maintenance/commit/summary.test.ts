import { expect, test } from "vitest";
import { summaryOf } from "../../../server/src/maintenance/commit/summary";
import { comparisonOf, ebuild, widget, type Edits } from "../../support/comparison";

const XML = "app-misc/widget/metadata.xml";
const ONE = { [widget("1")]: ebuild() };
const MANY = Object.fromEntries([1, 2, 3, 4, 5].map((day) => [widget(`2026010${day}.0`), ebuild()]));

function lineOf(files: Record<string, string>, edits: Edits): string {
  const { prefix, summary } = summaryOf(comparisonOf(files, edits), "me@example.org");
  return prefix + summary;
}

test.each<[string, Record<string, string>, Edits]>([
  ["new package, add 1", {}, ONE],
  ["new package", {}, MANY],
  ["add 2, 10", ONE, { [widget("10")]: "", [widget("2")]: "", "profiles/package.mask": "" }],
  ["add versions", ONE, MANY],
  ["drop 1", { ...ONE, ...MANY }, { [widget("1")]: undefined }],
  ["treeclean", ONE, { [widget("1")]: undefined, [XML]: undefined }],
  ["add 2, drop 1", ONE, { [widget("2")]: { from: widget("1") } }],
  ["add 2, drop 1", ONE, { [widget("2")]: "", [widget("1")]: undefined }],
  ["", ONE, { [widget("1-r1")]: { from: widget("1") } }],
  ["update EAPI 7 -> 8", { [widget("1")]: ebuild("", 7) }, { [widget("1-r1")]: ebuild() }],
  ["update Manifest", ONE, { "app-misc/widget/Manifest": "" }],
  ["rename a/b", { "a/b/b-1.ebuild": "" }, { [widget("1")]: { from: "a/b/b-1.ebuild" } }],
  ["add 2, drop 1", { "a/b/b-1.ebuild": "" }, { [widget("2")]: { from: "a/b/b-1.ebuild" } }],
  [
    "rename a/b",
    { "a/b/b-1.ebuild": "", "a/b/b-2.ebuild": "" },
    { [widget("1")]: { from: "a/b/b-1.ebuild" }, [widget("2")]: { from: "a/b/b-2.ebuild" } },
  ],
])("versions: %j", (summary, files, edits) => expect(lineOf(files, edits)).toBe(`app-misc/widget: ${summary}`));

test.each([
  ["stabilize 1 for amd64", 'KEYWORDS="~amd64 ~x86"', 'KEYWORDS="amd64 ~x86"'],
  ["stabilize 1 for ALLARCHES", 'KEYWORDS="~amd64 ~x86"', 'KEYWORDS="amd64 x86"'],
  ["destabilize 1 for ~amd64", "KEYWORDS=amd64", 'KEYWORDS="~amd64"'],
  ["keyword 1 for ~x86", "", 'KEYWORDS="~x86"'],
  ["unkeyword 1 for x86", "KEYWORDS=x86", ""],
  ["update HOMEPAGE, LICENSE", "LICENSE=a HOMEPAGE=a", "LICENSE=b HOMEPAGE=b"],
  ["enable py3.14 and disable py3.12", "PYTHON_COMPAT=( python3_{9,12} )", "PYTHON_COMPAT=( python3_14 )"],
  ["disable py3.9", "PYTHON_COMPAT=( python3_{9,12} )", "PYTHON_COMPAT=( python3_12 )"],
  ["enable ruby34", "USE_RUBY=ruby33", "USE_RUBY=ruby34"],
  ["", "RDEPEND=a/b", "RDEPEND=a/c"],
])("an edit: %j", (summary, old, edited) => {
  const files = {
    [widget("1")]: ebuild(old),
    [XML]: "<pkgmetadata><stabilize-allarches/></pkgmetadata>",
    "profiles/arches.desc": "amd64 stable\nx86 stable\n",
    "profiles/desc/python_targets.desc": "python3_12 - Python 3.12\n",
  };
  expect(lineOf(files, { [widget("1")]: ebuild(edited) })).toBe(`app-misc/widget: ${summary}`);
});

const maintainer = (name: string) => `<maintainer><email>${name}@example.org</email></maintainer>`;
const upstream = (type: string) => `<upstream><remote-id type="${type}">widget</remote-id></upstream>`;

test.each([
  ["add myself as a maintainer", "", maintainer("me")],
  ["drop myself as a maintainer", maintainer("me"), ""],
  ["drop to maintainer-needed", maintainer("other"), ""],
  ["update maintainers", "", maintainer("other")],
  ["mark ALLARCHES", "", "<stabilize-allarches/>"],
  ["add pypi upstream metadata", "", upstream("pypi")],
  ["update upstream metadata", upstream("github"), upstream("pypi")],
])("metadata.xml: %j", (summary, ...contents) => {
  const [old = "", edited] = contents.map((content) => `<pkgmetadata>${content}</pkgmetadata>`);
  expect(lineOf({ ...ONE, [XML]: old }, { [XML]: edited })).toBe(`app-misc/widget: ${summary}`);
});

test.each([
  ["mask =a/b-1", "# Crashes.\nc/d\n", "# Crashes.\n=a/b-1\nc/d\n"],
  ["mask a/b, c/d for removal", "", "# Gone.\n# Removal on 2030-01-01.\na/b\nc/d\n"],
  ["mask 9 packages", "", [..."abcdefghi"].map((name) => `app-misc/${name}\n`).join("")],
  ["unmask a/b", "a/b\nc/d\n", "c/d\n"],
  ["", "a/b\n", "c/d\n"],
  ["", "", "-a/b\n"],
  ["", "# Old.\na/b\n", "# New.\na/b\n"],
])("package.mask: %j", (summary, old, edited) => {
  const path = "profiles/package.mask";
  expect(lineOf({ ...ONE, [path]: old }, { [path]: edited })).toBe(`profiles: ${summary}`);
});

test.each([
  ["app-misc/*: ", [widget("2"), "app-misc/b/b-1.ebuild"]],
  ["*/*: ", [widget("2"), "dev-libs/b/b-1.ebuild"]],
  ["a.eclass: ", ["eclass/a.eclass"]],
  ["eclass: ", ["eclass/a.eclass", "eclass/b.eclass"]],
  ["profiles: ", ["profiles/package.mask"]],
  ["NEWS: ", ["NEWS"]],
  ["", [widget("2"), "licenses/New"]],
])("the prefix %j", (prefix, paths) =>
  expect(lineOf(ONE, Object.fromEntries(paths.map((path) => [path, ""])))).toBe(prefix),
);
