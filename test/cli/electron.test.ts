import { expect, test } from "vitest";
import { ELECTRON_TRAITS } from "../../scripts/editor/desktop-node";
import { CLI, spawnCli, temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

const EBUILD = "app-misc/vase/vase-1.ebuild";
const FILES = {
  "metadata/layout.conf": "masters =\n",
  "profiles/repo_name": "test\n",
  [EBUILD]: 'EAPI=8\nSLOT=0\nRDEPEND="("\n',
};
const AS_ELECTRON = { ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: `${process.env.NODE_OPTIONS} ${ELECTRON_TRAITS}` };

test("the command line works under Electron as under Node", async () => {
  const root = temporaryFolder(FILES);
  const underNode = await spawnCli(root, ["check", EBUILD]);
  expect(underNode.stdout).toContain("InvalidRdepend");
  expect(await spawnCli(root, ["check", EBUILD], AS_ELECTRON)).toMatchObject({ stdout: underNode.stdout, status: 1 });
});

test("`lsp --stdio` works under Electron", async () => {
  const root = temporaryFolder(FILES);
  const client = await startServer(root, {
    command: ["env", "ELECTRON_RUN_AS_NODE=1", process.execPath, ELECTRON_TRAITS, CLI, "lsp", "--stdio"],
  });
  const diagnostics = client.nextDiagnostics(`${root}/${EBUILD}`);
  client.setText(`${root}/${EBUILD}`, FILES[EBUILD]);
  expect((await diagnostics).map(({ code }) => code)).toContain("InvalidRdepend");
});
