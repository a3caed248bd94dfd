import type { Job } from "../../changes/plan";
import { recordOf, stringsOf } from "../../repository/settings";
import type { Workspace } from "../../repository/workspace";
import { askForJson } from "../documents";
import { captureIn, packagingOf, remoteIdIn } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { listedRelease } from "../versions/spelling";

const TARBALL_URL = /^(?:https?:\/\/hackage\.haskell\.org|mirror:\/\/hackage)\/.*\/([\w-]+)-[\d.]+\.tar\.gz$/;

export const hackage = {
  title: "Hackage",
  key: "hackage",
  recognisedBy: "fetches from there or has a hackage remote-id",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  const fetched = captureIn(packaging.ownUrls, TARBALL_URL);
  const name = named ?? fetched ?? remoteIdIn(packaging, "hackage");
  if (name === undefined) return undefined;
  return {
    name,
    isInSrcUri: fetched !== undefined,
    async releases() {
      const url = `https://hackage.haskell.org/package/${encodeURIComponent(name)}/preferred`;
      const answer = await askForJson(workspace.host, job, url, `Hackage has no package named ${name}.`);
      // The rest are under "deprecated-version".
      return stringsOf(recordOf(answer)["normal-version"]).flatMap((version) => listedRelease(version));
    },
  };
}
