import { describe, expect, test } from "vitest";
import { archivePages, packageFile } from "../../support/emacs-archive";
import { generate, setUp } from "./support";

const COOKIE = ";;;###autoload\n(defun widget-draw ())";
const inTree = (...cpvs: string[]) =>
  Object.fromEntries(cpvs.map((cpv) => [`app-emacs/${cpv.replace(/-\d.*/, "")}/${cpv}.ebuild`, "EAPI=8\nSLOT=0\n"]));

describe("the ebuild", () => {
  test("installs what Emacs would use, and nothing of the developers'", async () => {
    const files = {
      "widget-tests.el": "(ert-deftest draws ())",
      "widget-test.el": "(defun widget-test-run ())",
      "widget-helm.el": "(require 'helm)",
      "widget-helm-more.el": "(require 'widget-helm)",
      ...Object.fromEntries(
        ["README.org", "COPYING", "dir", "widget.info", "widget.texi", "demo.png", "logo.png"].map((name) => [
          name,
          "",
        ]),
      ),
      "test/a.el": "",
      Makefile: "check: all",
      "my $hapes/round": "",
      "bin/draw": "#!/bin/sh",
    };
    const code = `(require 'subr-x)\n(defvar widget-logo "logo.png")\n${COOKIE}`;
    const { server, generate } = await setUp([
      { requires: { emacs: "27.1", cog: "1.0" }, code, files },
      { name: "cog" },
      { name: "helm" },
    ]);
    const { ebuild, ebuilds, written, warnings } = await generate();
    expect(ebuild.slice(ebuild.indexOf("EAPI")).replace(server.url, "URL")).toBe(`EAPI=8

NEED_EMACS="27.1"

inherit elisp

DESCRIPTION="Draws widgets in a buffer"
HOMEPAGE="https://github.com/example/widget"
SRC_URI="URL/\${P}.tar"

LICENSE="GPL-3+"
SLOT="0"
KEYWORDS="~amd64"
RESTRICT="test"

RDEPEND="
	>=app-emacs/cog-1.0
"
BDEPEND="\${RDEPEND}"

ELISP_REMOVE="\${PN}-pkg.el \${PN}-tests.el"
DOCS="README.org"
SITEFILE="50\${PN}-gentoo.el"

src_compile() {
	# The other files need optional packages.
	elisp-compile widget-test.el widget.el
	elisp-make-autoload-file
}

src_install() {
	elisp_src_install
	doinfo widget.info

	insinto "\${SITELISP}/\${PN}"
	doins -r bin logo.png 'my $hapes'
	fperms +x "\${SITELISP}/\${PN}/bin/draw"
}
`);
    expect(written["widget/files/50widget-gentoo.el"]).toBe(
      `(add-to-list 'load-path "@SITELISP@")\n(load "widget-autoloads" nil t)\n`,
    );
    expect([ebuilds, warnings]).toEqual([["widget-1.0", "cog-1.0"], []]);
  });

  test("asks for no bytecode where there will be none", async () => {
    const { ebuild } = await generate([{ code: ";; Local Variables:\n;; no-byte-compile: t\n;; End:" }]);
    expect(ebuild).toContain(
      'src_install() {\n\telisp-install "${PN}" *.el\n\telisp-site-file-install "${FILESDIR}/${SITEFILE}"\n}',
    );
  });

  test("compiles what only package.el would let pass", async () => {
    const { ebuild } = await generate([
      { code: "(cl-defstruct widget a)", files: { "widget-vm.el": "(require 'vm-autoloads)" } },
    ]);
    expect(ebuild).toMatch(/BYTECOMPFLAGS} -l cl-lib"\n.*\n\telisp-compile widget\.el\n/);
  });

  test("keeps upstream's name for the library where PN cannot have it", async () => {
    const { ebuild, ebuilds } = await generate([{ name: "iso-639" }]);
    expect(ebuilds).toEqual(["iso639-1.0"]);
    expect(ebuild).toContain('cp "${DISTDIR}/iso-639-${PV}.el" "iso-639.el" || die');
  });

  test("suits an older eclass", async () => {
    const eclass = '[[ ${EAPI} == 7 ]] || die "no"\nRDEPEND=">=virtual/emacs-${NEED_EMACS:-23}"\n';
    const { ebuild } = await generate([{ requires: { emacs: "25.1" } }], { "eclass/elisp.eclass": eclass });
    expect(ebuild).toContain('EAPI=7\n\nNEED_EMACS="25"\n');
  });

  test("leaves the site file of another version alone", async () => {
    const { field, written, conflicts } = await generate([{}], {
      ...inTree("widget-0.9"),
      "app-emacs/widget/files/50widget-gentoo.el": "mine",
    });
    expect([field("SITEFILE"), conflicts]).toEqual(["50${PN}-gentoo-1.0.el", []]);
    expect(Object.keys(written).filter((path) => path.includes("/files/"))).toEqual([
      "widget/files/50widget-gentoo-1.0.el",
    ]);
  });

  test.for([
    [
      ";; under the terms of the GNU General Public License as published by the\n;; Free Software Foundation; either version 2, or any later version.",
      "GPL-2+",
    ],
    [
      ";; It is under the terms of the GNU Lesser General Public License,\n;; version 2.1. Ask for a later one.",
      "LGPL-2.1",
    ],
    [";; Use it under the terms of version 3 of the GNU General Public License.", "GPL-3"],
    [";; SPDX-License-Identifier: MIT OR Apache-2.0", "|| ( Apache-2.0 MIT )"],
    [";; License: GPLv3+", "GPL-3+"],
    [";; Licensed under the same terms as Emacs.", "GPL-3+"],
    [";; This file is free software (MIT License)", "MIT"],
    [";; Licensed under the BSD license.", ""],
    [";; See the GNU General Public License.", ""],
  ])("takes the licence from %j", async ([notice, license]) => {
    const { field, ebuild } = await generate([{ notice }]);
    expect([field("LICENSE"), ebuild.includes("TODO")]).toEqual([license, license === ""]);
  });

  test("lists the licences of all libraries and of the manual", async () => {
    const manual = "Copy it under the terms of the GNU Free Documentation License, Version 1.3 or any later version.";
    const { field } = await generate([
      { files: { "cog.el": ";; SPDX-License-Identifier: MIT", "widget.info": manual } },
    ]);
    expect(field("LICENSE")).toBe("FDL-1.3+ GPL-3+ MIT");
  });
});

