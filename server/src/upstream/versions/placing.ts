import { compareVersions, parseVersion, type Version } from "../../pms/version";
import { majorOf } from "./families";

/** The date of a snapshot, as in `1.2_p20240131`. */
const SNAPSHOT_SUFFIX = /_(?:p|pre)\d{8,}$/;
/** A registry that lists fewer releases may have left out the ebuild's own. */
const SHORTEST_HISTORY = 3;

/** The release that a snapshot follows or leads to. Any other version is returned as it is. */
export function releaseOf(version: Version): Version {
  return (SNAPSHOT_SUFFIX.test(version.base) && parseVersion(version.base.replace(SNAPSHOT_SUFFIX, ""))) || version;
}

/** 2.0 is 2.0.0. */
export function isSameRelease(left: Version, right: Version): boolean {
  const withoutZeros = ({ base }: Version) => base.replace(/(?:\.0+)+(?![.\d])/, "");
  return withoutZeros(left) === withoutZeros(right);
}

/** Why `versions`, none of which is the ebuild's own, may not go on from it. */
export function unplacedDoubt(current: Version, versions: readonly Version[]): string | undefined {
  const base = releaseOf(current);
  if (base === current)
    return `Upstream has nothing named for ${current.base}, so its numbers may not be this package's.`;
  const leadsUp = (version: Version) => compareVersions(version, current) < 0 && majorOf(version) >= majorOf(base) - 1;
  return versions.some(leadsUp) ? undefined : "It may be older than the snapshot.";
}

/** For a registry that the package only mentions. What is there may be a binding, or years behind. */
export function doubtOfMentioned(current: Version, versions: readonly Version[]): string | undefined {
  const base = releaseOf(current);
  if (versions.some((version) => isSameRelease(version, base))) return undefined;
  return base === current && versions.length < SHORTEST_HISTORY ? undefined : unplacedDoubt(current, versions);
}
