import { describe, expect, it } from "vitest";
import { planBump } from "../../server/src/maintenance/bump";
import { bumpOriginAt, nextRevisionOf, type BumpOptions } from "../../server/src/maintenance/bumped-ebuild";
import { repositoryAt, under, workspaceOf } from "../repository/support";
import type { Files } from "../support/memory-host";

const PACKAGE = "/repo/app-misc/a";
const job = { progress() {} };
const setUp = (files: Files, masters = "") =>
  workspaceOf({ ...repositoryAt("/repo", masters), ...under(PACKAGE, files) });

async function bump(
  text: string | Uint8Array,
  {
    version = "2",
    files = {},
    masters = "",
    ...options
  }: BumpOptions & { version?: string; files?: Files; masters?: string } = {},
) {
  const workspace = setUp({ "a-1.ebuild": text, ...files }, masters);
  const request = { ...options, path: `${PACKAGE}/a-1.ebuild`, target: { version }, manifest: undefined };
  return (await planBump(workspace, request, job)).plan;
}

it.each([
  ['KEYWORDS="-* amd64 ~arm -x86 x64-macos"', 'KEYWORDS="-* ~amd64 ~arm -x86 ~x64-macos"'],
  ["KEYWORDS=amd64 # not x86", "KEYWORDS=~amd64 # not x86"],
  ["[[ ${PV} == 9999 ]] || KEYWORDS='amd64\n\tx86'", "[[ ${PV} == 9999 ]] || KEYWORDS='~amd64\n\t~x86'"],
  ['KEYWORDS="${KEYWORDS} x86"; KEYWORDS+=" arm"', 'KEYWORDS="${KEYWORDS} ~x86"; KEYWORDS+=" ~arm"'],
  ['#KEYWORDS="amd64"\nX="KEYWORDS=x86"', '#KEYWORDS="amd64"\nX="KEYWORDS=x86"'],
  ["# Copyright 1999-2024 Gentoo Authors", "# Copyright 1999-2026 Gentoo Authors"],
  ["# Copyright 2025 Example Ltd", "# Copyright 2025-2026 Example Ltd"],
  ["# Copyright 2026 Gentoo Authors", "# Copyright 2026 Gentoo Authors"],
])("turns %j into %j", async (before, after) => {
  const { changes, warnings } = await bump(before);
  const origin = { path: `${PACKAGE}/a-1.ebuild`, text: before };
  expect([changes, warnings]).toEqual([[{ path: `${PACKAGE}/a-2.ebuild`, before: undefined, after, origin }], []]);
});

it("says where each warning needs an edit", async () => {
  const { warnings, followUps } = await bump('SRC_URI="https://example.org/a-1.tar.gz"');
  expect(followUps).toEqual([{ message: warnings[0], path: `${PACKAGE}/a-2.ebuild`, at: "SRC_URI" }]);
});

it("keeps keywords when asked, and in Funtoo", async () => {
  expect((await bump("KEYWORDS=amd64", { keepsKeywords: true })).changes[0]?.after).toBe("KEYWORDS=amd64");
  expect((await bump("KEYWORDS=next", { masters: "core-kit" })).changes[0]?.after).toBe("KEYWORDS=next");
});

it("renames, from any encoding", async () => {
  const { changes } = await bump(Buffer.from("\uFEFF# é\r\n", "utf16le"), { renames: true });
  expect(changes.map(({ before, after }) => [before, after])).toEqual([
    [undefined, "# é\n"],
    ["# é\n", undefined],
  ]);
});

describe("warns", () => {
  const patch = { "files/a-1-fix.patch": "" };
  it.each<[string, string]>([
    ['ARCHES=x86 KEYWORDS="${ARCHES}"', "still has the stable x86"],
    ['KEYWORDS="$(echo x86 arm)"', "still has the stable x86 arm"],
    ['COMMIT=abc SRC_URI="https://example.org/${COMMIT} -> ${P}.tgz"', "same URLs"],
    ['CRATES="x@1.0.0"\ninherit cargo', "CRATES"],
    ['PATCHES=( "${FILESDIR}"/${P}-fix.patch )', "needs files/a-2-fix.patch"],
    ['src_prepare() { eapply "${FILESDIR}/${PN}-${PV}-fix.patch"; }', "needs files/a-2-fix.patch"],
  ])("of %s", async (text, warning) => {
    const { warnings } = await bump(`EAPI=8\n${text}`, { files: patch });
    expect(warnings.filter((each) => !each.startsWith("Without the Manifest"))).toEqual([
      expect.stringContaining(warning),
    ]);
  });

  it("not of keywords that an eclass sets", async () => {
    const workspace = workspaceOf(
      repositoryAt("/repo", "", { "eclass/e.eclass": "KEYWORDS=x86", "a-b/c/c-1.ebuild": "inherit e" }),
    );
    const { plan } = await planBump(
      workspace,
      { path: "/repo/a-b/c", target: { version: "2" }, manifest: undefined },
      job,
    );
    expect(plan.warnings).toEqual([]);
  });

  it("of none of that for a revision", async () => {
    const text = 'EAPI=8\nSRC_URI=https://example.org/${P} PATCHES=( "${FILESDIR}"/${P}-fix.patch )';
    expect((await bump(text, { files: patch, version: "1-r1" })).warnings).toEqual([]);
  });
});

it.each([
  ["1-r0", "app-misc/a-1 exists already"],
  ["v2", "'v2' is not a version"],
  ["2/../3", "is not a version"],
])("refuses the version %s", async (version, message) => {
  await expect(bump("", { version })).rejects.toThrow(message);
});

it("starts from a package's newest release, and counts revisions from the highest", () => {
  const workspace = setUp({
    "a-1.9.ebuild": "",
    "a-1.10.ebuild": "",
    "a-1.10-r9.ebuild": "",
    "a-9999.ebuild": "",
    "a-1.9999.0.ebuild": "",
  });
  expect(bumpOriginAt(workspace, PACKAGE).version.text).toBe("1.10-r9");
  const revisions = ["1.9", "1.10"].map((version) =>
    nextRevisionOf(bumpOriginAt(workspace, `${PACKAGE}/a-${version}.ebuild`)),
  );
  expect(revisions).toEqual(["1.9-r1", "1.10-r10"]);
  expect(() => bumpOriginAt(workspace, "/repo/app-misc")).toThrow("is not a package or an ebuild");
});
