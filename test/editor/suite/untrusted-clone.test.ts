import assert from "node:assert/strict";
import * as vscode from "vscode";
import { startGitServer } from "../../support/git-server";
import { run, withSetting } from "../support";

describe("an untrusted workspace", () => {
  it("clones nothing", async () => {
    const server = await startGitServer();
    await withSetting("gentoo.cloneUrl", server.url, async () => {
      assert.equal(vscode.workspace.getConfiguration("ebuild").get("gentoo.cloneUrl"), server.url);
      await run("ebuild.cloneGentoo");
    }).finally(server.stop);
    assert.equal(server.requestCount, 0);
  });
});
