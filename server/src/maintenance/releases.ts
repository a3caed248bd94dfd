import { UserError } from "../base/errors";
import type { Job } from "../changes/plan";
import { identityFromPath } from "../pms/identity";
import { compareVersions } from "../pms/version";
import type { Workspace } from "../repository/workspace";
import type { Needs, UpstreamProject } from "../upstream/upstream";
import { UPSTREAMS } from "../upstream/upstreams";

export interface NewerVersion {
  /** As upstream spells it. */
  readonly version: string;
  readonly pv: string;
  readonly isPreRelease: boolean;
  /** Such as "PyPI". */
  readonly source: string;
}

interface Recognised {
  readonly source: string;
  readonly project: UpstreamProject;
}

function recognise(workspace: Workspace, ebuildPath: string, job: Job): Recognised | undefined {
  for (const upstream of UPSTREAMS) {
    const project = upstream.recognise(workspace, ebuildPath, job);
    if (project) return { source: upstream.title, project };
  }
  return undefined;
}

/** Newest first. Empty for a package that no upstream recognises. */
export async function newerVersions(workspace: Workspace, ebuildPath: string, job: Job): Promise<NewerVersion[]> {
  const recognised = recognise(workspace, ebuildPath, job);
  return recognised ? newerThan(ebuildPath, recognised) : [];
}

async function newerThan(ebuildPath: string, { source, project }: Recognised): Promise<NewerVersion[]> {
  const current = identityFromPath(ebuildPath)?.version;
  return (await project.releases())
    .filter(({ version }) => current && compareVersions(version, current) > 0)
    .sort((left, right) => compareVersions(right.version, left.version))
    .map(({ version, upstreamVersion, isPreRelease }) => ({
      version: upstreamVersion,
      pv: version.base,
      isPreRelease,
      source,
    }));
}

/** The PV of the newest final release, which must be newer than the ebuild. */
export async function newestVersion(workspace: Workspace, ebuildPath: string, job: Job): Promise<string> {
  const recognised = recognise(workspace, ebuildPath, job);
  if (!recognised) {
    const ways = UPSTREAMS.map(({ title, recognisedBy }) => `A package from ${title} ${recognisedBy}.`);
    throw new UserError(`The upstream of ${ebuildPath} is not known, so name the version. ${ways.join(" ")}`);
  }
  const newest = (await newerThan(ebuildPath, recognised)).find(({ isPreRelease }) => !isPreRelease);
  if (newest) return newest.pv;
  const { project } = recognised;
  throw new UserError([`${project.name} has no newer final release.`, ...(await project.notices())].join(" "));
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
    const project = recognise(workspace, ebuildPath, job)?.project;
    const current = identityFromPath(ebuildPath)?.version.base;
    if (!project || !current) return [];
    news.push(...(await project.notices()));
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
