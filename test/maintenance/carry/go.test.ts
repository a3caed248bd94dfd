import { expect, it } from "vitest";
import type { Files } from "../../support/memory-host";
import { archiveOf, filesUnder } from "../../support/python-index";
import { bumped } from "./support";

const ECLASS = { "/m/eclass/go-module.eclass": '[[ ${GO_OPTIONAL} ]] || BDEPEND=">=dev-lang/go-1.22.0:="\n' };
const TARBALLS = { "/dist/vase-1-deps.tar.xz": "one", "/dist/vase-2-deps.tar.xz": "two" };
const INHERIT = 'inherit go-module\nSLOT="0"\n';
const goMod = (version: string, more = "") => ({ "go.mod": `module vase\r\n\r\ngo ${version} // go 9.9\r\n${more}` });
const bump = (body: string, before: Record<string, string>, after: Record<string, string>, files: Files = TARBALLS) =>
  bumped(body, before, after, { files: { ...ECLASS, ...files } });

it.each([
  ['BDEPEND=">=dev-lang/go-1.23:="\n', "1.23", "1.24.2", 'BDEPEND=">=dev-lang/go-1.24.2:="\n'],
  ['BDEPEND=">=dev-lang/go-1.24.0"\n', "1.24", "1.23", 'BDEPEND=">=dev-lang/go-1.23"\n'],
  ['BDEPEND="a/b dev-lang/go"\n', "1.20", "1.25rc1", 'BDEPEND="a/b >=dev-lang/go-1.25_rc1"\n'],
  ['DEPEND=">=dev-lang/go-1.21"\n', "1.20", "1.23", 'DEPEND=">=dev-lang/go-1.23"\n'],
  ['BDEPEND="\n\ta/b\n\tx/y\n"\n', "1.20", "1.23", 'BDEPEND="\n\ta/b\n\t>=dev-lang/go-1.23\n\tx/y\n"\n'],
  ["", "1.20", "1.23", '\nBDEPEND=">=dev-lang/go-1.23"\n'],
  // The maintainer's own bound, the eclass's, and another spelling of the same release.
  ['BDEPEND=">=dev-lang/go-1.26"\n', "1.23", "1.24", undefined],
  ["", "1.20", "1.22", undefined],
  ['BDEPEND=">=dev-lang/go-1.23"\n', "1.23", "1.23.0", undefined],
])("with %j, takes Go from %s to %s", async (written, from, to, expected) => {
  const { body, asked } = await bump(INHERIT + written, goMod(from), goMod(to, "toolchain go1.30.0\n"));
  expect(body).toBe(INHERIT + (expected ?? written));
  expect(asked).toEqual([]);
});

it.each([
  [`GO_OPTIONAL=1\n${INHERIT}`, "1.23"],
  [`${INHERIT}V=1.23\nBDEPEND=">=dev-lang/go-\${V}"\n`, "1.23"],
  // The old ebuild did not follow go.mod either.
  [`${INHERIT}BDEPEND=">=dev-lang/go-1.22.5"\n`, "1.23"],
  [INHERIT, "1.24"],
])("leaves the bound to the maintainer in %j after Go %s", async (written, from) => {
  const { body, asked } = await bump(written, goMod(from), goMod("1.24"));
  expect([body, asked]).toEqual([written, ["go.mod asks for Go 1.24. Edit BDEPEND to match."]]);
});

it("reads go.mod from an archive that holds the modules too", async () => {
  const archive = (version: string) => archiveOf("", filesUnder(`vase-${version}`, goMod(`1.3${version}`)));
  const files = {
    "/dist/vase-1-vendored.tar.gz": await archive("1"),
    "/dist/vase-2-vendored.tar.gz": await archive("2"),
  };
  const { body } = await bump(`SRC_URI="\${P}-vendored.tar.gz"\n${INHERIT}`, {}, {}, files);
  expect(body).toContain(">=dev-lang/go-1.32");
});

it("ignores the go.mod of a package that is not built with Go", async () => {
  const { body, asked } = await bump('SLOT="0"\n', goMod("1.23"), goMod("1.24"));
  expect([body, asked]).toEqual(['SLOT="0"\n', []]);
});

const needing = (version: string) => goMod("1.20", `require (\n\ta.org/b ${version} // indirect\n)\n`);

it.each([
  [
    'SRC_URI+=" vase-1-deps.tar.xz"',
    needing("v1"),
    needing("v2"),
    /still vase-1-deps.tar.xz.*go-deps app-misc\/vase 2$/,
  ],
  ['SRC_URI+=" vase-1-deps.tar.xz"', needing("v1"), goMod("1.20", 'require "a.org/b" v1\n'), /^$/],
  ['SRC_URI+=" ${P}-deps.tar.xz"', needing("v1"), needing("v2"), /^$/],
  ['EGO_SUM=( "a.org/b v1" )', needing("v1"), needing("v2"), /Renew EGO_SUM/],
  ["", { ...needing("v1"), "vendor/modules.txt": "" }, needing("v1"), /now need a dependency tarball/],
])("with %j, tells what the modules need (%#)", async (line, before, after, expected) => {
  expect((await bump(`${INHERIT}${line}\n`, before, after)).asked?.join()).toMatch(expected);
});

it("says how to make a tarball that cannot be had", async () => {
  const files = { "/dist/vase-1-deps.tar.xz": "one" };
  const { asked } = await bump(`${INHERIT}SRC_URI+=" \${P}-deps.tar.xz"\n`, needing("v1"), needing("v2"), files);
  expect(asked?.join()).toMatch(/Cannot get vase-2-deps.tar.xz.*ebuildkit go-deps app-misc\/vase 2$/);
});
