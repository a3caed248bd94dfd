import { describe, expect, it } from "vitest";
import { planDropVersion } from "../../server/src/maintenance/removal/drop-version";
import { planMask } from "../../server/src/maintenance/removal/mask-package";
import { keyworded } from "../support/samples/profiles";
import { afterPlan, scopeOf } from "./scope";

const OLD = "/repo/dev-libs/a/a-1.ebuild";
const ebuild = (keywords: string, more: string) =>
  keyworded(keywords, `SRC_URI="https://example.org/\${P}.tgz"\n${more}\n`);
const FILES = {
  [OLD]: ebuild("amd64", 'PATCHES=( "${FILESDIR}"/{${P}-own,both}.patch )'),
  "dev-libs/a/a-2.ebuild": ebuild("~amd64", 'PATCHES=( "${FILESDIR}"/both.patch )'),
  "dev-libs/a/Manifest": "DIST a-1.tgz 1 SHA512 aa\nDIST a-2.tgz 1 SHA512 bb\n",
  "dev-libs/a/files/a-1-own.patch": "",
  "dev-libs/a/files/both.patch": "",
  "dev-libs/a/files/unnamed.patch": "",
  "app-misc/pinned/pinned-1.ebuild": keyworded("~amd64", 'RDEPEND="<dev-libs/a-2"'),
  "app-misc/stable/stable-1.ebuild": keyworded("amd64", 'RDEPEND="dev-libs/a"'),
  "app-misc/testing/testing-1.ebuild": keyworded("~amd64", 'RDEPEND="dev-libs/a"'),
};
const STRANDED = [
  "app-misc/pinned-1 depends on <dev-libs/a-2, which no other version meets.",
  "app-misc/stable-1 depends on dev-libs/a, which no other version meets on amd64.",
];

describe("dropping a version", () => {
  it("removes what only it needs, and names what only it serves", async () => {
    const plan = await planDropVersion(scopeOf(FILES), OLD);
    expect(afterPlan(plan)).toEqual({
      "dev-libs/a/a-1.ebuild": null,
      "dev-libs/a/files/a-1-own.patch": null,
      "dev-libs/a/Manifest": "DIST a-2.tgz 1 SHA512 bb\n",
    });
    expect(plan.warnings).toEqual(STRANDED);
  });

  it.each([
    'PATCHES=( "${FILESDIR}"/a-*.patch )',
    'PATCHES=( "${FILESDIR}" )',
    'src_prepare() { local v=1; eapply "${FILESDIR}/a-${v}-own.patch"; }',
    'PATCHES=( "${FILESDIR}/$(program)" )',
    'V=1\nPATCHES=( "${FILESDIR}/a-${V}-own.patch" )\nV=2',
    "SITEFILE=a-1-own.patch",
    "inherit lost",
  ])("keeps a file that another version may use through %s", async (line) => {
    const plan = await planDropVersion(scopeOf({ ...FILES, "dev-libs/a/a-2.ebuild": ebuild("", line) }), OLD);
    expect(Object.keys(afterPlan(plan))).toContain("dev-libs/a/a-1.ebuild");
    expect(Object.keys(afterPlan(plan))).not.toContain("dev-libs/a/files/a-1-own.patch");
  });

  it("removes the package with its last version", async () => {
    const scope = scopeOf({ [OLD]: keyworded(""), "dev-libs/a/metadata.xml": "", "dev-libs/a/files/x/y": "" });
    expect(Object.values(afterPlan(await planDropVersion(scope, OLD)))).toEqual([null, null, null]);
  });
});

describe("masking", () => {
  function maskingScope(files = {}) {
    const scope = scopeOf({ ...FILES, ...files });
    scope.workspace.configure({ maintainer: { name: "The Maintainer", email: "maintainer@example.org" } });
    return scope;
  }

  it("puts last rites before the other entries, and keeps the reason a comment", async () => {
    const scope = maskingScope({ "profiles/package.mask": "# A heading\n\n# Older\nx/y\n" });
    const plan = await planMask(scope, "/repo/dev-libs/a", {
      reason: "Gone.\nx/z",
      isLastRites: true,
      bugs: ["1", "2"],
    });
    const pattern =
      /^# A heading\n\n# The Maintainer <maintainer@example.org> \((.*)\)\n# Gone. x\/z\n# Removal on (.*)\. {2}Bugs #1, #2.\ndev-libs\/a\n\n# Older\nx\/y\n$/;
    const [, today, removal] = pattern.exec(plan.changes[0]!.after!)!;
    expect((Date.parse(removal!) - Date.parse(today!)) / 86_400_000).toBe(30);
    expect(plan.warnings).toHaveLength(3);
  });

  it("masks one version", async () => {
    const plan = await planMask(maskingScope(), OLD, { reason: "Broken." });
    expect(plan.changes[0]!.after).toMatch(/\)\n# Broken.\n=dev-libs\/a-1\n$/);
    expect(plan.warnings).toEqual(STRANDED);
  });

  it("refuses a second entry, an empty reason and an unknown author", async () => {
    const masked = maskingScope({ "profiles/package.mask": "=dev-libs/a-1\n" });
    await expect(planMask(masked, OLD, { reason: "x" })).rejects.toThrow("already");
    await expect(planMask(maskingScope(), OLD, { reason: " " })).rejects.toThrow("needs a reason");
    await expect(planMask(scopeOf(FILES), OLD, { reason: "x" })).rejects.toThrow("names its author");
  });
});
