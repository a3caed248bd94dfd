import { UserError } from "../base/errors";
import type { Job } from "../changes/plan";
import type { Workspace } from "../repository/workspace";
import { newerReleases } from "../upstream/lookup";
import { UPSTREAMS } from "../upstream/upstreams";
import { isOffered, wantedAfter } from "./outdated/policy";

const LISTED_RELEASES = 20;

export interface NewerVersion {
  /** As upstream spells it. */
  readonly version: string;
  readonly pv: string;
  readonly isPreRelease: boolean;
  /** Such as "PyPI". */
  readonly source: string;
  /** Why it may not be a release of this package. */
  readonly doubt?: string | undefined;
}

/** To choose from, newest first, whatever the slot or a pin. Empty for a package that no upstream recognises. */
export async function newerVersions(workspace: Workspace, ebuildPath: string, job: Job): Promise<NewerVersion[]> {
  const answer = await newerReleases(workspace, ebuildPath, { accepts: () => true, limit: LISTED_RELEASES }, job);
  if (!answer) return [];
  return answer.releases.map(({ version, upstreamVersion, isPreRelease, doubt }) => ({
    version: upstreamVersion,
    pv: version.base,
    isPreRelease,
    source: answer.upstream.title,
    doubt,
  }));
}

/** The PV that `outdated` would report for the ebuild. */
export async function newestVersion(workspace: Workspace, ebuildPath: string, job: Job): Promise<string> {
  const wanted = wantedAfter(workspace, ebuildPath);
  const answer = await newerReleases(workspace, ebuildPath, { accepts: wanted.accepts, limit: 1 }, job);
  if (!answer) {
    const ways = UPSTREAMS.map(({ title, recognisedBy }) => `A package from ${title} ${recognisedBy}.`);
    throw new UserError(`The upstream of ${ebuildPath} is not known, so name the version. ${ways.join(" ")}`);
  }
  const { project, releases } = answer;
  const newest = releases.find((release) => isOffered(release, wanted));
  if (newest) return newest.version.base;
  const unsure = releases.find(({ isPreRelease }) => !isPreRelease);
  if (unsure) throw new UserError(`${unsure.version.base} may be newer; name it to bump to it. ${unsure.doubt}`);
  const absence = `${project.name} has no newer final release${wanted.restriction ? ` ${wanted.restriction}` : ""}.`;
  throw new UserError([absence, ...((await project.notices?.()) ?? [])].join(" "));
}
