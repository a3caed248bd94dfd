import { gzipSync } from "node:zlib";
import { applyPlan } from "../../../server/src/changes/apply";
import type { Plan } from "../../../server/src/changes/plan";
import type { Processes } from "../../../server/src/host/host";
import { planBump } from "../../../server/src/maintenance/bump";
import { planCrateUpdate, type CratesRequest } from "../../../server/src/maintenance/crates/update";
import { planDraft, planSync } from "../../../server/src/maintenance/drafts";
import { createWorkspace } from "../../../server/src/repository/workspace";
import type { CargoRequest } from "../../../server/src/upstream/cargo/generate";
import { cargo } from "../../../server/src/upstream/cargo/upstream";
import { CARGO_ECLASS, cratePages, type Crate } from "../../support/crates";
import { loopbackHost, serve, type Route } from "../../support/loopback";
import type { Files } from "../../support/memory-host";

export const FOLDER = "/o/app-misc/widget";
const job = { progress() {} };

/** crates.io with `crates`, and the overlay /o. `files` are by absolute path. */
export async function setUp(crates: Crate[], files: Files = {}, routes: Record<string, Route> = {}) {
  const server = await serve({ ...(await cratePages(crates)), ...routes });
  const disk = loopbackHost({
    "/o/metadata/layout.conf": "masters =\nthin-manifests = true\n",
    "/o/profiles/repo_name": "mine\n",
    "/o/eclass/cargo.eclass": CARGO_ECLASS,
    "/o/eclass/git-r3.eclass": "",
    ...files,
  });
  // The disk is in memory, where the real gzip cannot see it.
  const run: Processes["run"] = async ({ args }) => {
    disk.files.write(`${args.at(-1)}.gz`, gzipSync(disk.files.read(args.at(-1)!)!));
    return { status: 0, stdout: "", stderr: "" };
  };
  const host = { ...disk, processes: { run } };
  const settings = { standIn: server.url, distdir: "/dist", maintainer: { name: "", email: "me@example.org" } };
  const open = () => createWorkspace(host, settings);
  const described = <Result extends Plan>(plan: Result) => {
    const textOf = (ending: string) => plan.changes.find(({ path }) => path.endsWith(ending))?.after;
    return {
      ...plan,
      textOf,
      ebuild: textOf(".ebuild") ?? "",
      distfiles: textOf("Manifest")?.match(/(?<=^DIST )\S+/gm),
      asked: plan.followUps?.map(({ message }) => message.replace(/^app-misc\/\S+ /, "")) ?? [],
      apply: () => applyPlan(host.files, plan, ["/o"]),
    };
  };
  return {
    server,
    host,
    open,
    described,
    generate: async (request: Partial<CargoRequest> = {}) =>
      described(await planDraft(open(), cargo, { overlay: "/o", name: "widget", ...request }, job)),
    sync: async () => described(await planSync(open(), { overlay: "/o" }, job)),
    update: async (request: Partial<CratesRequest> = {}) =>
      described(await planCrateUpdate(open(), { path: FOLDER, ...request }, job)),
    bump: async (version: string) =>
      described((await planBump(open(), { path: FOLDER, target: { version }, manifest: {} }, job)).plan),
  };
}
