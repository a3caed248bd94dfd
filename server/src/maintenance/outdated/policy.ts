import { metadataOf } from "../../analysis/metadata";
import { UserError } from "../../base/errors";
import { lazy } from "../../base/lazy";
import { requireRepository } from "../../changes/package-folder";
import { identityFromPath, type PackageIdentity } from "../../pms/identity";
import { compareVersions, isLive, parseVersion, type Version } from "../../pms/version";
import type { EbuildFile } from "../../repository/catalog";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { packagingOf } from "../../upstream/packaging";
import { preferencesOf } from "../../upstream/preferences";
import type { UpstreamRelease } from "../../upstream/upstream";
import { hasPreReleaseSuffix } from "../../upstream/versions/spelling";

/** Which later versions the maintainer of an ebuild would bump it to. */
export interface Wanted {
  accepts(version: Version): boolean;
  readonly takesPreReleases: boolean;
  /** Set for an ebuild of a slot that is not the newest. */
  readonly olderSlot: string | undefined;
  /** Ends the sentence "There is no newer release ...". */
  readonly restriction: string | undefined;
}

export function isOffered({ isPreRelease, doubt }: UpstreamRelease, { takesPreReleases }: Wanted): boolean {
  return doubt === undefined && (takesPreReleases || !isPreRelease);
}

/** The ebuilds that a release would follow, lowest first: the last of each slot, and the last final before a pre-release. */
export function leadingEbuilds(
  workspace: Workspace,
  repository: Repository,
  name: Omit<PackageIdentity, "version">,
): EbuildFile[] {
  const ebuilds = releaseEbuilds(repository, name);
  const slots = ebuilds.map(({ path }) => (ebuilds.length > 1 ? slotOf(workspace, path) : ""));
  return ebuilds.filter(({ version }, index) => {
    const later = ebuilds.filter((_, other) => other > index && slots[other] === slots[index]);
    return later.every((each) => hasPreReleaseSuffix(each.version) && !hasPreReleaseSuffix(version));
  });
}

export function wantedAfter(workspace: Workspace, ebuildPath: string): Wanted {
  const identity = identityFromPath(ebuildPath);
  if (!identity) throw new UserError(`${ebuildPath} is not named as an ebuild is.`);
  const repository = requireRepository(workspace, ebuildPath);
  const { pin, ignore, preReleases = false } = preferencesOf(repository, identity);
  const slot = lazy(() => slotOf(workspace, ebuildPath));
  const nextSlot = releaseEbuilds(repository, identity).find(
    ({ version, path }) => compareVersions(version, identity.version) > 0 && slotOf(workspace, path) !== slot(),
  );
  const packaging = lazy(() => packagingOf(workspace, ebuildPath));
  const staysInSlot = (version: Version, next: Version): boolean => {
    if (compareVersions(version, next) >= 0) return false;
    const isComputed = packaging().shifted.slot !== packaging().slot;
    if (isComputed) return packaging().at(version.base).slot === slot();
    return !isInSeries(identity.version, slot())
      ? !isInSeries(version, seriesOf(next, identity.version))
      : isInSeries(version, slot());
  };
  const skipped = typeof ignore === "object" ? ignore : [];
  return {
    accepts: (version) =>
      !skipped.includes(version.base) &&
      (pin === undefined || isWithinPin(version, pin)) &&
      (!nextSlot || staysInSlot(version, nextSlot.version)),
    takesPreReleases: preReleases,
    olderSlot: nextSlot && slot(),
    restriction: pin === undefined ? nextSlot && `in slot ${slot()}` : `within its pin, ${pin}`,
  };
}

function releaseEbuilds(repository: Repository, { category, name }: Omit<PackageIdentity, "version">): EbuildFile[] {
  return repository.own.ebuildsOf(category, name).filter(({ version }) => !isLive(version));
}

function slotOf(workspace: Workspace, path: string): string {
  return metadataOf(workspace, path)?.values.SLOT.replace(/\/.*/, "") ?? "";
}

/** The numbers of `version`, up to the first in which it differs from `other`. */
function seriesOf({ numbers }: Version, other: Version): string {
  return numbers.slice(0, numbers.findIndex((digits, index) => digits !== other.numbers[index]) + 1).join(".");
}

/** 2.4 holds 2.4.1 and 2.4_rc1, but not 2.40. */
function isInSeries({ base }: Version, series: string): boolean {
  return series !== "" && base.startsWith(series) && !/^\d/.test(base.slice(series.length));
}

function isWithinPin(version: Version, pin: string): boolean {
  const [, operator, text = ""] = /^(<=?)?(.*)$/.exec(pin) ?? [];
  const bound = parseVersion(text);
  if (!operator || !bound) return isInSeries(version, text);
  // Nobody who writes <3 wants 3_rc1.
  return operator === "<="
    ? compareVersions(version, bound) <= 0
    : compareVersions(version, bound) < 0 && !isInSeries(version, text);
}
