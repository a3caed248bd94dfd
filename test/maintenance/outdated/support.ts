import { Readable } from "node:stream";
import type { Http } from "../../../server/src/host/host";
import type { Asking, OutdatedReport } from "../../../server/src/maintenance/outdated/model";
import { findOutdated } from "../../../server/src/maintenance/outdated/outdated";
import { createWorkspace } from "../../../server/src/repository/workspace";
import { absolute, withEapi } from "../../support/fixture";
import { memoryHost } from "../../support/memory-host";
import { gitTags } from "../../support/upstreams";

export const FORGE = "https://forge.example/pots/widget";
export const JOB = { progress: () => undefined };

/** By `/HOST/PATH`: a text, a status, or JSON. */
export type Pages = Record<string, string | number | object>;

export const tags = (names: string): Pages => gitTags("forge.example/pots/widget", names.split(" "));
export const fetching = (ref: string) => `SRC_URI="${FORGE}/archive/${ref}.tar.gz"`;

/** A name that starts with a digit is a version of app-misc/widget. */
export function overlayOf(given: Record<string, string>, pages: Pages) {
  const files = Object.entries({
    "metadata/layout.conf": "masters =\n",
    "profiles/repo_name": "example\n",
    "profiles/categories": "app-misc\n",
    ...given,
  }).map(([name, text]) => {
    const path = /^\d/.test(name) ? `app-misc/widget/widget-${name}.ebuild` : name;
    return [absolute(path), path.endsWith(".ebuild") ? withEapi(`SLOT=0\n${text}\n`) : text];
  });
  const asked: string[] = [];
  const clock = { minutes: 0 };
  const http: Http = {
    async get({ url }) {
      asked.push(url);
      const page = pages[url.replace(/^\w+:\//, "")] ?? 404;
      const body = Readable.from([Buffer.from(typeof page === "string" ? page : JSON.stringify(page))]);
      return { status: typeof page === "number" ? page : 200, header: () => undefined, body, discard: async () => {} };
    },
  };
  const now = () => new Date(clock.minutes * 60_000);
  const workspace = createWorkspace(memoryHost(Object.fromEntries(files), { http, now }));
  return {
    workspace,
    asked,
    clock,
    check: (asking: Asking = "ifStale") => findOutdated(workspace, ["/repo"], asking, JOB),
    write(path: string, text: string) {
      workspace.host.files.write(absolute(path), Buffer.from(text));
      workspace.filesChanged([absolute(path)]);
    },
  };
}

/** The versions that are offered, with `?` after one in doubt, and then any failures. */
export const offered = ({ updates, failures, unrecognised }: OutdatedReport) =>
  [
    ...updates.map(({ newest, doubt }) => newest + (doubt ? "?" : "")),
    ...[...failures, ...unrecognised].map(({ reason }) => reason),
  ].join(" ");

export const offeredFor = async (files: Record<string, string>, pages: Pages) =>
  offered(await overlayOf(files, pages).check());

export const remoteId = (type: string, id: string) => ({
  "app-misc/widget/metadata.xml": `<pkgmetadata><upstream><remote-id type="${type}">${id}</remote-id></upstream></pkgmetadata>`,
});

export const preferring = (preferences: object) => ({
  ".ebuildkit.jsonc": JSON.stringify({ upstreams: { "app-misc/widget": preferences } }),
});
