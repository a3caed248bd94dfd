import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import * as vscode from "vscode";
import { archivePages, EMACS_MASTER } from "../../support/emacs-archive";
import { applyPlanOf, createRepository, eventually, readText, run } from "../support";

describe("ELPA", () => {
  it("generates a package with its site file and its dependency, and opens the ebuild", async () => {
    const pages = await archivePages([{ requires: { cog: "1.0" } }, { name: "cog" }]);
    const server = createServer(({ url = "" }, response) =>
      response.writeHead(url in pages ? 200 : 404).end(pages[url]),
    );
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    try {
      const archive = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      const overlay = createRepository(EMACS_MASTER);
      const plan = await applyPlanOf(run("ebuild.generateFromElpa", { overlay, archive, name: "widget" }));
      assert.equal(plan.title, "Generate app-emacs/widget-1.0 and 1 dependency");
      assert.match(readText(overlay, "app-emacs/cog/files/50cog-gentoo.el"), /load-path "@SITELISP@"/);
      const ebuild = join(overlay, "app-emacs/widget/widget-1.0.ebuild");
      await eventually(() => vscode.window.activeTextEditor?.document.uri.fsPath === ebuild);
    } finally {
      server.close().closeAllConnections();
    }
  });
});