describe("dependencies", () => {
  test.for([
    [{ emacs: "24.4", "cl-lib": "0.5", seq: "2.3", ert: "0" }, undefined, undefined],
    [{ project: "0.8" }, "28.2", undefined],
    [{ emacs: "29.1", "use-package": "2.4" }, "29.1", undefined],
    [{ "use-package": "2.4" }, undefined, ">=app-emacs/use-package-2.4"],
    [{ emacs: "28.1", seq: "2.24" }, "28.1", ">=app-emacs/seq-2.24"],
    [{ "use-package": "2.4", "which-key": "3.6" }, "30.1", undefined],
  ] as const)("%j gives NEED_EMACS %s and %s", async ([requires, emacs, atoms]) => {
    const { field } = await generate([
      { requires },
      { name: "use-package", version: "2.5" },
      { name: "seq", version: "2.24" },
      { name: "project" },
    ]);
    expect([field("NEED_EMACS"), field("RDEPEND")]).toEqual([emacs, atoms]);
  });

  test("generates only what the tree lacks, under whatever name it has them", async () => {
    const xml = '<pkgmetadata><upstream><remote-id type="github">example/aio</remote-id></upstream></pkgmetadata>';
    const { field, ebuilds } = await generate(
      [{ requires: { company: "0.9", aio: "0", cog: "2.0.0", gear: "1.0" } }, { name: "aio" }, { name: "gear" }],
      {
        ...inTree("company-mode-1", "emacs-aio-1", "cog-2.0", "gear-0.9", "gear-9999"),
        "app-emacs/emacs-aio/metadata.xml": xml,
      },
    );
    expect(field("RDEPEND")).toBe(
      ">=app-emacs/cog-2.0 >=app-emacs/company-mode-0.9 app-emacs/emacs-aio >=app-emacs/gear-1.0",
    );
    expect(ebuilds).toEqual(["widget-1.0", "gear-1.0"]);
  });

  test("marks what cannot be had, what is not declared, and a cycle", async () => {
    const { warnings, ebuilds } = await generate([
      { requires: { cog: "1", gear: "2", lost: "0" }, code: "(require 'spring)" },
      { name: "cog", requires: { widget: "1" } },
      { name: "gear" },
      { name: "spring" },
    ]);
    expect(ebuilds).toEqual(["widget-1.0", "cog-1.0"]);
    expect(warnings).toEqual(
      [
        /gear-2 is not packaged.* has only gear 1\.0/,
        /no package named lost/,
        /cog needs this package in turn/,
        /loads spring/,
        /widget needs/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test("generates none when told so, or when a master is missing", async () => {
    const packages = [{ requires: { cog: "1" } }, { name: "cog" }];
    const plans = [
      await generate(packages, {}, { dependencies: false }),
      await generate(packages, { "metadata/layout.conf": "masters = far\n" }),
    ];
    expect(plans.map(({ ebuilds, warnings }) => [...ebuilds, ...warnings])).toEqual([
      ["widget-1.0", "app-emacs/widget-1.0: >=app-emacs/cog-1 is not packaged"],
      ["widget-1.0", "Not checked or generated, as the master far was not found: app-emacs/cog"],
    ]);
  });
});

describe("the archive", () => {
  test("gives a version that it no longer lists", async () => {
    const { server, generate } = await setUp([{ version: "2.0", files: {} }]);
    server.routes["/widget-1.0.el"] = (await packageFile({ requires: { emacs: "27.1" } }))[1];
    expect((await generate({ version: "1.0" })).field("NEED_EMACS")).toBe("27.1");
    await expect(generate({ version: "1.5" })).rejects.toThrow("has widget 2.0, and no file of 1.5.");
    await expect(generate({ version: "<3" })).rejects.toThrow('"<3" is not a version');
  });

  test("is refused where it is none, or sends another file than it lists", async () => {
    const { server, generate } = await setUp([{}, { name: "cog", files: {} }, { name: "gear" }]);
    server.routes["/widget-1.0.el"] = (await packageFile({ version: "0.9" }))[1];
    server.routes["/cog-1.0.tar"] = (await archivePages([{ files: {} }]))["/widget-1.0.tar"]!;
    server.routes["/gear-1.0.el"] = "<html>Log in</html>";
    await expect(generate()).rejects.toThrow('widget-1.0.el holds "widget" 0.9.');
    await expect(generate({ name: "cog" })).rejects.toThrow("does not unpack into cog-1.0");
    await expect(generate({ name: "gear" })).rejects.toThrow("lacks the first line of an Emacs package");
    await expect(generate({ name: "../x" })).rejects.toThrow("cannot be the name");
    await expect(generate({ archive: `${server.url}/else` })).rejects.toThrow("No Emacs package archive is at");
    await expect(generate({ archive: "/srv/elpa" })).rejects.toThrow("Give one of gnu, nongnu, melpa-stable, or");
  });

  test("has its password kept out of every file", async () => {
    const { server, generate } = await setUp([{}]);
    const { changes } = await generate({ archive: server.url.replace("//", "//user:secret@"), track: true });
    expect(changes.filter(({ after }) => after?.includes(server.url))).toHaveLength(2);
    expect(JSON.stringify(changes)).not.toContain("secret");
    expect(server.requests[0]?.headers.authorization).toMatch(/^Basic /);
  });

  test("is not named by an ebuild when it is a mirror", async () => {
    const { server, generate } = await setUp([{}]);
    const { field, warnings } = await generate({ archive: "nongnu", indexUrl: server.url });
    expect(field("SRC_URI")).toBe("https://elpa.nongnu.org/nongnu/${P}.el");
    expect(warnings).toEqual([expect.stringContaining("not verified, as NonGNU ELPA sent no signature")]);
  });
});
