import { lazy } from "../../base/lazy";
import { baseName, parentOf } from "../../base/paths";
import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import type { SyncRequest } from "../drafting/request";
import { captureIn, packagingOf } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { listedRelease, readSpelling } from "../versions/spelling";
import { projectChoices, versionChoices } from "./choices";
import { openContext, type Context } from "./context";
import { crateUrlOf } from "./crates/fetch";
import { cargoForm } from "./form";
import { planProject, planTracked } from "./generate";
import { chooseRelease, homeOf, knownReleases } from "./releases";
import { downloadCrate } from "./sources";

const CRATE_URL = /^https:\/\/(?:static\.)?crates\.io\/(?:api\/v1\/)?crates\/([\w-]+)\/(?:\1-)?(.*)/;

export const cargo = {
  title: "crates.io",
  key: "crates",
  recognisedBy: "has its own crate in CRATES or SRC_URI",
  recognise,
  generator: {
    form: cargoForm,
    versions: versionChoices,
    choices: projectChoices,
    draft: planProject,
    draftTracked: planTracked,
    trackedProject,
  },
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const { name: packageName, version, urls, ownUrls } = packagingOf(workspace, ebuildPath);
  // CRATES may have the package's own crate written out, among those that it depends on.
  const writtenOut = urls.filter((url) => {
    const [, crate, crateVersion = ""] = CRATE_URL.exec(url) ?? [];
    return crate === packageName && readSpelling(crateVersion)?.version.base === version.base;
  });
  const name = named ?? captureIn([...writtenOut, ...ownUrls.slice(0, 1)], CRATE_URL);
  return name === undefined ? undefined : crateNamed(name, () => openContext(workspace, ebuildPath, {}, job));
}

/** A listed crate may be fetched from its forge, and then only the list names it. */
function trackedProject(workspace: Workspace, _: SyncRequest, ebuildPath: string, job: Job): UpstreamProject {
  const context = openContext(workspace, ebuildPath, {}, job);
  const pn = baseName(parentOf(ebuildPath));
  const listed = context.config.packages.find((entry) => homeOf(context, entry.name, entry).name === pn);
  return crateNamed(listed?.name ?? pn, () => context);
}

function crateNamed(name: string, context: () => Context): UpstreamProject {
  const releases = lazy(() => knownReleases(context(), name));
  return {
    name,
    isInSrcUri: true,
    releases: async () =>
      (await releases())
        .filter(({ isYanked }) => !isYanked)
        .flatMap(({ version }) => listedRelease(version, version.replace(/\+.*/, ""))),
    async archiveOf(pv) {
      const crate = chooseRelease(await releases(), pv);
      const url = crateUrlOf(crate);
      return {
        name: baseName(url),
        url,
        isAt: (other) =>
          other === url || other === `https://crates.io/api/v1/crates/${crate.name}/${crate.version}/download`,
        download: async () => (await downloadCrate(context(), crate)).bytes,
      };
    },
  };
}
