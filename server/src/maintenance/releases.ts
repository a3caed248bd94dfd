import { UserError } from "../base/errors";
import type { Job } from "../changes/plan";
import { identityFromPath } from "../pms/identity";
import type { Workspace } from "../repository/workspace";
import { newerReleases, projectsOf } from "../upstream/lookup";
import type { Needs } from "../upstream/upstream";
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

/** What upstream says of its project, and how its needs differ at `newPv`. A failure to find out is one of the sentences. */
export async function upstreamNews(
  workspace: Workspace,
  ebuildPath: string,
  newPv: string,
  job: Job,
): Promise<string[]> {
  const news: string[] = [];
  try {
    const project = projectsOf(workspace, ebuildPath, job).find((each) => each.project.needsOf)?.project;
    const current = identityFromPath(ebuildPath)?.version.base;
    if (!project?.needsOf || !current) return [];
    news.push(...((await project.notices?.()) ?? []));
    const [before, after] = [await project.needsOf(current), await project.needsOf(newPv)];
    if (before && after) news.push(...differencesOf(before, after));
    else news.push(`${project.name} computes its requirements when it is built; compare them by hand.`);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    news.push(`Upstream's requirements were not compared. ${error.message}`);
  }
  return news;
}

function differencesOf(before: Needs, after: Needs): string[] {
  return [...new Set([...after.keys(), ...before.keys()])].flatMap((subject) => {
    const [old, current] = [before.get(subject), after.get(subject)];
    if (old === current) return [];
    if (old === undefined) return `Upstream added ${subject}: ${current}`;
    return current === undefined
      ? `Upstream dropped ${subject}: ${old}`
      : `Upstream changed ${subject} from ${old} to ${current}`;
  });
}
