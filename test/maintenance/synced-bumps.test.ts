import { expect, it } from "vitest";
import { applyPlan } from "../../server/src/changes/apply";
import { planBump } from "../../server/src/maintenance/bump";
import { planSync } from "../../server/src/maintenance/drafts";
import type { Published } from "../support/python-index";
import { config, job, setUp } from "../upstream/pypi/support";

const FOLDER = "/o/dev-python/widget";

/** Generates the first release, and lets the maintainer edit it. */
async function maintained(releases: Published[], edit = (text: string) => text, section: object = {}) {
  const { workspace, generate, server } = await setUp(releases, config({ packages: ["widget"] }));
  const plan = await generate({ version: "1.0", keywords: ["~amd64"], indexUrl: server.url, ...section });
  const changes = plan.changes.map((change) =>
    change.path === plan.open ? { ...change, after: edit(change.after!) } : change,
  );
  applyPlan(workspace.host.files, { changes });
  workspace.filesChanged(changes.map(({ path }) => path));
  return { workspace, server, old: edit(plan.ebuild) };
}

it("keeps what the maintainer added, and generates a new dependency", async () => {
  const { workspace, old } = await maintained(
    [{ requires: ["pytest>=7"] }, { version: "2.0", requires: ["pytest>=8", "cog"] }, { name: "cog" }],
    (text) => `${text.replace("~amd64", "~amd64 ~arm64")}\nEPYTEST_DESELECT=( tests/test_a.py::test_net )\n`,
  );
  const { changes, warnings, notes } = await planSync(workspace, { overlay: "/o" }, job);
  const textOf = (path: string) => changes.find((change) => change.path === path)?.after;
  expect(textOf(`${FOLDER}/widget-2.0.ebuild`)).toBe(
    old.replace(">=dev-python/pytest-7", "dev-python/cog[${PYTHON_USEDEP}]\n\t>=dev-python/pytest-8"),
  );
  expect(textOf("/o/dev-python/cog/cog-1.0.ebuild")).toContain("EAPI=8");
  expect(textOf(`${FOLDER}/Manifest`)).toMatch(/^DIST widget-1.0.tar.gz .*\nDIST widget-2.0.tar.gz .*\n$/);
  expect(warnings).toEqual(notes);
});

it("syncs from the private index of the command line, where each file has its own folder", async () => {
  const { workspace, server, old } = await maintained([{}, { version: "2.0" }], undefined, { privateIndex: true });
  const { routes, url } = server;
  routes["/simple/widget/"] = (routes["/simple/widget/"] as string).replace("/files/widget-2", "/other/widget-2");
  routes["/other/widget-2.0.tar.gz"] = routes["/files/widget-2.0.tar.gz"]!;
  workspace.configure({ pypi: { indexUrl: `${url}/nothing`, privateIndex: false } });
  const request = { overlay: "/o", indexUrl: url, privateIndex: true };
  const { changes, failures } = await planSync(workspace, request, job);
  expect([changes[0]?.after, failures]).toEqual([old.replace("/files/", "/other/"), []]);
});

it("bumps to the newest release with its licence and the new name of its sdist", async () => {
  const { workspace, old } = await maintained([
    { fileName: "Widget-1.0.tar.gz" },
    { version: "2.0", fields: { "License-Expression": "Apache-2.0" } },
  ]);
  const { plan } = await planBump(workspace, { path: FOLDER, target: "newest", manifest: {} }, job);
  expect(plan.changes[0]?.after).toBe(old.replace("PYPI_NO_NORMALIZE=1\n", "").replace('"MIT"', '"Apache-2.0"'));
  expect(plan.warnings).toContain("Upstream changed the licence from MIT to Apache-2.0. LICENSE follows it.");
});

it("syncs while the master is missing, unless the Manifest would lack a file", async () => {
  const releases = [{}, { version: "2.0", fields: { "License-Expression": "Apache-2.0" } }];
  const { workspace, old } = await maintained(releases, (text) => text.replace("~amd64", "~amd64 ~arm64"));
  workspace.configure({ forcedMasters: [] });
  const { changes, failures, warnings } = await planSync(workspace, { overlay: "/o" }, job);
  expect([changes.map(({ after }) => after), failures]).toEqual([
    [old.replace('"MIT"', '"Apache-2.0"'), expect.stringContaining("DIST widget-2.0.tar.gz")],
    [],
  ]);
  expect(warnings.join()).not.toContain("Manifest");
  workspace.host.files.write(`${FOLDER}/Manifest`, Buffer.from(`DIST data-1.0.zip 1 SHA512 0a\n${changes[1]?.before}`));
  workspace.filesChanged([`${FOLDER}/Manifest`]);
  expect((await planSync(workspace, { overlay: "/o" }, job)).failures).toEqual([expect.stringContaining("left out")]);
});
