import { expect, it, onTestFinished } from "vitest";
import { uriOf } from "../../server/src/base/positions";
import {
  CLONE_GENTOO,
  DID_CHANGE_WORKSPACE,
  EVALUATED_METADATA,
  TOOL_ENVIRONMENT,
} from "../../server/src/protocol/status";
import { FIND_MASTERS, OPENED_REPOSITORIES, REFRESH_GENTOO, REPOSITORY_STATUS } from "../../server/src/protocol/status";
import { temporaryFolder } from "../support/cli";
import { startGitServer } from "../support/git-server";
import { startServer } from "../support/lsp";

const EBUILD = "work/overlay/app-misc/widget/widget-1.ebuild";
const LOOSE = "work/widget-1.ebuild";

async function start(settings: (root: string) => object = () => ({})) {
  const root = temporaryFolder({
    "work/overlay/metadata/layout.conf": "masters = base\n",
    [EBUILD]: "EAPI=8\n",
    [LOOSE]: "EAPI=8\ninherit flags\n",
    "repos/base/metadata/layout.conf": "masters =\n",
    "repos/base/eclass/flags.eclass": "IUSE=alpha\n",
    "repos/another/metadata/layout.conf": "masters = base\n",
    "empty/file": "",
  });
  const initializationOptions = { settings: { root: `${root}/empty`, ...settings(root) } };
  const client = await startServer(`${root}/work`, { initializationOptions });
  const ask = ({ method }: { method: string }, path: string, folder = "") =>
    client.connection.sendRequest(method, { uri: uriOf(`${root}/${path}`), folderUri: uriOf(`${root}/${folder}`) });
  return { root, client, ask };
}

it("names a file's repository and the master that it lacks", async () => {
  const { root, ask } = await start();
  expect(await ask(REPOSITORY_STATUS, EBUILD)).toEqual({
    repository: { name: "overlay", root: `${root}/work/overlay`, dialect: "gentoo", isConfigured: false },
    masters: [],
    missingMasters: ["base"],
    advice: { problem: expect.stringContaining("The master ::base was not found"), canClone: false },
  });
  expect(await ask(REPOSITORY_STATUS, LOOSE)).toEqual({
    masters: [],
    missingMasters: [],
    advice: { problem: expect.stringContaining("No master repository"), canClone: true },
  });
  expect(await ask(OPENED_REPOSITORIES, "")).toMatchObject([{ repository: { name: "overlay" } }]);
});

it("runs no git in an untrusted workspace, and makes no folders for tasks", async () => {
  const server = await startGitServer();
  onTestFinished(server.stop);
  const client = await startServer(temporaryFolder(), { initializationOptions: { trusted: false } });
  for (const { method } of [CLONE_GENTOO, REFRESH_GENTOO]) {
    await expect(client.connection.sendRequest(method, { url: server.url })).rejects.toThrow("trusted workspace");
  }
  expect(server.requestCount).toBe(0);
  expect(await client.connection.sendRequest(TOOL_ENVIRONMENT.method, {})).toEqual({});
});

it("finds the master in, around or below the chosen folder, and says why another will not do", async () => {
  const { root, ask } = await start();
  for (const file of [EBUILD, LOOSE]) {
    for (const folder of ["repos/base", "repos/base/eclass", "repos"]) {
      expect(await ask(FIND_MASTERS, file, folder)).toEqual([`${root}/repos/base`]);
    }
  }
  await expect(ask(FIND_MASTERS, EBUILD, "empty")).rejects.toThrow("is not an ebuild repository");
  await expect(ask(FIND_MASTERS, EBUILD, "repos/another")).rejects.toThrow("::another, but ::overlay needs ::base");
});

it("gives an ebuild outside every repository the eclasses of the located master", async () => {
  const { ask } = await start((root) => ({ masters: [`${root}/repos/another`, `${root}/repos/base`] }));
  expect(await ask(REPOSITORY_STATUS, LOOSE)).toMatchObject({ masters: [{ name: "base" }] });
  expect(await ask(EVALUATED_METADATA, LOOSE)).toMatch(/from flags.eclass\s+alpha/);
});

it("tells a client that has asked when to ask again", async () => {
  const { root, client, ask } = await start();
  await ask(EVALUATED_METADATA, EBUILD);
  const told = new Promise<void>((resolve) => client.connection.onNotification(DID_CHANGE_WORKSPACE.method, resolve));
  client.setText(`${root}/${EBUILD}`, "EAPI=8\nSLOT=7\n");
  await told;
  expect(await ask(EVALUATED_METADATA, EBUILD)).toMatch(/SLOT +7/);
  await expect(ask(EVALUATED_METADATA, "repos/base/eclass/flags.eclass")).rejects.toThrow("Only an ebuild");
});
