import { HttpError } from "../../../host/download";
import { noSuchRelease, UnusableProject } from "../../drafting/due";
import { quoted } from "../../drafting/notes";
import { isProjectName, normalizeName } from "../python/names";
import { compareUpstreamVersions, gentooVersionOf, isPreRelease, parseSpecifier, satisfies } from "../python/versions";
import type { PackageIndex, ProjectStatus, Release } from "./package-index";

/** Newest first, and never empty. */
export async function knownReleases(index: PackageIndex, name: string): Promise<readonly Release[]> {
  if (!isProjectName(name)) throw new UnusableProject(`${JSON.stringify(name)} is not the name of a Python project.`);
  const releases = await index.releasesOf(normalizeName(name)).catch((error: unknown) => {
    if (!(error instanceof HttpError && error.status === 403)) throw error;
    throw new UnusableProject(`${index.title} has no project named ${name}, or forbids access to it (403).`);
  });
  if (!releases) throw new UnusableProject(`${index.title} has no project named ${name}.`);
  if (releases.length > 0) return releases;
  const [notice = `${name} has no released files on ${index.title}.`] = noticesOf(index, normalizeName(name));
  throw new UnusableProject(notice);
}

const STATUS_MEANINGS: Readonly<Record<ProjectStatus["marker"], string>> = {
  archived: "will get no more releases",
  deprecated: "may have a successor",
  quarantined: "is considered unsafe to use",
};

/** The status of a project that has been looked up, as a sentence. None for an active one. */
export function noticesOf(index: PackageIndex, project: string): string[] {
  const status = index.statusOf(project);
  if (!status) return [];
  const reason = status.reason ? `: ${quoted(status.reason)}` : "";
  return [`${project} is ${status.marker} on ${index.title}, and ${STATUS_MEANINGS[status.marker]}${reason}.`];
}

export function isFinal(release: Release): boolean {
  return release.yanked === undefined && !isPreRelease(release.version);
}

/** `wanted` is a version in upstream's or Gentoo's spelling, or a PEP 440 specifier. */
export function chooseRelease(name: string, releases: readonly Release[], wanted: string | undefined): Release {
  const clauses = wanted === undefined ? [] : parseSpecifier(wanted);
  const allowed = releases.filter(({ version }) => clauses && satisfies(version, clauses));
  const chosen = clauses
    ? (allowed.find(isFinal) ?? allowed.find(({ yanked }) => wanted && yanked === undefined))
    : (releases.find(({ version }) => version === wanted) ??
      releases.find(({ version }) => compareUpstreamVersions(version, wanted ?? "") === 0) ??
      releases.find(({ version }) => gentooVersionOf(version) === wanted));
  if (chosen) return chosen;
  const listed = releases.map(({ version, yanked }) => ({ version, isYanked: yanked !== undefined }));
  throw noSuchRelease(name, wanted, listed);
}
