import { UserError } from "../../base/errors";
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
import type { Asking, OutdatedReport, Update } from "./model";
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
  const saved = asking === "always" ? undefined : savedAnswer(workspace, directory);
  if (asking === "never" && !saved) return NOTHING;
  const repository = requireRepository(workspace, directory);
  const name = { category: baseName(parentOf(directory)), name: baseName(directory) };
  if (preferencesOf(repository, name).ignore === true) return NOTHING;
  const ebuilds = leadingEbuilds(workspace, repository, name);
  const last = ebuilds.at(-1);
  if (!last) return NOTHING;

  const allSeries = ebuilds.map((ebuild, index) => seriesAfter(workspace, ebuild, ebuilds[index + 1]));
  const reportOf = ({ releases }: SavedAnswer): OutdatedReport => ({
    ...NOTHING,
    updates: allSeries.flatMap((series) => updatesOf(series, releases)),
    checked: 1,
  });
  const question = questionOf(
    workspace,
    repository,
    ebuilds.map(({ path }) => path),
  );
  if (saved && (asking === "never" || isFresh(workspace, saved, question))) return reportOf(saved);

  const unchecked = (reason: string) => [{ package: qualifiedNameOf(name), path: last.path, reason }];
  const hasDownloads = packagingOf(workspace, last.path).urls.length > 0;
  const outcomes = await Promise.allSettled(
    allSeries.map(async ({ ebuild, accepts }) => newerReleases(workspace, ebuild.path, { accepts, limit: 1 }, job)),
  );
  const faults = outcomes.flatMap((outcome): unknown[] => (outcome.status === "rejected" ? [outcome.reason] : []));
  const failures = faults.flatMap((fault) => {
    if (fault instanceof UserError) return unchecked(fault.message);
    throw fault;
  });
  const answers = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" && outcome.value) || []);
  const answer = { askedAt: workspace.host.now().getTime(), question, releases: answers.flatMap(releasesIn) };
  if (failures.length > 0) return { ...reportOf(answer), failures: failures.slice(-1), checked: 0 };
  if (answers.length === 0)
    return { ...NOTHING, unrecognised: hasDownloads ? unchecked("Its upstream is not known.") : [] };
  saveAnswer(workspace, directory, answer);
  return reportOf(answer);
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
