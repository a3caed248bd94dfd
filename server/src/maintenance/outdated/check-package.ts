import { reasonOf } from "../../base/errors";
import { baseName, parentOf } from "../../base/paths";
import { requireRepository } from "../../changes/package-folder";
import type { Job } from "../../changes/plan";
import { qualifiedNameOf } from "../../pms/identity";
import { compareVersions, type Version } from "../../pms/version";
import type { EbuildFile } from "../../repository/catalog";
import type { Workspace } from "../../repository/workspace";
import { newerReleases, type Answer } from "../../upstream/lookup";
import { packagingOf } from "../../upstream/packaging";
import { preferencesOf } from "../../upstream/preferences";
import { hasPreReleaseSuffix } from "../../upstream/versions/spelling";
import { isFresh, questionOf, saveAnswer, savedAnswer, type SavedAnswer } from "./answers";
import type { Asking, OutdatedReport, Unchecked, Update } from "./model";
import { isOffered, leadingEbuilds, wantedAfter, type Wanted } from "./policy";

const NOTHING: OutdatedReport = { updates: [], failures: [], unrecognised: [], checked: 0 };

/** An ebuild, and the versions that would follow it rather than another ebuild of its package. */
interface Series extends Wanted {
  readonly ebuild: EbuildFile;
}

export async function checkPackage(
  workspace: Workspace,
  directory: string,
  asking: Asking,
  job: Job,
): Promise<OutdatedReport> {
  const repository = requireRepository(workspace, directory);
  const name = { category: baseName(parentOf(directory)), name: baseName(directory) };
  const { ignore, source } = preferencesOf(repository, name);
  if (ignore === true) return NOTHING;
  const subject = { directory, source };
  const saved = asking === "always" ? undefined : savedAnswer(workspace, subject);
  if (asking === "never" && !saved?.releases.length) return { ...NOTHING, checked: saved ? 1 : 0 };
  const ebuilds = leadingEbuilds(workspace, repository, name);
  const last = ebuilds.at(-1);
  if (!last) return NOTHING;

  const allSeries = ebuilds.map((ebuild, index) => seriesAfter(workspace, ebuild, ebuilds[index + 1]));
  const reportOf = ({ releases }: SavedAnswer): OutdatedReport => ({
    ...NOTHING,
    updates: allSeries.flatMap((series) => updatesOf(series, releases)).filter(isNotOvertaken),
    checked: 1,
  });
  const question = questionOf(
    workspace,
    repository,
    ebuilds.map(({ path }) => path),
  );
  if (saved && (asking === "never" || isFresh(workspace, saved, question))) return reportOf(saved);

  const unchecked = (path: string, reason: string) => ({ package: qualifiedNameOf(name), path, reason });
  const failures: Unchecked[] = [];
  async function ask({ ebuild, accepts }: Series): Promise<Answer | undefined> {
    try {
      return await newerReleases(workspace, ebuild.path, { accepts, limit: 1 }, job);
    } catch (error) {
      const which = ebuild === last ? "" : `For ${ebuild.version.text}: `;
      failures.push(unchecked(ebuild.path, which + reasonOf(error)));
      return undefined;
    }
  }
  const answers = (await Promise.all(allSeries.map(ask))).flatMap((answer) => answer ?? []);
  const failure = failures.find(({ path }) => path === last.path) ?? failures[0];
  if (answers.length === 0) {
    if (failure) return { ...NOTHING, failures: [failure] };
    const hasDownloads = packagingOf(workspace, last.path).urls.length > 0;
    return { ...NOTHING, unrecognised: hasDownloads ? [unchecked(last.path, "Its upstream is not known.")] : [] };
  }
  // The host of an old slot may be gone for good, which must not hide the releases of the others.
  const answer = {
    askedAt: workspace.host.now().getTime(),
    question: failure ? "" : question,
    releases: answers.flatMap(releasesIn),
  };
  saveAnswer(workspace, subject, answer);
  return { ...reportOf(answer), failures: failure ? [failure] : [] };
}

function releasesIn({ upstream, project, releases }: Answer): SavedAnswer["releases"] {
  return releases.map((release) => ({ ...release, source: `${upstream.key}:${project.name}` }));
}

function seriesAfter(workspace: Workspace, ebuild: EbuildFile, next: EbuildFile | undefined): Series {
  const wanted = wantedAfter(workspace, ebuild.path);
  const isBetween = (version: Version) =>
    compareVersions(version, ebuild.version) > 0 &&
    (!next || (compareVersions(version, next.version) < 0 && version.base !== next.version.base));
  return { ...wanted, ebuild, accepts: (version) => isBetween(version) && wanted.accepts(version) };
}

/** With ebuilds for 1.0 and 2.0_rc1, the release of 1.1 is news only until that of 2.0. */
function isNotOvertaken({ path, slot }: Update, index: number, all: readonly Update[]): boolean {
  return !all.slice(index).some((later) => later.path !== path && later.slot === slot && later.doubt === undefined);
}

/** The newest release that is certain, and a later one that is worth a look. */
function updatesOf(series: Series, all: SavedAnswer["releases"]): Update[] {
  const { ebuild, accepts, olderSlot, takesPreReleases } = series;
  const followsPreReleases = takesPreReleases || hasPreReleaseSuffix(ebuild.version);
  const releases = all
    .filter(({ version, isPreRelease }) => (followsPreReleases || !isPreRelease) && accepts(version))
    .sort((left, right) => compareVersions(right.version, left.version));
  const certain = releases.find((release) => isOffered(release, series));
  return [...new Set([certain, releases[0]])].flatMap((release) => {
    if (!release) return [];
    return {
      package: qualifiedNameOf(ebuild),
      path: ebuild.path,
      current: ebuild.version.base,
      newest: release.version.base,
      upstreamVersion: release.upstreamVersion,
      source: release.source,
      slot: olderSlot,
      doubt: release === certain ? undefined : (release.doubt ?? "It is a pre-release."),
    };
  });
}
