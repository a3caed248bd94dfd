import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import * as vscode from "vscode";
import { gitTags } from "../../support/upstreams";
import { applyPlanOf, createRepository, eventually, extension, openFile, readText, run, withSetting } from "../support";

const setStandIn = (url: string | undefined) =>
  vscode.workspace.getConfiguration("ebuild").update("standIn", url, true);

async function lensesOf({ uri }: vscode.TextDocument) {
  const lenses = await run<vscode.CodeLens[]>("vscode.executeCodeLensProvider", uri);
  return lenses.flatMap(({ command }) => (command?.title.endsWith("Bump") ? command : []));
}

const lensFor = (document: vscode.TextDocument, version: string) =>
  eventually(async () => (await lensesOf(document)).find(({ title }) => title === `${version} is available: Bump`));

describe("outdated packages", () => {
  const routes: Record<string, string> = {};
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    asked.push(url);
    response.writeHead(url in routes ? 200 : 404).end(routes[url]);
  });
  before(async () => {
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    await setStandIn(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  });
  after(async () => {
    server.close().closeAllConnections();
    await setStandIn(undefined);
  });

  function release(name: string, version: string) {
    Object.assign(routes, gitTags(`forge.example/pots/${name}`, ["v1.0", `v${version}`]));
    routes[`/forge.example/pots/${name}/archive/v${version}.tar.gz`] = version;
  }

  async function openPackage(name: string) {
    release(name, "1.1");
    const path = `app-misc/${name}/${name}-1.0.ebuild`;
    const root = createRepository({
      [path]: 'EAPI=8\nSRC_URI="https://forge.example/pots/${PN}/archive/v${PV}.tar.gz -> ${P}.tar.gz"\nSLOT="0"\n',
      [`app-misc/${name}/Manifest`]: `DIST ${name}-1.0.tar.gz 1 BLAKE2B ${"0".repeat(128)} SHA512 ${"0".repeat(128)}\n`,
    });
    return { root, document: (await openFile(root, path)).document };
  }

  it("get a lens only when the user asks, and lose it with the bump", async () => {
    const { root, document } = await openPackage("jug");
    assert.deepEqual([await lensesOf(document), asked], [[], []]);
    await run("ebuild.checkPackageOutdated");
    const lens = await lensFor(document, "1.1");
    await applyPlanOf(run(lens.command, ...lens.arguments!));
    assert.match(readText(root, "app-misc/jug/Manifest"), /^DIST jug-1.1.tar.gz 3 /m);
    await eventually(async () => (await lensesOf(document)).length === 0);
  });

  it("are bumped from the notification of a single check", async () => {
    const { root } = await openPackage("mug");
    await run("ebuild.checkPackageOutdated");
    await eventually(async () => extension().pendingPlan() ?? void (await run("notification.acceptPrimaryAction")));
    await run("ebuild.applyPlan");
    await eventually(() => readText(root, "app-misc/mug/Manifest").includes("DIST mug-1.1.tar.gz 3 "));
  });

  it("are checked when opened, once that is turned on, and follow .ebuildkit.jsonc", () =>
    withSetting("outdated.check", "openEbuilds", async () => {
      const { root, document } = await openPackage("cup");
      await lensFor(document, "1.1");
      writeFileSync(join(root, ".ebuildkit.jsonc"), '{"upstreams": {"app-misc/cup": {"ignore": true}}}');
      await eventually(async () => (await lensesOf(document)).length === 0);
    }));

  it("are listed in a view, from the cache until it is refreshed, and bumped from there", async () => {
    const { root, document } = await openPackage("urn");
    await eventually(async () => (await run("ebuild.checkOutdated"), (await lensesOf(document)).length > 0));
    release("urn", "1.2");
    await run("ebuild.checkOutdated");
    await lensFor(document, "1.1");
    await run("ebuild.refreshOutdated");
    await lensFor(document, "1.2");

    await eventually(async () => {
      for (const command of ["ebuild.outdated.focus", "list.focusFirst", "list.select"]) await run(command);
      return vscode.window.activeTextEditor?.document === document;
    });
    await applyPlanOf(run("ebuild.bumpOutdated"));
    assert.match(readText(root, "app-misc/urn/Manifest"), /^DIST urn-1.2.tar.gz 3 /m);
  });
});
