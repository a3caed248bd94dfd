import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { buildsWith, type Published } from "../../support/python-index";
import { generate, setUp } from "./support";

it("writes an ebuild, metadata.xml and Manifest", async () => {
  const index = await setUp({ fields: { "Project-URL": "Source, https://www.github.com/example/widget.git" } });
  const { written, warnings } = await index.generate();
  const bytes = index.server.routes["/files/widget-1.0.tar.gz"] as Uint8Array;
  const hash = (name: string) => createHash(name).update(bytes).digest("hex");
  expect(warnings).toEqual([]);
  expect(written).toEqual({
    "dev-python/widget/widget-1.0.ebuild": `# Copyright 2026 Gentoo Authors
# Distributed under the terms of the GNU General Public License v2

EAPI=8

DISTUTILS_USE_PEP517=setuptools
PYTHON_COMPAT=( python3_{12..14} )

inherit distutils-r1 pypi

DESCRIPTION="Turns gadgets into widgets"
HOMEPAGE="
	https://github.com/example/widget/
	https://pypi.org/project/widget/
"

LICENSE="MIT"
SLOT="0"
KEYWORDS="~amd64"
`,
    "dev-python/widget/metadata.xml": expect.stringMatching(
      /<email>maintainer@example.org<[^]*"github">example\/widget<[^]*"pypi">widget</,
    ),
    "dev-python/widget/Manifest": `DIST widget-1.0.tar.gz ${bytes.length} BLAKE2B ${hash("blake2b512")} SHA512 ${hash("sha512")}\n`,
  });
});

describe("SRC_URI and S evaluate to the archive's", () => {
  it.each<[Published, string, string[]]>([
    [{ name: "Widget.Core" }, "widget-core-1.0", []],
    [{ version: "2.0rc1" }, "widget-2.0_rc1", []],
    [{ version: "2.0a1.dev3" }, "widget-2.0_alpha1_pre3", []],
    [{ version: "2.0.post1" }, "widget-2.0_p1", []],
    [{ version: "2.3-1" }, "widget-2.3_p1", ["MY_PV=${PV/_p/-}", "SRC_URI", "S"]],
    [{ version: "2024.01.05" }, "widget-2024.1.5", ["MY_PV=2024.01.05", "SRC_URI", "S"]],
    [{ version: "1!2.0" }, "widget-2.0", ["MY_PV='1!2.0'", "SRC_URI", "S"]],
    [{ version: "2013d" }, "widget-2013d", []],
    [{ name: "widget-core", fileName: "widget-core-1.0.tar.gz" }, "widget-core-1.0", ["PYPI_NO_NORMALIZE=1"]],
    [
      { name: "Widget.py", fileName: "Widget.py-1.0.tar.gz" },
      "widget-py-1.0",
      ["PYPI_NO_NORMALIZE=1", "PYPI_PN=Widget.py"],
    ],
    [{ name: "widget-2" }, "widget2-1.0", ["PYPI_PN=widget-2"]],
    [{ fileName: "widget-1.0.zip" }, "widget-1.0", ["SRC_URI"]],
    [{ top: "Widget-1.0" }, "widget-1.0", ["S"]],
    [{ top: 'a "b" $(c)' }, "widget-1.0", ["S"]],
    [{ fileName: "py-widget-1.0.tar.gz" }, "widget-1.0", ["SRC_URI", "S"]],
  ])("%j", async (release, name, variables) => {
    const result = await generate(release, { version: release.version });
    const evaluation = result.evaluate();
    const {
      fileName = `${(release.name ?? "widget").toLowerCase().replace(/[.-]/g, "_")}-${release.version ?? "1.0"}.tar.gz`,
    } = release;
    const words = evaluation.metadata.SRC_URI.words.map(({ text }) => text.split("/").at(-1));
    expect(result.ebuilds).toEqual([name]);
    expect(result.ebuild.match(/^(?:(?:PYPI|MY)_.*|SRC_URI|S(?==))/gm) ?? []).toEqual(variables);
    expect(words[0]).toBe(fileName);
    expect(Object.values(result.written).at(-1)).toContain(`DIST ${words.at(-1)} `);
    expect(evaluation.variable("S")!.text).toBe(
      `\${WORKDIR}/${release.top ?? fileName.replace(/\.(?:tar\.gz|zip)$/, "")}`,
    );
  });

  it("by spelling them out when the repository's pypi.eclass derives others", async () => {
    const result = await generate(
      { name: "a-b" },
      {},
      { "/o/eclass/pypi.eclass": "SRC_URI=https://example.org/${P}.tar.gz" },
    );
    expect(["MY_P", "SRC_URI", "S"].map((name) => result.field(name))).toEqual([
      "a_b-${PV}",
      "https://files.pythonhosted.org/packages/source/a/a-b/${MY_P}.tar.gz",
      "${WORKDIR}/${MY_P}",
    ]);
    expect(result.warnings).toEqual([]);
  });
});

