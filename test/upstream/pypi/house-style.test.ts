import { describe, expect, it } from "vitest";
import { pythonPackage, type Published } from "../../support/python-index";
import { generate, packaged, remoteId } from "./support";

const COMPILED = { "setup.py": "setup(ext_modules=[Extension('a', ['a.c'])])" };

it.each([
  ["setup(ext_modules=cythonize('a.pyx'))", "\trm a.c || die\n\tdistutils-r1_src_prepare\n"],
  [COMPILED["setup.py"], "\tcython -f a.pyx || die\n"],
])("regenerates Cython's output for %s", async (script, commands) => {
  const files = { "setup.py": script, "a.pyx": "", "a.c": "" };
  const { field, ebuild, warnings } = await generate({ files }, {}, packaged("cython"));
  expect([field("BDEPEND"), field("DISTUTILS_EXT"), warnings]).toEqual(["cython[U]", "1", []]);
  expect(ebuild).toContain(commands);
});

describe("provenance", () => {
  const publisher = { kind: "GitHub", repository: "example/widget" };

  it("is verified, and is in the Manifest", async () => {
    const { field, written } = await generate({ publisher });
    expect(field("PYPI_VERIFY_REPO")).toBe("https://github.com/example/widget");
    expect(written["dev-python/widget/Manifest"]).toMatch(/\nDIST widget-1.0.tar.gz.provenance \d+ /);
  });

  it.each<Published>([
    { publisher: { ...publisher, repository: "a/$(die)" } },
    { publisher: { kind: "Other" } },
    { publisher, fileName: "widget-1.0.zip" },
  ])("is not for %j", async (release) => {
    const { written } = await generate(release);
    expect(Object.values(written).join()).not.toMatch(/VERIFY|provenance/);
  });
});

describe("free-threaded targets", () => {
  const fields = { Classifier: "Programming Language :: Python :: Free Threading :: 3 - Stable" };
  const THREADED = pythonPackage("python3_{12..14} python3_14t");
  const master = { "/m/dev-python/setuptools/setuptools-80.ebuild": THREADED, "/m/dev-python/a/a-1.ebuild": THREADED };
  const habit = { "/o/dev-python/c/c-1.ebuild": THREADED };
  it.each<[string, Published, object, boolean]>([
    ["the classifier", { fields, files: COMPILED, requires: ["a"] }, {}, true],
    ["a dependency without them", { fields, requires: ["a", "b"] }, {}, false],
    ["pure Python, where the repository has them", {}, habit, true],
    ["compiled code without the classifier", { files: COMPILED }, habit, false],
  ])("follow from %s", async (_, release, files, isTarget) => {
    const { field } = await generate(release, {}, { ...master, ...packaged("b"), ...files });
    expect(field("PYTHON_COMPAT")).toBe(`( python3_{12..14}${isTarget ? " python3_14t" : ""} )`);
  });
});

it("stabilizes pure Python on all arches, where the repository does", async () => {
  const habit = {
    "/o/dev-python/c/c-1.ebuild": pythonPackage(),
    "/o/dev-python/c/metadata.xml": "<pkgmetadata><stabilize-allarches/></pkgmetadata>",
  };
  const isMarked = async (release: Published, files: Record<string, string>) =>
    (await generate(release, {}, files)).written["dev-python/widget/metadata.xml"]!.includes("<stabilize-allarches/>");
  expect([await isMarked({}, habit), await isMarked({ files: COMPILED }, habit), await isMarked({}, {})]).toEqual([
    true,
    false,
    false,
  ]);
});

it.each([
  [{ "widget/store.py": "import sqlite3\nfrom tkinter import ttk" }, "sqlite,tk"],
  [{ "widget/store.py": "def load():\n  import sqlite3", "widget/backends/a.py": "import curses" }, undefined],
])("asks Python for the modules of %j", async (files, flags) => {
  const { field } = await generate({ files: { "widget/__init__.py": "", ...files } });
  expect(field("PYTHON_REQ_USE")).toBe(flags);
});

it.each([
  ["CDLL(find_library('cog'))", 1],
  ["CDLL(find_library('c')); CDLL(None); cdll.LoadLibrary('user32.dll')", 0],
])("warns of the libraries in %s", async (code, count) => {
  const { warnings } = await generate({ files: { "widget/__init__.py": code } });
  expect(warnings.filter((warning) => warning.includes("loads a shared library"))).toHaveLength(count);
});

it("marks a module that Python no longer has, unless a backport is required", async () => {
  const release = { files: { "widget/__init__.py": "import cgi, imp" }, requires: ["legacy-cgi"] };
  const { ebuild } = await generate(release, {}, packaged("legacy-cgi"));
  expect(ebuild).toContain("# TODO: the code imports imp, which current Python lacks");
});

it("warns of bundled projects, but not of a library for another system", async () => {
  const files = { "widget/__init__.py": "", "widget/_vendor/cog.py": "", "widget/_macos.py": "CDLL(path)" };
  expect((await generate({ files })).warnings).toEqual([expect.stringContaining("widget/_vendor bundles")]);
});

it("leaves the libraries of an extension to a person", async () => {
  const { ebuild } = await generate({ files: { "setup.py": "Extension('a', libraries=['m', 'cog'])" } });
  expect(ebuild).toContain('# TODO: the extension links to "cog";');
});

it("removes a stray top-level package", async () => {
  const { ebuild } = await generate({
    files: { "setup.py": "setup(packages=find_packages())", "docs/__init__.py": "" },
  });
  expect(ebuild).toContain('$(python_get_sitedir)"/docs || die');
});

it("gives a build script the pkg_resources that it imports", async () => {
  const tree = { ...packaged("pkg-resources"), "/m/dev-python/pkg-resources/metadata.xml": remoteId("setuptools") };
  const { field, warnings } = await generate({ files: { "setup.py": "import pkg_resources" } }, {}, tree);
  expect([field("BDEPEND"), warnings]).toEqual(["pkg-resources[U]", []]);
});
