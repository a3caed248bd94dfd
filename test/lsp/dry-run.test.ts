import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { InlayHintRefreshRequest, type InlayHint } from "vscode-languageserver-protocol";
import { CLOSE_DRY_RUN, DRY_RUN } from "../../server/src/protocol/dry-run";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const TEXT = 'EAPI=8\nIUSE="ssl"\nsrc_configure() {\n\teconf $(use_enable ssl)\n}\n';

it("lists unsaved text without trust, and gives the hints its flags until it is closed", async () => {
  const root = temporaryFolder({ "profiles/repo_name": "own\n", [EBUILD]: "EAPI=8\n" });
  const path = join(root, EBUILD);
  const client = await startServer(root, {
    initializationOptions: { trusted: false },
    capabilities: { workspace: { inlayHint: { refreshSupport: true } } },
  });
  let refreshes = 0;
  client.connection.onRequest(InlayHintRefreshRequest.type, () => void refreshes++);
  const hints = async () => (await client.ask<InlayHint[]>("inlayHint", path)).map(({ label }) => label);
  client.setText(path, TEXT);
  expect(await hints()).toEqual(["= --disable-ssl"]);

  const before = refreshes;
  const { phases } = await client.connection.sendRequest(DRY_RUN, { uri: pathToFileURL(path).href, use: ["ssl"] });
  expect(phases.find(({ name }) => name === "src_configure")?.groups[0]?.steps[0]).toMatchObject({
    name: "econf",
    arguments: [{ text: "--enable-ssl" }],
  });
  expect([await hints(), refreshes - before]).toEqual([["= --enable-ssl"], 1]);

  await client.connection.sendNotification(CLOSE_DRY_RUN);
  expect([await hints(), refreshes - before]).toEqual([["= --disable-ssl"], 2]);
});
