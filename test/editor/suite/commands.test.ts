import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import * as vscode from "vscode";
import {
  acceptUntil,
  applyPlanOf,
  createRepository,
  eventually,
  extension,
  openFile,
  readText,
  run,
  withSetting,
} from "../support";

const EBUILD = "EAPI=8\nSLOT=0\n";
const tabLabels = () => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).map(({ label }) => label);
const activeDocument = () => vscode.window.activeTextEditor?.document;

describe("a command", () => {
  it("shows the rule reference", async () => {
    await run("ebuild.showRule", "BadDescription");
    await eventually(() => tabLabels().includes("Preview rules.md"));
  });

  it("finds a package by an atom, and opens the ebuild that matches", async () => {
    const root = createRepository({
      "app-misc/vase/vase-1.ebuild": EBUILD,
      "dev-libs/glaze/glaze-1.ebuild": EBUILD,
      "dev-libs/glaze/glaze-2.ebuild": EBUILD,
    });
    const { document } = await openFile(root, "app-misc/vase/vase-1.ebuild");
    const command = run("ebuild.findPackage", "<dev-libs/glaze-2");
    await acceptUntil(() => activeDocument() !== document);
    await command;
    assert.equal(activeDocument()?.uri.fsPath, join(root, "dev-libs/glaze/glaze-1.ebuild"));
  });

  it("shows every file of a plan that opened on one", async () => {
    const root = createRepository({});
    const answers = { category: "app-misc", name: "vase", version: "1", buildSystem: "make", homepage: "" };
    const command = run("ebuild.newPackage", vscode.Uri.file(root), answers);
    const { title } = await eventually(() => extension().pendingPlan());
    const showsAll = () => tabLabels().some((label) => label.startsWith(`Proposed: ${title}`));
    assert(!showsAll());
    await run("ebuild.showAllChanges");
    await eventually(showsAll);
    await run("ebuild.discardPlan");
    await command;
    await eventually(() => !showsAll());
  });

  it("runs an autogen without the cache", async () => {
    let newest = "1";
    const server = createServer((_, response) => response.end(newest));
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/newest`;
    const root = createRepository({
      "app-misc/vase/autogen.py": `async def generate(hub, **pkginfo):\n\thub.BreezyBuild(**pkginfo, version=await hub.pkgtools.fetch.get_page("${url}")).push()\n`,
      "app-misc/vase/templates/vase.tmpl": EBUILD,
    });
    const autogen = vscode.Uri.file(join(root, "app-misc/vase/autogen.py"));
    async function proposedBy(command: PromiseLike<unknown>) {
      const { changes } = await eventually(() => extension().pendingPlan());
      await run("ebuild.discardPlan");
      await command;
      return changes.map(({ path }) => basename(path));
    }
    try {
      assert.deepEqual(await proposedBy(run("ebuild.runAutogen", autogen)), ["vase-1.ebuild"]);
      newest = "2";
      assert.deepEqual(await proposedBy(run("ebuild.runAutogen", autogen)), ["vase-1.ebuild"]);
      await applyPlanOf(run("ebuild.runAutogenAfresh", autogen));
      assert.equal(readText(root, "app-misc/vase/vase-2.ebuild"), EBUILD.trimEnd());
    } finally {
      server.close().closeAllConnections();
    }
  });
});

describe("a profile", () => {
  const openRepository = () =>
    openFile(
      createRepository({
        "app-misc/vase/vase-1.ebuild": EBUILD,
        "profiles/profiles.desc": "amd64 kiln stable\n",
        "profiles/kiln/parent": "../base\n",
        "profiles/kiln/make.defaults": 'USE="glaze"\n',
        "profiles/base/make.defaults": 'ARCH="amd64"\nUSE="clay"\n',
      }),
      "app-misc/vase/vase-1.ebuild",
    );
  const chosen = () => vscode.workspace.getConfiguration("ebuild").get<string>("profile");
  const showsKiln = () =>
    eventually(() => {
      assert.equal(activeDocument()?.uri.scheme, "ebuild-profile");
      assert.match(activeDocument()!.getText(), /^# Profile \S*kiln,[^]*^USE="amd64 clay glaze"$/m);
      return true;
    });

  it("is shown with what its parents give, and stays unchosen", async () => {
    await openRepository();
    await run("ebuild.showProfile", "kiln");
    await showsKiln();
    assert.equal(chosen(), "");
  });

  it("is chosen from a list, saved and shown", () =>
    withSetting("profile", undefined, async () => {
      await openRepository();
      const command = run("ebuild.chooseProfile");
      await acceptUntil(() => chosen() !== "");
      await command;
      assert.match(chosen()!, /^(case:)?kiln$/);
      await showsKiln();
    }));
});
