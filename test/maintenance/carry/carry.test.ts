import { describe, expect, it } from "vitest";
import { parseVersion } from "../../../server/src/pms/version";
import { serve } from "../../support/loopback";
import { archiveOf } from "../../support/python-index";
import { bumped, FOLDER, type Tree } from "./support";

const MIT = "Permission is hereby granted, free of charge. It shall be included in all copies or substantial portions.";
const APACHE = "Apache License\nVersion 2.0";
const prose = (word: string) => `${word} `.repeat(50);

describe("the licence", () => {
  const cargo = (license: string) => ({ "Cargo.toml": `[package]\nlicense = "${license}"` });
  it.each<[string, Tree, Tree, string]>([
    ['LICENSE="MIT"', { LICENSE: MIT }, { LICENSE: APACHE }, 'LICENSE="Apache-2.0"'],
    ['LICENSE="OFL-1.1 MIT" # fonts', { LICENSE: MIT }, { LICENSE: APACHE }, 'LICENSE="OFL-1.1 Apache-2.0" # fonts'],
    ['LICENSE="Apache-2.0 MIT"', { LICENSE: MIT }, { LICENSE: APACHE }, 'LICENSE="Apache-2.0"'],
    ['LICENSE=MIT\nLICENSE+=" MIT"', cargo("MIT"), cargo("MIT/ISC"), 'LICENSE="|| ( ISC MIT )"\nLICENSE+=" MIT"'],
    ['LICENSE="|| ( MIT ISC )"', cargo("MIT OR ISC"), cargo("MIT"), 'LICENSE="MIT"'],
    ['LICENSE="GPL-2+"', cargo("GPL-2.0"), { "meson.build": "project('v', license: 'ISC')" }, 'LICENSE="ISC"'],
  ])("in %j follows upstream", async (text, before, after, expected) => {
    const { body, notes, asked } = await bumped(text, before, after);
    expect([body, notes, asked]).toEqual([expected, [expect.stringContaining("Upstream changed the licence")], []]);
  });

  it("is to be checked when the text of a GNU licence is all that names it", async () => {
    const { body, asked } = await bumped(
      "LICENSE=MIT",
      { LICENSE: MIT },
      { COPYING: "GNU AFFERO GENERAL PUBLIC LICENSE\nVersion 3" },
    );
    expect([body, asked]).toEqual(['LICENSE="AGPL-3"', [expect.stringContaining("later versions")]]);
  });

  it.each<[string, Tree, Tree, string[]]>([
    ["LICENSE=BSD", { LICENSE: MIT }, { LICENSE: `Copyright 2030 Another\n${MIT}` }, []],
    ["LICENSE=Own", { LICENSE: prose("a") }, { "LICENSE.md": `${prose("a")} b` }, []],
    ["LICENSE=Own", { LICENSE: prose("a") }, { LICENSE: prose("b") }, ["is new or has changed"]],
    ["LICENSE=BSD", { LICENSE: MIT }, { LICENSE: APACHE }, ["from MIT to Apache-2.0. Edit LICENSE"]],
    ['LICENSE="|| ( MIT ISC )"', { LICENSE: MIT }, { LICENSE: APACHE }, ["Edit LICENSE"]],
  ])("in %j is the maintainer's", async (text, before, after, expected) => {
    const { body, asked } = await bumped(text, before, after);
    expect([body, asked]).toEqual([text, expected.map((part) => expect.stringContaining(part))]);
  });
});

