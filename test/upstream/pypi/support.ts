import { createAnalysis } from "../../../server/src/analysis/analyse";
import { planDraft, planSync } from "../../../server/src/maintenance/drafts";
import { pypi } from "../../../server/src/upstream/pypi/upstream";
import type { DraftPlan } from "../../../server/src/upstream/upstream";
import type { GenerateRequest } from "../../../server/src/upstream/pypi/request";
import { sourceFromText } from "../../../server/src/base/source-file";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { loopbackHost, serve } from "../../support/loopback";
import type { Files } from "../../support/memory-host";
import { filesUnder, indexPages, PYTHON_MASTER, pythonPackage, type Published } from "../../support/python-index";

export const job = { progress() {} };

export const OVERLAY = {
  "metadata/layout.conf": "masters = gentoo\nthin-manifests = true\n",
  "profiles/repo_name": "mine\n",
};

export const config = (section: object) => ({ "/o/.ebuildkit.jsonc": JSON.stringify({ pypi: section }) });

export const remoteId = (id: string) =>
  `<pkgmetadata><upstream><remote-id type="pypi">${id}</remote-id></upstream></pkgmetadata>`;

/** Version 1 of each in the master. */
export const packaged = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`/m/dev-python/${name}/${name}-1.ebuild`, pythonPackage()]));

/** An index with `releases`, the overlay /o and its master /m. `files` are by absolute path. */
export async function setUp(releases: Published | Published[], files: Files = {}, forcedMasters = ["/m"]) {
  const server = await serve(await indexPages([releases].flat()));
  const host = loopbackHost({ ...filesUnder("/m", PYTHON_MASTER), ...filesUnder("/o", OVERLAY), ...files });
  const workspace = createWorkspace(host, {
    forcedMasters,
    standIn: server.url,
    maintainer: { name: "", email: "maintainer@example.org" },
    pypi: { indexUrl: server.url, privateIndex: false },
  });
  const described = (plan: DraftPlan) => {
    const written = Object.fromEntries(plan.changes.map(({ path, after }) => [path.slice("/o/".length), after!]));
    const ebuild = plan.changes.find(({ path }) => path === plan.open)?.after ?? "";
    return {
      ...plan,
      written,
      ebuild,
      /** Without the category of dev-python and the extension. */
      ebuilds: Object.keys(written).flatMap((path) =>
        path.endsWith(".ebuild") ? path.replace(/[^/]+\/([^/]+)\.ebuild$/, "$1").replace("dev-python/", "") : [],
      ),
      /** A variable as it is written, on one line, with `[U]` for the Python USE dependency. */
      field: (name: string, text = ebuild) =>
        new RegExp(`^${name}=(?:"([^"]*)"|(.*))`, "m")
          .exec(text)
          ?.slice(1)
          .join("")
          .replace(/\s+/g, " ")
          .trim()
          .replaceAll("${PYTHON_USEDEP}", "U")
          .replaceAll("dev-python/", ""),
      evaluate: () => createAnalysis(workspace, sourceFromText(plan.open!, ebuild)).evaluation,
    };
  };
  return {
    server,
    workspace,
    generate: async (request: Partial<GenerateRequest> = {}) =>
      described(
        await planDraft(
          workspace,
          pypi,
          { overlay: "/o", name: [releases].flat()[0]?.name ?? "widget", ...request },
          job,
        ),
      ),
    sync: async (overwrite = false) => described(await planSync(workspace, { overlay: "/o", overwrite }, job)),
  };
}

/** Generates the first of `releases`. */
export async function generate(
  releases: Published | Published[],
  request: Partial<GenerateRequest> = {},
  files: Files = {},
) {
  return (await setUp(releases, files)).generate(request);
}
