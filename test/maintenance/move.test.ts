import { expect, it } from "vitest";
import { withPackageRenamed } from "../../server/src/maintenance/move/mentions";
import { planMove } from "../../server/src/maintenance/move/move-package";
import { afterPlan, scopeOf } from "./scope";

it.each([
  ["«a/b» !«a/b»:0[x] -«a/b» <pkg>«a/b»</pkg> RDEPEND=«a/b». '«a/b»'"],
  [">=«a/b»-1.2_rc1-r3:= =«a/b»-1* ~«a/b»-${PV} =«a/b»-2.$(x)*"],
  ["a/bc xa/b x-a/b a/b-c >=a/b-c-1 >=a/b-2d-1 a/b-100dpi https://host/a/b a/b/files a/b.patch a/b${X}"],
])("renames the marked mentions in %s", (text) => {
  expect(withPackageRenamed(text.replace(/[«»]/g, ""), "a/b", "c/d")).toBe(text.replaceAll("«a/b»", "c/d"));
});

const EBUILD =
  'EAPI=8\nSLOT=0\nSRC_URI="https://example.org/${P}.tgz"\nA="${FILESDIR}/${P}-a.patch ${FILESDIR}/old-b.patch"\n';
const FILES = {
  "dev-libs/old/old-1.ebuild": EBUILD,
  "dev-libs/old/Manifest": "DIST old-1.tgz 1 SHA512 aa\n",
  "dev-libs/old/files/old-1-a.patch": "a\n",
  "dev-libs/old/files/old-b.patch": "b\n",
  "app-misc/user/user-1.ebuild": 'EAPI=8\nSLOT=0\nRDEPEND=">=dev-libs/old-1"\n',
  "app-misc/user/metadata.xml": "<pkg>dev-libs/old</pkg>\n",
  "app-misc/old/old-1.ebuild": 'EAPI=8\nSLOT=0\nRDEPEND="dev-libs/${PN}"\n',
  "profiles/package.mask": "=dev-libs/old-2\n",
  "profiles/updates/1Q-2020": "move dev-libs/older dev-libs/old\nmove app-misc/new dev-libs/old\n",
};

it("moves the files, records the move and mends what names the package", async () => {
  const scope = scopeOf(FILES);
  const plan = await planMove(scope, "/repo/dev-libs/old/old-1.ebuild", "app-misc/new");
  const now = scope.workspace.host.now();
  expect(afterPlan(plan)).toEqual({
    ...Object.fromEntries(
      Object.keys(FILES)
        .slice(0, 4)
        .map((path) => [path, null]),
    ),
    "app-misc/new/new-1.ebuild": EBUILD,
    "app-misc/new/Manifest": FILES["dev-libs/old/Manifest"],
    "app-misc/new/files/new-1-a.patch": "a\n",
    "app-misc/new/files/old-b.patch": "b\n",
    "app-misc/user/user-1.ebuild": 'EAPI=8\nSLOT=0\nRDEPEND=">=app-misc/new-1"\n',
    "app-misc/user/metadata.xml": "<pkg>app-misc/new</pkg>\n",
    "profiles/package.mask": "=app-misc/new-2\n",
    "profiles/updates/1Q-2020": "move dev-libs/older app-misc/new\n",
    [`profiles/updates/${Math.ceil((now.getUTCMonth() + 1) / 3)}Q-${now.getUTCFullYear()}`]:
      "move dev-libs/old app-misc/new\n",
  });
  expect(plan.warnings).toEqual([
    expect.stringContaining("SRC_URI of new-1.ebuild changes"),
    "app-misc/old-1 depends on dev-libs/old without spelling it out.",
  ]);
});

it("renews thick Manifests, of the package and of its dependents", async () => {
  const scope = scopeOf({ ...FILES, "metadata/layout.conf": "masters =\n" });
  const files = afterPlan(await planMove(scope, "/repo/dev-libs/old", "app-misc/new"));
  expect(files["app-misc/new/Manifest"]).toMatch(/AUX new-1-a.patch .*DIST old-1.tgz .*EBUILD new-1.ebuild/s);
  expect(files["app-misc/user/Manifest"]).toContain("EBUILD user-1.ebuild 41 ");
});

it.each([
  ["app-misc/user", {}, "exists already"],
  ["new", {}, "not of the form category/name"],
  ["../new", {}, "not a category name"],
  ["app-misc/new", { "dev-libs/old/files/dos.patch": "a\r\n" }, "moving it would change that"],
])("refuses to move to %s with %j", async (to, files, message) => {
  await expect(planMove(scopeOf({ ...FILES, ...files }), "/repo/dev-libs/old", to)).rejects.toThrow(message);
});