describe("a pinned commit", () => {
  const [ONE, TWO, OTHER] = ["1a", "2b", "3c"].map((digits) => digits.repeat(20)) as [string, string, string];
  const projectWith = (commits: Record<string, string>) => ({
    name: "vase",
    isInSrcUri: true,
    notices: async () => [],
    releases: async () =>
      Object.entries(commits).map(([pv, commit]) => ({
        version: parseVersion(pv)!,
        upstreamVersion: pv,
        isPreRelease: false,
        commit,
      })),
  });

  it("follows the tag, whole or abbreviated, and other hashes stay", async () => {
    const text = (hash: string) => `A=${hash} B="g${hash.slice(0, 8)}" C=${OTHER} # was ${ONE}`;
    const { body } = await bumped(text(ONE), {}, {}, { project: projectWith({ 1: ONE, 2: TWO }) });
    expect(body).toBe(text(TWO));
  });

  it("of a snapshot goes to the release's", async () => {
    const text = (hash: string) => `COMMIT=${hash}\nSRC_URI="https://example.org/\${COMMIT}.tar.gz -> \${P}.tar.gz"`;
    const { body, asked } = await bumped(text(ONE), {}, {}, { project: projectWith({ 2: TWO }) });
    expect([body, asked]).toEqual([text(TWO), []]);
  });
});

it("keeps naming the files that hold the old version", async () => {
  const files = {
    [`${FOLDER}/files/vase-1-a.conf`]: "",
    [`${FOLDER}/files/1/b`]: "",
    [`${FOLDER}/files/c-1`]: "",
    [`${FOLDER}/files/c-2`]: "",
  };
  const { body } = await bumped(
    'f() { doins "${FILESDIR}"/${P}-a.conf "${FILESDIR}/$PV/b" "${FILESDIR}"/c-${PV}; }',
    {},
    {},
    { files },
  );
  expect(body).toBe('f() { doins "${FILESDIR}"/${PN}-1-a.conf "${FILESDIR}/1/b" "${FILESDIR}"/c-${PV}; }');
});

it("tells when the archive's folder is no longer S", async () => {
  expect((await bumped("", {}, {}, { top: "Vase-2" })).asked).toEqual([
    'S names vase-2, which the new archive lacks: it unpacks to "Vase-2".',
  ]);
  expect((await bumped("S=${WORKDIR}/made", {}, {}, { top: "Vase-2" })).asked).toEqual([]);
});

it("bumps without the old sources, and says so once", async () => {
  const { body, asked, plan } = await bumped("LICENSE=MIT", undefined, { LICENSE: APACHE }, { top: "other" });
  expect([body, asked]).toEqual(["LICENSE=MIT", [expect.stringMatching(/^The sources of 1 were not read.* 1024 MiB/)]]);
  expect(plan.changes[1]?.after).toContain("DIST vase-2.tar.gz");
});

it("names the files that the phases need and the new archive lacks", async () => {
  const text = `IUSE=x\nDOCS=( README doc/NEWS )
    src_prepare() { default; rm -f old.c; rm -r bundled || die; [[ -f maybe ]] && rm maybe; }
    src_install() { dobin made; einstalldocs; cd data || die; use x && newins v.conf old.c; }`;
  const before = { "doc/NEWS": "", "old.c": "", "bundled/z.c": "", maybe: "", "data/v.conf": "", "data/old.c": "" };
  expect((await bumped(text, before, { "doc/NEWS.md": "", "data/etc/v.conf": "" })).asked).toEqual([
    'rm needs "bundled", which the new archive lacks.',
    'dodoc needs "doc/NEWS", which the new archive lacks. It has "doc/NEWS.md" now.',
    'newins needs "data/v.conf", which the new archive lacks. It has "data/etc/v.conf" now.',
  ]);
});

it("compares with an old archive that the forge has made anew, and keeps its entry", async () => {
  const { url } = await serve({ "/vase-1.tar.gz": await archiveOf("", { "vase-1/LICENSE": MIT }) });
  const entry = "DIST vase-1.tar.gz 9 BLAKE2B 0a SHA512 0b\n";
  const { body, notes, plan } = await bumped(
    `SRC_URI=${url}/\${P}.tar.gz\nRESTRICT=mirror\nLICENSE=MIT`,
    undefined,
    { LICENSE: APACHE },
    { files: { [`${FOLDER}/Manifest`]: entry } },
  );
  expect(body).toContain('LICENSE="Apache-2.0"');
  expect(notes).toContainEqual(expect.stringContaining("differs from its Manifest entry"));
  expect(plan.changes[1]?.after).toContain(`${entry}DIST vase-2.tar.gz`);
});
