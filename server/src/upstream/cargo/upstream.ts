import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import { captureIn, packagingOf } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { listedRelease, readSpelling } from "../versions/spelling";
import { crateVersions } from "./crate-index";

const CRATE_URL = /^https:\/\/(?:static\.)?crates\.io\/(?:api\/v1\/)?crates\/([\w-]+)\/(?:\1-)?(.*)/;

export const cargo = {
  title: "crates.io",
  key: "crates",
  recognisedBy: "has its own crate in CRATES or SRC_URI",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const { name: packageName, version, urls, ownUrls } = packagingOf(workspace, ebuildPath);
  // CRATES may have the package's own crate written out, among those that it depends on.
  const writtenOut = urls.filter((url) => {
    const [, crate, crateVersion = ""] = CRATE_URL.exec(url) ?? [];
    return crate === packageName && readSpelling(crateVersion)?.version.base === version.base;
  });
  const name = named ?? captureIn([...writtenOut, ...ownUrls.slice(0, 1)], CRATE_URL);
  if (name === undefined) return undefined;
  return {
    name,
    isInSrcUri: true,
    releases: async () =>
      (await crateVersions(workspace.host, job, name))
        .filter(({ isYanked }) => !isYanked)
        .flatMap((crate) => listedRelease(crate.version, crate.version.replace(/\+.*/, ""))),
  };
}
