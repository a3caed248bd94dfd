import { describe, expect, it } from "vitest";
import { buildsWith, pythonPackage } from "../../support/python-index";
import { bumped, type Tree } from "./support";

const files = {
  ...Object.fromEntries(["a", "b", "c"].map((name) => [`/m/dev-python/${name}/${name}-5.ebuild`, pythonPackage()])),
  "/m/dev-python/slow/slow-1.ebuild": pythonPackage("python3_12"),
  "/m/eclass/python-single-r1.eclass": "",
};

const project = (fields: string[], more: Tree = {}): Tree => ({
  "PKG-INFO": ["Metadata-Version: 2.4", "Name: vase", ...fields].join("\n"),
  ...buildsWith("setuptools.build_meta"),
  ...more,
});
const requiring = (lines: string) =>
  project(
    lines
      .split(" | ")
      .filter(Boolean)
      .map((line) => `Requires-Dist: ${line}`),
  );
const settings = (compat = "python3_{12..14}", backend = "setuptools") =>
  `DISTUTILS_USE_PEP517=${backend}\nPYTHON_COMPAT=( ${compat} )\ninherit distutils-r1\n`;
/** `@a` stands for the package, and `[U]` for its USE dependency. */
const spelledOut = (text: string) => text.replaceAll("@", "dev-python/").replaceAll("[U]", "[${PYTHON_USEDEP}]");

async function carried(text: string, before: string, after: string) {
  const head = `${settings()}SLOT=0\n`;
  const result = await bumped(head + spelledOut(text), requiring(before), requiring(after), { files });
  return {
    ...result,
    text: result.body.slice(head.length).replaceAll("dev-python/", "@").replaceAll("${PYTHON_USEDEP}", "U"),
  };
}

describe("a bound", () => {
  it.each([
    [">=@a-1[U]", "a>=1", "a>=2", ">=@a-2[U]"],
    [">=@a-1.0:0[x,y(-)]", "a>=1", "a", "@a:0[x,y(-)]"],
    ["@a[U]", "a", "a>=2", ">=@a-2[U]"],
    ["@a[U]", "a>=1", "a>=2,<9", "@a[U]"],
    [">=@a-3[U]", "a>=1", "a>=2", ">=@a-3[U]"],
    [">=@a-3[U]", "a>=1", "a>=4", ">=@a-4[U]"],
    ["~@a-1[U]", "a==1", "a==5", "~@a-5[U]"],
    [">=@a-1[U]", "a==1", "a==5", ">=@a-5[U]"],
    [">=@a-1[U]", "a>=1,<2", "a>=2,<9", ">=@a-2[U]"],
    [">=@a-1[U] <@a-2[U]", "a>=1,<2", "a>=2,<9", ">=@a-2[U] <@a-9[U]"],
    [">=@a-1[U] <@a-2[U]", "a>=1,<2", "a>=1", ">=@a-1[U]"],
    [">=@a-1[U] <@a-6[U]", "a>=1", "a>=2", ">=@a-2[U] <@a-6[U]"],
    ["\n\t>=@a-1[U]\n", "a>=1", "a>=1,<9", "\n\t>=@a-1[U]\n\t<@a-9[U]\n"],
    [">=@a-${PV}[U]", "a>=1", "a>=2", ">=@a-${PV}[U]"],
    ["x? ( >=@a-1[U] )", 'a>=1; extra == "other"', 'a>=2; extra == "other"', "x? ( >=@a-2[U] )"],
  ])("in %j, as %s becomes %s, is %j", async (written, before, after, expected) => {
    const { text, asked } = await carried(`RDEPEND="${written}"`, before, after);
    expect([text, asked]).toEqual([`RDEPEND="${expected}"`, []]);
  });

  it("that was left out is written once a packaged version is too old", async () => {
    const { text, asked } = await carried('RDEPEND="@a[U]"', "a>=1", "a>=6");
    expect([text, asked]).toEqual(['RDEPEND=">=@a-6[U]"', ["No ebuild of dev-python/a fits upstream's a>=6."]]);
  });
});

