import { chmodSync, existsSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { applyPlan } from "../../server/src/changes/apply";
import { undoSteps } from "../../server/src/changes/steps";
import { nodeFiles } from "../../server/src/host/node-files";
import { withPackageRenamed } from "../../server/src/maintenance/move/mentions";
import { planMove } from "../../server/src/maintenance/move/move-package";
import { createWorkspace } from "../../server/src/repository/workspace";
import { temporaryFolder } from "../support/cli";
import { memoryHost } from "../support/memory-host";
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

it("finds the dependents that no text search would, and evaluates the others again only after an eclass has changed", async () => {
  const scope = scopeOf({
    ...FILES,
    "app-misc/bold/bold-1.ebuild": 'EAPI=8\nSLOT=0\nRDEPEND="dev-libs/${PN#b}"\n',
    "app-misc/heir/heir-1.ebuild": "EAPI=8\ninherit legacy\nSLOT=0\n",
    "eclass/legacy.eclass": "",
  });
  const { workspace } = scope;
  const change = (path: string, text: string) => {
    workspace.host.files.write(`/repo/${path}`, Buffer.from(text));
    workspace.filesChanged([`/repo/${path}`]);
  };
  async function move() {
    const lookups = vi.spyOn(workspace.repositoryOf("/repo")!, "cacheEntry");
    const { warnings } = await planMove(scope, "/repo/dev-libs/old", "app-misc/new");
    const dependents = warnings.flatMap((warning) => /^app-misc\/(\w+)-1 depends/.exec(warning)?.[1] ?? []);
    const evaluated = lookups.mock.calls.length;
    lookups.mockRestore();
    return { dependents, evaluated };
  }
  expect(await move()).toEqual({ dependents: ["bold", "old"], evaluated: 5 });
  change("dev-libs/old/files/old-b.patch", "c\n");
  change("profiles/updates/1Q-2020", "");
  expect(await move()).toEqual({ dependents: ["bold", "old"], evaluated: 0 });
  change("eclass/legacy.eclass", '_NAME=old\nRDEPEND="dev-libs/${_NAME}"\n');
  expect(await move()).toEqual({ dependents: ["bold", "heir", "old"], evaluated: 5 });
});

it("renews thick Manifests, of the package and of its dependents", async () => {
  const scope = scopeOf({ ...FILES, "metadata/layout.conf": "masters =\n" });
  const files = afterPlan(await planMove(scope, "/repo/dev-libs/old", "app-misc/new"));
  expect(files["app-misc/new/Manifest"]).toMatch(/AUX new-1-a.patch .*DIST old-1.tgz .*EBUILD new-1.ebuild/s);
  expect(files["app-misc/user/Manifest"]).toContain("EBUILD user-1.ebuild 41 ");
});

it.each([
  ["app-misc/user", "exists already"],
  ["new", "not of the form category/name"],
  ["../new", "not a category name"],
])("refuses to move to %s", async (to, message) => {
  await expect(planMove(scopeOf(FILES), "/repo/dev-libs/old", to)).rejects.toThrow(message);
});

describe("on a real disk", () => {
  const dosEbuild = (name: string) => Buffer.from(`# é\r\nEAPI=8\r\nSLOT=0\nRDEPEND="!${name}:1"\r\n`, "latin1");
  const BINARY = Buffer.of(0xff, 0xfe, 0x00, 0xd8, 0x0d, 0x0a, 0x01);

  function packageWith(links: Record<string, string>) {
    const root = temporaryFolder({
      "metadata/layout.conf": "masters =\nmanifest-hashes = SHA512\n",
      "dev-libs/old/old-1.ebuild": dosEbuild("dev-libs/old"),
      "dev-libs/old/files/dos.patch": "a\r\nb\n",
      "dev-libs/old/files/icon": BINARY,
      "dev-libs/old/files/run": "#!/bin/sh\n",
    });
    const old = `${root}/dev-libs/old`;
    for (const name of ["files/run", "old-1.ebuild"]) chmodSync(`${old}/${name}`, 0o755);
    for (const [name, target] of Object.entries(links)) symlinkSync(target, `${old}/${name}`);
    const workspace = createWorkspace(memoryHost({}, { files: nodeFiles }));
    return { root, old, planTo: (to: string) => planMove({ ...scopeOf({}), workspace }, old, to) };
  }

  it("keeps each file's bytes and mode, and each link, and can be undone", async () => {
    const { root, old, planTo } = packageWith({ "files/link": "run", "old-2.ebuild": "old-1.ebuild" });
    const steps = applyPlan(nodeFiles, await planTo("app-misc/old"));
    const at = (name: string) => `${root}/app-misc/old/${name}`;
    expect(["old-1.ebuild", "files/dos.patch", "files/icon"].map((name) => readFileSync(at(name)))).toEqual([
      dosEbuild("app-misc/old"),
      Buffer.from("a\r\nb\n"),
      BINARY,
    ]);
    const modes = ["old-1.ebuild", "files/run", "files/icon"].map((name) => nodeFiles.stat(at(name))?.isExecutable);
    expect(modes).toEqual([true, true, false]);
    expect([readlinkSync(at("files/link")), readlinkSync(at("old-2.ebuild"))]).toEqual(["run", "old-1.ebuild"]);
    expect(readFileSync(at("Manifest"), "utf8")).toMatch(/^AUX dos.patch 5 .*\nAUX icon 7 .*EBUILD old-2.ebuild 47 /s);
    expect(existsSync(old)).toBe(false);

    expect(undoSteps(nodeFiles, steps)).toEqual([]);
    expect(readFileSync(`${old}/old-2.ebuild`)).toEqual(dosEbuild("dev-libs/old"));
    expect(existsSync(`${root}/app-misc`)).toBe(false);
  });

  it.each([
    ["old-2.ebuild", "old-1.ebuild", "which the move would break"],
    ["files/all", "..", "which is not a file"],
  ])("refuses to rename a package whose %s leads to %s", async (name, target, message) => {
    await expect(packageWith({ [name]: target }).planTo("dev-libs/new")).rejects.toThrow(message);
  });
});
