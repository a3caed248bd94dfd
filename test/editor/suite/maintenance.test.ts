import assert from "node:assert/strict";
import { chmodSync, existsSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { applyPlanOf, createFolder, createRepository, eventually, openFile, readText, run } from "../support";
import { withSetting } from "../support";

const uriOf = (...path: string[]) => vscode.Uri.file(join(...path));
const EBUILD = 'EAPI=8\nSRC_URI="${P}.tar.gz"\nSLOT="0"\nKEYWORDS="amd64 ~x86"\nRESTRICT="fetch"\n';

describe("maintaining an overlay", () => {
  it("starts one, with a package and an eclass", async () => {
    const root = createFolder({});
    await applyPlanOf(run("ebuild.newOverlay", uriOf(root), { name: "pottery", dialect: "gentoo" }));
    const answers = { category: "app-misc", name: "vase", version: "1", buildSystem: "meson", homepage: "" };
    await applyPlanOf(run("ebuild.newPackage", uriOf(root), answers));
    const { document, selection } = vscode.window.activeTextEditor!;
    assert.equal(document.uri.fsPath, join(root, "app-misc/vase/vase-1.ebuild"));
    assert.equal(document.getText(selection), "TODO");
    await applyPlanOf(run("ebuild.newEclass", uriOf(root), { name: "kiln" }));
    assert.match(readText(root, "eclass/kiln.eclass"), /@ECLASS: kiln.eclass/);
  });

  it("updates a Manifest, and bumps a version with it", () =>
    withSetting("distdir", createFolder({ "vase-1.tar.gz": "one", "vase-2.tar.gz": "second" }), async () => {
      const folder = join(createRepository({ "app-misc/vase/vase-1.ebuild": EBUILD }), "app-misc/vase");
      await openFile(folder, "vase-1.ebuild");
      await applyPlanOf(run("ebuild.updateManifest"));
      assert.match(readText(folder, "Manifest"), /^DIST vase-1.tar.gz 3 BLAKE2B \w{128} SHA512 \w{128}\n$/);
      await applyPlanOf(run("ebuild.bumpVersion", uriOf(folder), { version: "2", renames: true }));
      assert.match(readText(folder, "vase-2.ebuild"), /KEYWORDS="~amd64 ~x86"/);
      assert.match(readText(folder, "Manifest"), /^DIST vase-2.tar.gz 6 .*\n$/);
      assert(!existsSync(join(folder, "vase-1.ebuild")));
    }));

  it("adds, destabilises and drops keywords", async () => {
    const root = createRepository({
      "profiles/arch.list": "amd64\narm64\nx86\n",
      "app-misc/vase/vase-1.ebuild": EBUILD,
    });
    const ebuild = uriOf(root, "app-misc/vase/vase-1.ebuild");
    await applyPlanOf(run("ebuild.addKeywords", ebuild, { keywords: ["~arm64"] }));
    await applyPlanOf(run("ebuild.destabiliseKeywords", ebuild, { keywords: ["amd64"] }));
    await applyPlanOf(run("ebuild.dropKeywords", ebuild, { keywords: ["~x86"] }));
    assert.match(readText(ebuild.fsPath), /KEYWORDS="~amd64 ~arm64"/);
  });

  it("moves a package, masks it and drops a version", () =>
    withSetting("maintainer.email", "potter@example.org", async () => {
      const root = createRepository({ "app-misc/vase/vase-1.ebuild": EBUILD, "app-misc/vase/vase-2.ebuild": EBUILD });
      await applyPlanOf(run("ebuild.movePackage", uriOf(root, "app-misc/vase"), "dev-libs/vase"));
      assert(!existsSync(join(root, "app-misc/vase")));
      await applyPlanOf(run("ebuild.maskPackage", uriOf(root, "dev-libs/vase"), { reason: "It leaks." }));
      assert.match(readText(root, "profiles/package.mask"), /# It leaks.\ndev-libs\/vase\n$/);
      await applyPlanOf(run("ebuild.dropVersion", uriOf(root, "dev-libs/vase/vase-1.ebuild")));
      assert(!existsSync(join(root, "dev-libs/vase/vase-1.ebuild")));
    }));

  it("moves a package with its line ends, modes and links", async () => {
    const dosEbuild = (name: string) => `EAPI=8\r\nSLOT=0\r\nRDEPEND="!${name}:1"\r\n`;
    const root = createRepository({
      "app-misc/vase/vase-1.ebuild": dosEbuild("app-misc/vase"),
      "app-misc/vase/files/run": "a\r\nb\n",
    });
    chmodSync(join(root, "app-misc/vase/files/run"), 0o755);
    symlinkSync("run", join(root, "app-misc/vase/files/start"));
    await applyPlanOf(run("ebuild.movePackage", uriOf(root, "app-misc/vase"), "dev-libs/urn"));
    assert.equal(readText(root, "dev-libs/urn/urn-1.ebuild"), dosEbuild("dev-libs/urn"));
    assert.equal(readText(root, "dev-libs/urn/files/run"), "a\r\nb\n");
    assert.equal(statSync(join(root, "dev-libs/urn/files/run")).mode & 0o777, 0o755);
    assert.equal(readlinkSync(join(root, "dev-libs/urn/files/start")), "run");
    assert(!existsSync(join(root, "app-misc/vase")));
  });

  it("opens an ebuild that depends on a package", async () => {
    const root = createRepository({
      "dev-libs/slip/slip-1.ebuild": "EAPI=8\nSLOT=0\n",
      "app-misc/vase/vase-1.ebuild": "EAPI=8\nSLOT=0\nRDEPEND=dev-libs/slip\n",
    });
    await openFile(root, "dev-libs/slip/slip-1.ebuild");
    void run("ebuild.showReverseDependencies", "dev-libs/slip");
    await eventually(async () => {
      await run("workbench.action.acceptSelectedQuickOpenItem");
      return vscode.window.activeTextEditor?.document.uri.fsPath === join(root, "app-misc/vase/vase-1.ebuild");
    });
  });
});
