import { UserError } from "../base/errors";
import type { Job } from "../changes/plan";
import { qualifiedNameOf } from "../pms/identity";
import { compareVersions, type Version } from "../pms/version";
import { CONFIG_FILE_NAME } from "../repository/config";
import type { Workspace } from "../repository/workspace";
import { packagingOf } from "./packaging";
import { preferencesOf } from "./preferences";
import type { ReleaseQuery, Upstream, UpstreamProject, UpstreamRelease } from "./upstream";
import { UPSTREAMS } from "./upstreams";
import { doubtOfMentioned } from "./versions/placing";

export interface Recognised {
  readonly upstream: Upstream;
  readonly project: UpstreamProject;
}

export interface Answer extends Recognised {
  /** Newest first, and one for each version. */
  readonly releases: readonly UpstreamRelease[];
}

/** Where an ebuild's releases may be listed, the best place first. Asks no server. */
export function projectsOf(workspace: Workspace, ebuildPath: string, job: Job): Recognised[] {
  const packaging = packagingOf(workspace, ebuildPath);
  const { source } = preferencesOf(workspace.repositoryOf(ebuildPath), packaging);
  const [, key, named] = /^(\w+):(.*)$/.exec(source ?? "") ?? [];
  const upstreams = UPSTREAMS.filter((upstream) => key === undefined || upstream.key === key);
  if (upstreams.length === 0) {
    const keys = UPSTREAMS.map((upstream) => `${upstream.key}:`).join(", ");
    throw new UserError(
      `In ${CONFIG_FILE_NAME}, the source of ${qualifiedNameOf(packaging)} must start with one of ${keys}.`,
    );
  }
  return upstreams
    .flatMap((upstream) => {
      const project = upstream.recognise(workspace, ebuildPath, job, named);
      return project
        ? [project, ...(project.fallbacks ?? [])].map((each) => ({
            upstream,
            project: placed(each, packaging.version),
          }))
        : [];
    })
    .sort((left, right) => Number(right.project.isInSrcUri) - Number(left.project.isInSrcUri));
}

function placed(project: UpstreamProject, current: Version): UpstreamProject {
  if (project.isInSrcUri || project.placesReleases) return project;
  return {
    ...project,
    async releases(query) {
      const releases = await project.releases(query);
      const doubt = doubtOfMentioned(
        current,
        releases.map(({ version }) => version),
      );
      return releases.map((release) => ({ ...release, doubt: release.doubt ?? doubt }));
    },
  };
}

/** The releases after the ebuild's own. Undefined when no upstream recognises it. */
export function newerReleases(
  workspace: Workspace,
  ebuildPath: string,
  { accepts, limit }: ReleaseQuery,
  job: Job,
): Promise<Answer | undefined> {
  const current = packagingOf(workspace, ebuildPath).version;
  const isNewer = (version: Version) => compareVersions(version, current) > 0 && accepts(version);
  return firstAnswer(projectsOf(workspace, ebuildPath, job), { accepts: isNewer, limit });
}

/** From the first that answers. If none does, the failure is that of the first. */
async function firstAnswer(projects: readonly Recognised[], query: ReleaseQuery): Promise<Answer | undefined> {
  let failure: UserError | undefined;
  for (const recognised of projects) {
    try {
      const releases = (await recognised.project.releases(query)).filter(({ version }) => query.accepts(version));
      return { ...recognised, releases: newestFirst(releases) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return undefined;
}

function newestFirst(releases: readonly UpstreamRelease[]): UpstreamRelease[] {
  return releases
    .toSorted(
      (left, right) => compareVersions(right.version, left.version) || Number(!!left.doubt) - Number(!!right.doubt),
    )
    .filter(({ version }, index, all) => version.text !== all[index - 1]?.version.text);
}
