import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import * as vscode from "vscode";
import { indexPages, PYTHON_MASTER } from "../../support/python-index";
import {
  applyPlanOf,
  createFolder,
  createRepository,
  eventually,
  extension,
  openFile,
  readText,
  run,
} from "../support";

describe("PyPI", () => {
  let pages: Awaited<ReturnType<typeof indexPages>> = {};
  const server = createServer(({ url = "" }, response) => response.writeHead(url in pages ? 200 : 404).end(pages[url]));
  let indexUrl = "";
  const createOverlay = (packages: string[] = [], files = {}) => {
    return createRepository({
      ...PYTHON_MASTER,
      ".ebuildkit.jsonc": JSON.stringify({ pypi: { indexUrl, packages } }),
      ...files,
    });
  };
  const EBUILD = "dev-python/widget/widget-1.0.ebuild";

  before(async () => {
    pages = await indexPages([{ requires: ["cog"] }, { name: "cog" }]);
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    indexUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  after(() => void server.close().closeAllConnections());

  it("generates a project and its dependency, and opens the ebuild", async () => {
    const overlay = createOverlay();
    const plan = await applyPlanOf(run("ebuild.generateFromPypi", { overlay, indexUrl, name: "widget" }));
    assert.equal(plan.title, "Generate dev-python/widget-1.0 and 1 dependency");
    assert.match(
      readText(overlay, "dev-python/cog/Manifest"),
      /^DIST cog-1.0.tar.gz \d+ BLAKE2B \w{128} SHA512 \w{128}\n$/,
    );
    await eventually(() => vscode.window.activeTextEditor?.document.uri.fsPath === join(overlay, EBUILD));
  });

  it("warns before it replaces an ebuild, and leaves it when the plan is discarded", async () => {
    const overlay = createOverlay([], { [EBUILD]: "mine\n" });
    const command = run("ebuild.generateFromPypi", { overlay, indexUrl, name: "widget" });
    assert.equal(
      (await eventually(() => extension().pendingPlan())).warnings[0],
      `${EBUILD} exists; Apply replaces it`,
    );
    await run("ebuild.discardPlan");
    await command;
    assert.deepEqual([readText(overlay, EBUILD), existsSync(join(overlay, "dev-python/cog"))], ["mine\n", false]);
  });

  it("generates from a source tree", async () => {
    const [overlay, directory] = [createOverlay(), createFolder({ "setup.py": "setup(name='gizmo', version='3')" })];
    await applyPlanOf(run("ebuild.generateFromPythonProject", { overlay, indexUrl, directory }));
    assert.match(readText(overlay, "dev-python/gizmo/gizmo-3.ebuild"), /inherit distutils-r1 pypi/);
  });

  it("syncs the repository of the open file", async () => {
    const overlay = createOverlay(["widget"]);
    await openFile(overlay, ".ebuildkit.jsonc");
    await applyPlanOf(run("ebuild.syncGeneratedPackages"));
    assert(existsSync(join(overlay, EBUILD)));
  });
});
