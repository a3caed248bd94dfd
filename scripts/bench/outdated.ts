import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { packageFoldersAt } from "../../server/src/changes/package-folder";
import { createNodeHost } from "../../server/src/host/node-host";
import { identityFromPath } from "../../server/src/pms/identity";
import { isLive } from "../../server/src/pms/version";
import { createWorkspace, type Workspace } from "../../server/src/repository/workspace";
import { projectsOf, type Recognised } from "../../server/src/upstream/lookup";
import { packagingOf, type Packaging } from "../../server/src/upstream/packaging";
import { duration, inTemporaryFolder, millisecondsOf, report } from "./measure";
import { pagesFor } from "./releases";
import { evenlySpaced, type Subject } from "./subject";

const PACKAGES = 1000;
const DELAY_MS = 100;

interface Package {
  readonly folder: string;
  readonly packaging: Packaging;
  readonly source: Recognised | undefined;
}

export async function benchOutdated(subject: Subject): Promise<void> {
  const workspace = createWorkspace(createNodeHost(), { forcedMasters: subject.master ? [subject.master] : [] });
  const packages = packageFoldersAt(workspace, subject.root).flatMap((folder) => withRelease(workspace, folder) ?? []);
  const known = packages.filter(({ source }) => source !== undefined);
  const share = (count: number) => `${count} of ${packages.length}, ${((100 * count) / packages.length).toFixed(1)}%`;
  report("Packages with a release whose source is recognised", share(known.length));
  const kinds = known.map(({ source }) => source?.upstream.key);
  for (const kind of new Set(kinds)) report(`  ${kind}`, share(kinds.filter((each) => each === kind).length));

  await timeCheck(subject, "on any host", evenlySpaced(known, PACKAGES));
  const onGitHub = known.filter(({ source }) => source?.project.name.startsWith("https://github.com/"));
  await timeCheck(subject, "all on GitHub", evenlySpaced(onGitHub, PACKAGES));
}

/** By its last ebuild that is not live, if that fetches anything. */
function withRelease(workspace: Workspace, folder: string): Package | undefined {
  const [category = "", name = ""] = folder.split("/").slice(-2);
  const ebuilds = workspace.repositoryOf(folder)?.own.ebuildsOf(category, name) ?? [];
  const path = ebuilds.findLast(({ version }) => !isLive(version))?.path;
  if (path === undefined || !identityFromPath(path)) return undefined;
  const packaging = packagingOf(workspace, path);
  const [source] = projectsOf(workspace, path, { progress: () => undefined });
  return source || packaging.urls.length > 0 ? { folder, packaging, source } : undefined;
}

async function timeCheck(subject: Subject, which: string, packages: readonly Package[]): Promise<void> {
  if (packages.length === 0) return;
  const standIn = await startStandIn(pagesFor(packages));
  const [program, ...args] = subject.command(
    "outdated",
    "--stand-in",
    standIn.url,
    ...packages.map((each) => each.folder),
  );
  await inTemporaryFolder(async (cache) => {
    for (const state of ["nothing cached", "again"]) {
      let summary = "";
      const time = await millisecondsOf(async () => {
        // Status 1 only means that some package failed, which the summary tells.
        const { stderr } = await promisify(execFile)(program, args, {
          env: { ...process.env, XDG_CACHE_HOME: cache },
        }).catch((error: { stderr: string }) => error);
        summary = /^\d+ checked[^.]*/m.exec(stderr)?.[0] ?? "";
        if (!summary) throw new Error(`ebuildkit outdated failed:\n${stderr.slice(-2000)}`);
      });
      report(`${packages.length} packages ${which}, ${state}`, `${duration(time)}: ${summary}; ${standIn.takeLoad()}`);
    }
  }).finally(standIn.stop);
}

async function startStandIn(pages: ReadonlyMap<string, string>) {
  const underWay = new Map<string | undefined, number>();
  let [requests, peak] = [0, 0];
  const server = createServer(({ url = "" }, response) => {
    const host = url.split("/")[1];
    const count = (change: number) => underWay.set(host, (underWay.get(host) ?? 0) + change);
    count(1);
    requests++;
    peak = Math.max(peak, ...underWay.values());
    void sleep(DELAY_MS).then(() => {
      count(-1);
      response.writeHead(pages.has(url) ? 200 : 404).end(pages.get(url));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    takeLoad() {
      const load = `${requests} requests, at most ${peak} at once to a host`;
      [requests, peak] = [0, 0];
      return load;
    },
    stop: () => void server.close().closeAllConnections(),
  };
}