it("warns of an epoch, and asks for unzip for a zip file", async () => {
  expect((await generate({ version: "1!2" })).warnings.join()).toContain("no epochs");
  expect((await generate({ fileName: "widget-1.0.zip" })).field("BDEPEND")).toBe("app-arch/unzip");
});

it.each<[Published["files"], string, string | undefined]>([
  [buildsWith("hatchling.build", "hatchling", "hatch-vcs>=0.4,<1"), "hatchling", ">=hatch-vcs-0.4[U]"],
  [buildsWith("flit_core.buildapi", "flit_core>=3,<4"), "flit", undefined],
  [buildsWith("poetry.masonry.api", "poetry>=1"), "poetry-core", undefined],
  [buildsWith("uv_build", "uv_build>=0.9"), "standalone", ">=uv-build-0.9[U]"],
  [buildsWith("own.backend", "packaging"), "standalone", "packaging[U]"],
  [
    buildsWith("setuptools.build_meta", "setuptools>=61", "wheel", "setuptools_scm[toml]==8.1"),
    "setuptools",
    ">=setuptools-scm-8.1[U]",
  ],
  [buildsWith("setuptools.build_meta", "setuptools>=99"), "setuptools", ">=setuptools-99[U]"],
  [{ "pyproject.toml": undefined, "setup.py": "setup(setup_requires=['cffi'])" }, "setuptools", "cffi[U]"],
])("builds %j with %s", async (files, backend, bdepend) => {
  const { field } = await generate({ files }, { dependencies: false });
  expect([field("DISTUTILS_USE_PEP517"), field("BDEPEND"), field("DISTUTILS_EXT")]).toEqual([
    backend,
    bdepend,
    undefined,
  ]);
});

it("marks compiled code", async () => {
  expect(
    (await generate({ files: { "setup.py": "setup(ext_modules=[Extension('a', ['a.c'])])" } })).field("DISTUTILS_EXT"),
  ).toBe("1");
});

it.each([
  [">=3.13", "( python3_{13,14} )", 0],
  [">=3.8,<3.13", "( python3_12 )", 0],
  [">=3.12.4, !=3.13.*", "( python3_{12,14} )", 0],
  ["<3", "( python3_{12..14} )", 1],
])("Requires-Python %s", async (specifier, compat, warningCount) => {
  const { field, warnings } = await generate({ fields: { "Requires-Python": specifier } });
  expect([field("PYTHON_COMPAT"), warnings.length]).toEqual([compat, warningCount]);
});

