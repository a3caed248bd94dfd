import { expect, it } from "vitest";
import { runCli, spawnCli, temporaryFolder } from "../support/cli";

const MASTER = { "base/profiles/repo_name": "anything\n", "base/eclass/tool.eclass": 'BDEPEND="dev-util/tool"\n' };
const OVERLAY = { "overlay/metadata/layout.conf": "masters = gentoo\n" };
const rowsOf = (stdout: string) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

it("prints every ebuild in order, on several threads", async () => {
  const versions = Array.from({ length: 400 }, (_, index) => String(1000 + index));
  const ebuilds = versions.map((version) => [
    `overlay/a-b/c/c-${version}.ebuild`,
    "EAPI=8\ninherit tool\nSLOT=${PV}\n",
  ]);
  const folder = temporaryFolder({ ...MASTER, ...OVERLAY, ...Object.fromEntries(ebuilds) });
  const { status, stdout } = await spawnCli(folder, ["metadata", "--json", "--master", "base", "overlay"]);
  expect(status).toBe(0);
  expect(rowsOf(stdout)).toEqual(
    versions.map((SLOT) => ({
      cpv: `a-b/c-${SLOT}`,
      metadata: { EAPI: "8", SLOT, BDEPEND: "dev-util/tool", INHERIT: "tool", DEFINED_PHASES: "-" },
      unknown: [],
    })),
  );
});

it("says when the master is missing, and what is unknown for it", async () => {
  const folder = temporaryFolder({ ...OVERLAY, "overlay/a-b/c/c-1.ebuild": "EAPI=8\ninherit tool\n" });
  const { stdout, stderr } = await runCli(folder, ["metadata", "--json", "--root", ".", "overlay/a-b/c"]);
  expect(stderr).toContain("gentoo was not found");
  expect(rowsOf(stdout)[0].unknown).toContain("BDEPEND");
});

it.each([
  [["metadata", "absent"], 1, "no such file"],
  [["metadata", "c-1.ebuild"], 1, "on purpose"],
  [["metadata", "--master", "absent", "c-1.ebuild"], 1, "no such folder"],
  [["metadata"], 2, "missing required argument"],
  [["nonsense"], 2, "unknown command"],
])("%j exits with %i", async (args, status, message) => {
  const result = await runCli(temporaryFolder({ "c-1.ebuild": "EAPI=8\ndie on purpose\n" }), args);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
