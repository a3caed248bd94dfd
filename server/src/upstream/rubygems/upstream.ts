import { UserError } from "../../base/errors";
import type { Job } from "../../changes/plan";
import { recordOf } from "../../repository/settings";
import type { Workspace } from "../../repository/workspace";
import { askForJson } from "../documents";
import { nameOf } from "../loose-data";
import { captureIn, packagingOf, remoteIdIn } from "../packaging";
import type { Upstream, UpstreamProject } from "../upstream";
import { listedRelease } from "../versions/spelling";

const GEM_URL = /^(?:https?:\/\/rubygems\.org\/(?:gems|downloads)|mirror:\/\/rubygems)\/([\w.-]+)-\d[\w.]*\.gem$/;

export const rubygems = {
  title: "RubyGems",
  key: "rubygems",
  recognisedBy: "fetches a gem or has a rubygems remote-id",
  recognise,
} satisfies Upstream;

function recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined {
  const packaging = packagingOf(workspace, ebuildPath);
  const fetched = captureIn(packaging.ownUrls, GEM_URL);
  const name = named ?? fetched ?? remoteIdIn(packaging, "rubygems");
  if (name === undefined) return undefined;
  return {
    name,
    isInSrcUri: fetched !== undefined,
    async releases() {
      const url = `https://rubygems.org/api/v1/versions/${encodeURIComponent(name)}.json`;
      const answer = await askForJson(workspace.host, job, url, `RubyGems has no gem named ${name}.`);
      if (!Array.isArray(answer)) throw new UserError(`The answer from ${url} is not a list of versions.`);
      // The other platforms are binaries. Yanked versions are not listed.
      const sources = answer.map(recordOf).filter(({ platform = "ruby" }) => platform === "ruby");
      return sources.flatMap(({ number, prerelease }) =>
        listedRelease(nameOf(number) ?? "").map((each) => ({
          ...each,
          isPreRelease: each.isPreRelease || !!prerelease,
        })),
      );
    },
  };
}
