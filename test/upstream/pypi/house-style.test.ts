import { describe, expect, it } from "vitest";
import { buildsWith, pythonPackage, type Published } from "../../support/python-index";
import { generate, packaged, remoteId } from "./support";

const COMPILED = { "setup.py": "setup(ext_modules=[Extension('a', ['a.c'])])" };
const OPENSSL = {
  "/m/dev-libs/openssl/openssl-3.ebuild": "EAPI=8",
  "/m/profiles/categories": "dev-libs\ndev-python\n",
};

it.each([
  ["setup(ext_modules=cythonize('a.pyx'))", "\trm a.c || die\n\tdistutils-r1_src_prepare\n"],
  [COMPILED["setup.py"], "\tcython -f a.pyx || die\n"],
])("regenerates Cython's output for %s", async (script, commands) => {
  const files = { "setup.py": script, "a.pyx": "", "a.c": "" };
  const { field, ebuild, warnings } = await generate({ files }, {}, packaged("cython"));
  expect([field("BDEPEND"), field("DISTUTILS_EXT"), warnings]).toEqual(["cython[U]", "1", []]);
  expect(ebuild).toContain(commands);
});

it("makes the C that the build expects and the archive lacks", async () => {
  const { ebuild } = await generate({ files: { ...COMPILED, "a.pyx": "" } }, {}, packaged("cython"));
  expect(ebuild).toContain("\tcython -f a.pyx || die\n");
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

it("depends on the libraries that the tree has", async () => {
  const files = { "setup.py": "COG_LIBRARIES = ['ssl', 'crypto']\nrun(['pkg-config'])\nExtension('a')" };
  const { field, warnings } = await generate({ files }, {}, OPENSSL);
  expect([...["DEPEND", "RDEPEND", "BDEPEND"].map((name) => field(name)), warnings]).toEqual([
    "dev-libs/openssl:=",
    "${DEPEND}",
    "virtual/pkgconfig",
    [],
  ]);
});

it.each([
  ["Bindings to OpenSSL's libssl", "dev-libs/openssl"],
  ["Turns gadgets into widgets", undefined],
])("requires a loaded library only if it is the subject, as in %j", async (Summary, atom) => {
  const { field } = await generate(
    { fields: { Summary }, files: { "widget/__init__.py": "CDLL('libssl.so.3')" } },
    {},
    OPENSSL,
  );
  expect(field("RDEPEND")).toBe(atom);
});

it("asks a library of the system for its Python bindings", async () => {
  const tree = {
    "/m/app-misc/cog/cog-1.ebuild": pythonPackage(undefined, "python"),
    "/m/app-misc/cog/metadata.xml": remoteId("cog"),
  };
  expect((await generate({ requires: ["cog"] }, {}, tree)).field("RDEPEND")).toBe("app-misc/cog[python,U]");
});

describe("a package that its build tools depend on", () => {
  const requiring = (name: string) => `${pythonPackage()}RDEPEND="dev-python/${name}"`;
  const release = { files: { "widget/__init__.py": "" } };
  const backendNeeds = (text: string) => ({
    "/m/dev-python/setuptools/setuptools-80.ebuild": requiring("cog"),
    "/m/dev-python/cog/cog-1.ebuild": text,
  });

  it("is built with flit", async () => {
    const { field, ebuild, warnings } = await generate(release, {}, backendNeeds(requiring("widget")));
    expect([field("DISTUTILS_USE_PEP517"), warnings]).toEqual(["flit", []]);
    expect(ebuild).toMatch(/src_configure[^]*cat > pyproject.toml <<-EOF[^]*name = "widget"/);
  });

  it("is not one that only a USE flag asks for", async () => {
    const tree = backendNeeds(`${pythonPackage(undefined, "cli")}RDEPEND="cli? ( dev-python/widget )"`);
    expect((await generate(release, {}, tree)).field("DISTUTILS_USE_PEP517")).toBe("setuptools");
  });

  it("is a TODO where no backend would help", async () => {
    const { ebuild } = await generate(release, {}, { "/m/dev-python/gpep517/gpep517-1.ebuild": requiring("widget") });
    expect(ebuild).toContain("# TODO: dev-python/gpep517 depends on this package");
  });
});

it("adds the licences of included code", async () => {
  const files = {
    "widget/__init__.py": "# SPDX-License-Identifier: MIT",
    "widget/compat.py": "# SPDX-License-Identifier: PSF-2.0",
    "tests/data.py": "# SPDX-License-Identifier: ISC",
  };
  expect((await generate({ files })).field("LICENSE")).toBe("MIT PSF-2");
});

it.each([
  ["https://github.com/cog/gear https://github.com/cog/widget/issues", "https://github.com/cog/widget/ "],
  ["https://github.com/fork/widget https://github.com/cog/widget", ""],
])("finds the forge among the README's links %s", async (links, forge) => {
  const { field } = await generate({ files: { "README.md": links } });
  expect(field("HOMEPAGE")).toBe(`${forge}https://pypi.org/project/widget/`);
});

it("shortens a summary without cutting it", async () => {
  const Summary = "A small application that provides a widget to render any form field as a rich text editor";
  expect((await generate({ fields: { Summary } })).field("DESCRIPTION")).toBe(
    "Small application with a widget to render any form field as a rich text editor",
  );
});

it("leaves the other libraries of an extension to a person", async () => {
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

it("depends on the project that a placeholder stands for", async () => {
  const { field } = await generate({ requires: ["bs4==0.0.2", "typer-slim"] }, {}, packaged("beautifulsoup4", "typer"));
  expect(field("RDEPEND")).toBe("beautifulsoup4[U] typer[U]");
});

it("gives setuptools a script where upstream names no backend", async () => {
  const files = { "pyproject.toml": '[project]\nname = "widget"\nversion = "1.0"', "setup.py": undefined };
  const { ebuild, warnings } = await generate({ files });
  expect([ebuild.includes("setup()' > setup.py || die\n\tdistutils-r1_python_prepare_all"), warnings]).toEqual([
    true,
    [],
  ]);
});

it("does not install a stray package that setup.py lists", async () => {
  const { ebuild } = await generate({ files: { "setup.py": "setup(packages=['widget', 'examples'])" } });
  expect(ebuild).toContain('$(python_get_sitedir)"/examples || die');
});

it("does not depend on type stubs", async () => {
  expect((await generate({ requires: ["cog", "types-cog"] }, {}, packaged("cog"))).field("RDEPEND")).toBe("cog[U]");
});

it.each([
  ["cog>=0.6,<0.7", ">=cog-0.6[U]"],
  ["cog>=0.6,<0.9", ">=cog-0.6[U] <cog-0.9[U]"],
])("reports the conflict of Poetry's %s, and drops only a caret's bound", async (line, atoms) => {
  const release = { requires: [line], files: buildsWith("poetry.core.masonry.api", "poetry-core") };
  const { field, warnings } = await generate(release, {}, packaged("cog"));
  expect([field("RDEPEND"), warnings]).toEqual([atoms, [expect.stringContaining(`upstream asks for ${line}`)]]);
});

it("takes the LGPL's version from its text, and ends a long summary before its parenthesis", async () => {
  const { field } = await generate({
    fields: {
      Summary: "Plugin to enable sign-on with the most common providers (such as Cog login, Gear login and others)",
      "License-Expression": "",
      License: "LGPLv2+",
    },
    files: { LICENSE: "GNU LESSER GENERAL PUBLIC LICENSE\n  Version 2.1, February 1999" },
  });
  expect([field("LICENSE"), field("DESCRIPTION")]).toEqual([
    "LGPL-2.1+",
    "Plugin to enable sign-on with the most common providers",
  ]);
});

it("reads the semicolons of setup.cfg, and drops a long summary's adjectives", async () => {
  const { field } = await generate({
    fields: { Summary: "A powerful, accurate, and easy-to-use Python library for doing `colorspace` conversions" },
    files: { "setup.py": "", "setup.cfg": "[options]\nsetup_requires = setuptools; cog" },
  });
  expect([field("DESCRIPTION"), field("BDEPEND")]).toEqual([
    "Python library for doing colorspace conversions",
    "cog[U]",
  ]);
});