describe("a requirement", () => {
  it.each([
    [
      'RDEPEND="\n\t@a[U]\n\t@c[U]\n\tx/y\n"',
      "a | c",
      "a | b>=2 | c",
      'RDEPEND="\n\t@a[U]\n\t>=@b-2[U]\n\t@c[U]\n\tx/y\n"',
    ],
    ['RDEPEND="@b[U]"', "b>=1", "a>=2,<9 | b>=1", 'RDEPEND="\n\t@a[U]\n\t@b[U]\n"'],
    ['RDEPEND="@a[U]\n  @b[U]"', "a | b", "a | b | c", 'RDEPEND="@a[U]\n  @b[U]\n  @c[U]"'],
    ["", "", 'a; python_version < "3.13"', "\nRDEPEND=\"\n\t$(python_gen_cond_dep '\n\t\t@a[U]\n\t' 3.12)\n\"\n"],
    ['RDEPEND="@a[U]"', "", 'a | b; python_version < "3.11" | c; extra == "x"', 'RDEPEND="@a[U]"'],
    ['IUSE=x\nRDEPEND="x? ( @b[U] )"', 'b; extra == "x"', 'a; extra == "x"', 'IUSE=x\nRDEPEND="x? (\n\t@a[U]\n)"'],
    ['RDEPEND="\n\t@a[U]\n\tx? ( @b[U] )\n"', 'a | b; extra == "x"', "a | b", 'RDEPEND="\n\t@a[U]\n\t@b[U]\n"'],
    ['RDEPEND="\n\t@a[U]\n\t@b[U]\n"', "a | b", 'a | b; extra == "x"', 'RDEPEND="\n\t@a[U]\n"'],
    ['RDEPEND="@a[U]"\nBDEPEND="test? ( @a[U] )"', "a", "", 'BDEPEND="test? ( @a[U] )"'],
    ['RDEPEND="@a[U]"\nDEPEND=${RDEPEND}', "a", "", 'RDEPEND=""\nDEPEND=${RDEPEND}'],
    ["RDEPEND=\"\n\tx/y\n\t$(python_gen_cond_dep '\n\t\t@a[U]\n\t' 3.12)\n\"", "a", "", 'RDEPEND="\n\tx/y\n"'],
    [
      "inherit python-single-r1\nRDEPEND=\"\n\t$(python_gen_cond_dep '\n\t\t@b[U]\n\t')\n\"",
      "b",
      "a | b",
      "inherit python-single-r1\nRDEPEND=\"\n\t$(python_gen_cond_dep '\n\t\t@a[U]\n\t\t@b[U]\n\t')\n\"",
    ],
  ])("in %j, as %j becomes %j", async (written, before, after, expected) => {
    const { text, asked } = await carried(written, before, after);
    expect([text, asked]).toEqual([expected, []]);
  });

  it.each([
    ['RDEPEND="|| ( @a[U] @b[U] )"', "a", "", "Upstream dropped the requirement a. Edit RDEPEND"],
    ['RDEPEND=">=@a-${PV}[U]"', "a>=1", "a>=4", "from a>=1 to a>=4. Edit RDEPEND"],
    ['RDEPEND="@a[U]"', "a", "a[fast]", "Check its extras"],
  ])("in %j is left to the maintainer", async (written, before, after, message) => {
    const { text, asked } = await carried(written, before, after);
    expect([text, asked]).toEqual([written, [expect.stringContaining(message)]]);
  });

  it("is added with a warning when the tree cannot meet it", async () => {
    expect((await carried("", "", "none | slow")).asked).toEqual([
      "dev-python/none is not packaged.",
      "dev-python/slow lacks Python 3.13 and 3.14.",
    ]);
  });
});

describe("PYTHON_COMPAT", () => {
  const classifiers = (...minors: number[]) =>
    minors.map((minor) => `Classifier: Programming Language :: Python :: 3.${minor}`);
  it.each([
    ["python3_{12..14}", [], ["Requires-Python: >=3.13"], "python3_{13,14}"],
    ["pypy3_11 python3_{11..14} python3_14t", [], ["Requires-Python: >=3.12"], "python3_{12..14} python3_14t"],
    ["python3_{12,13}", classifiers(12, 13), classifiers(12, 13, 14), "python3_{12..14}"],
    ["python3_12", ["Requires-Python: <3.13"], ["Requires-Python: <3.14"], "python3_{12,13}"],
    ["python3_12", classifiers(12, 13), classifiers(12, 13), "python3_12"],
    ["python3_{12..14}", ["Requires-Python: <3.14"], ["Requires-Python: <3.14"], "python3_{12..14}"],
  ])("( %s ), as %j becomes %j", async (written, before, after, expected) => {
    expect((await bumped(settings(written), project(before), project(after))).body).toBe(settings(expected));
  });

  it("waits for a dependency that lacks the new Python", async () => {
    const text = `${settings("python3_12")}RDEPEND="dev-python/slow[python_targets_python3_12]"`;
    const { body, notes } = await bumped(text, project(classifiers(12)), project(classifiers(12, 13)), { files });
    expect([body, notes]).toEqual([text, [expect.stringContaining("dev-python/slow may lack it")]]);
  });
});

it("follows the backend and what it builds with, unless the maintainer chose another", async () => {
  const before = project([], buildsWith("setuptools.build_meta", "setuptools", "a"));
  const after = project([], buildsWith("hatchling.build", "hatchling", "b"));
  const { body } = await bumped(settings() + spelledOut('BDEPEND="\n\t@a[U]\n"'), before, after, { files });
  expect(body).toBe(settings(undefined, "hatchling") + spelledOut('BDEPEND="\n\t@b[U]\n"'));
  const own = await bumped(settings(undefined, "flit"), project([]), project([], buildsWith("hatchling.build")));
  expect([own.body, own.asked]).toEqual([
    settings(undefined, "flit"),
    [expect.stringContaining("Edit DISTUTILS_USE_PEP517")],
  ]);
});