describe("LICENSE", () => {
  const classes = (...names: string[]) => ({
    "License-Expression": undefined,
    Classifier: names.map((name) => `License :: OSI Approved :: ${name}`),
  });
  const bsd = "Redistribution and use in source and binary forms. Redistributions in binary form.";
  it.each<[Published, Record<string, string>, string, boolean]>([
    [
      { fields: { "License-Expression": "(MIT OR Apache-2.0) AND BSD-3-Clause" } },
      {},
      "BSD || ( Apache-2.0 MIT )",
      false,
    ],
    [{ fields: { "License-Expression": "GPL-2.0-or-later" } }, {}, "GPL-2+", false],
    [{ fields: { "License-Expression": "Demo-1.0" } }, { "/m/licenses/Demo-1.0": "" }, "Demo-1.0", true],
    [{ fields: { "License-Expression": "Demo-1.0" } }, {}, "", true],
    [
      { fields: { "License-Expression": "Demo-1.0" } },
      { "/m/metadata/license-mapping.conf": "[spdx-to-ebuild]\nDemo-1.0 = Demo\n" },
      "Demo",
      false,
    ],
    [{ fields: { "License-Expression": undefined, License: "Apache License, Version 2.0" } }, {}, "Apache-2.0", false],
    [{ fields: classes("GNU Lesser General Public License v3 or later (LGPLv3+)") }, {}, "LGPL-3+", false],
    [{ fields: classes("BSD License") }, { "/m/licenses/BSD": "" }, "", true],
    [{ fields: classes("BSD License"), files: { LICENSE: bsd } }, {}, "BSD-2", false],
    [{ fields: classes("MIT License", "ISC License (ISCL)") }, {}, "ISC MIT", true],
    [{ fields: classes("BSD License"), files: { "README.md": bsd } }, {}, "BSD-2", false],
    [{ fields: classes() }, {}, "", true],
    [{ fields: classes("MIT License"), files: { "BSD-LICENSE.txt": bsd } }, {}, "MIT", true],
  ])("%j with %j", async (release, files, license, isMarked) => {
    const { field, ebuild, warnings } = await generate(release, {}, files);
    expect([field("LICENSE"), /^# TODO: (?:.*\n#)*.*\nLICENSE=/m.test(ebuild), warnings.length > 0]).toEqual([
      license,
      isMarked,
      isMarked,
    ]);
  });
});

it.each([
  [
    "Widget is a library that turns gadgets into widgets, and widgets back into gadgets.",
    "A library that turns gadgets into widgets, and widgets back into gadgets",
    false,
  ],
  [`🚀 Turns gadgets into widgets. ${"More words. ".repeat(9)}`, "Turns gadgets into widgets", false],
  [
    `Turns gadgets of every size and colour into widgets, ${"very ".repeat(9)}fast`,
    "Turns gadgets of every size and colour into widgets",
    false,
  ],
  [`Turns gadgets into ${"very ".repeat(13)}small widgets`, `Turns gadgets into${" very".repeat(12)}`, true],
  ["widget is a fast maker of widgets", "A fast maker of widgets", false],
  ["UNKNOWN", "", true],
])("describes %s", async (Summary, description, isMarked) => {
  const { field, ebuild } = await generate({ fields: { Summary } });
  expect([field("DESCRIPTION"), ebuild.includes("TODO")]).toEqual([description, isMarked]);
});

it.each([
  ["", "\ndistutils_enable_sphinx docs --no-autodoc\n"],
  ["extensions = ['sphinx.ext.autodoc']", "\ndistutils_enable_sphinx docs\n"],
  ["html_theme = 'furo'", "\ndistutils_enable_sphinx docs \\\n\tdev-python/furo\n"],
  ["html_theme = 'other'", "not packaged\ndistutils_enable_sphinx docs \\\n\tdev-python/other\n"],
])("builds the documentation of %j only when asked", async (conf, call) => {
  const index = await setUp({ files: { "docs/conf.py": conf } }, { "/m/dev-python/furo/furo-1.ebuild": "" });
  expect((await index.generate({ docs: true })).ebuild).toContain(call);
  expect((await index.generate()).ebuild).not.toMatch(/sphinx|TODO/);
});

it("installs examples only when asked", async () => {
  const index = await setUp({ files: { "examples/a.py": "" } });
  expect((await index.generate({ examples: true })).ebuild).toMatch(/IUSE="examples"[^]*dodoc -r examples/);
  expect((await index.generate()).ebuild).not.toContain("examples");
});

it("keeps upstream's text as text", async () => {
  const summary = 'Says "hi" for $5, `id` and $(id) <b> \\';
  const fields = {
    Summary: `${summary}\n  die`,
    "Home-page": "https://example.org/$(die)`die`",
    "License-Expression": 'A"\n die',
    Name: "<a>&",
  };
  const result = await generate(
    { fields, requires: ['gear"; die', "cog @ https://example.org/`die`"] },
    { dependencies: false },
  );
  const { metadata, problems, externalCommands } = result.evaluate();
  expect([metadata.DESCRIPTION.text, problems, externalCommands]).toEqual([`${summary} die`, [], []]);
  expect(metadata.HOMEPAGE.words[0]!.text).toBe("https://example.org/$(die)%60die%60");
  expect(result.written["dev-python/widget/metadata.xml"]).toContain('"pypi">widget<');
});
