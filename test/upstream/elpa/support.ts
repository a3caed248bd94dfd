import { applyPlan } from "../../../server/src/changes/apply";
import { planDraft, planSync } from "../../../server/src/maintenance/drafts";
import { createWorkspace } from "../../../server/src/repository/workspace";
import type { ElpaRequest } from "../../../server/src/upstream/elpa/context";
import { elpa } from "../../../server/src/upstream/elpa/upstream";
import type { DraftPlan } from "../../../server/src/upstream/upstream";
import { archivePages, EMACS_MASTER, type EmacsPackage } from "../../support/emacs-archive";
import { loopbackHost, serve } from "../../support/loopback";
import type { Files } from "../../support/memory-host";
import { filesUnder } from "../../support/python-index";

export const ebuildAt = (cpv: string) => `/o/app-emacs/${cpv.replace(/-\d.*/, "")}/${cpv}.ebuild`;

/** An archive with `packages`, and the repository /o with `files`. */
export async function setUp(packages: readonly EmacsPackage[], files: Files = {}) {
  const server = await serve(await archivePages(packages));
  const host = loopbackHost(filesUnder("/o", { ...EMACS_MASTER, ...files }));
  const open = () => createWorkspace(host, { maintainer: { name: "", email: "maintainer@example.org" } });
  function described(plan: DraftPlan) {
    const written = Object.fromEntries(
      plan.changes.map(({ path, after }) => [path.replace("/o/app-emacs/", ""), after!]),
    );
    const ebuild = plan.changes.find(({ path }) => path === plan.open)?.after ?? "";
    return {
      ...plan,
      written,
      ebuild,
      ebuilds: Object.keys(written).flatMap((path) => /([^/]+)\.ebuild$/.exec(path)?.[1] ?? []),
      /** A variable as it is written, on one line. */
      field: (name: string) => new RegExp(`^${name}="([^"]*)"`, "m").exec(ebuild)?.[1]?.replace(/\s+/g, " ").trim(),
      apply: () => applyPlan(host.files, plan),
    };
  }
  return {
    server,
    host,
    /** Replaces the archive's files. */
    async publish(next: readonly EmacsPackage[]) {
      for (const path of Object.keys(server.routes)) server.routes[path] = { status: 404 };
      Object.assign(server.routes, await archivePages(next));
    },
    async generate(request: Partial<ElpaRequest> = {}) {
      const whole = { overlay: "/o", archive: server.url, name: packages[0]?.name ?? "widget", ...request };
      return described(await planDraft<ElpaRequest>(open(), elpa, whole, { progress() {} }));
    },
    sync: async () => described(await planSync(open(), { overlay: "/o" }, { progress() {} })),
  };
}

/** Generates the first of `packages`. */
export async function generate(
  packages: readonly EmacsPackage[],
  files: Files = {},
  request: Partial<ElpaRequest> = {},
) {
  return (await setUp(packages, files)).generate(request);
}
