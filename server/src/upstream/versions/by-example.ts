import { compareVersions, isLive, parseVersion, type Version } from "../../pms/version";
import type { UpstreamRelease } from "../upstream";
import { byAnalogy } from "./analogy";
import { orderDoubts } from "./doubts";
import { isMainFamily, majorOf, readingsOf, type Reading } from "./families";
import type { Published } from "./published";
import { isPreRelease, possibleVersions, shapeOf } from "./spelling";

/** The date of a snapshot, as in `1.2_p20240131`. */
const SNAPSHOT_SUFFIX = /_(?:p|pre)\d{8,}$/;

/** For an ebuild that does not compute the name: the names that are like the one of its own release. */
export function releasesByExample(published: Published): UpstreamRelease[] {
  const { names, packaging, projectNames } = published;
  const current = packaging.version;
  const base = parseVersion(current.base.replace(SNAPSHOT_SUFFIX, "")) ?? current;
  const readings = names.flatMap(readingsOf).filter(({ version }) => !isLive(version));
  const textOf = ({ name, prefix }: Reading) => name.slice(prefix.length);
  const isMain = ({ family }: Reading) => isMainFamily(family, projectNames);
  const example = exampleAmong(readings, published, base, isMain);

  const analogy = example && byAnalogy(textOf(example), base);
  const isKin = (reading: Reading) =>
    example
      ? reading.family === example.family && ["", shapeOf(example.tail)].includes(shapeOf(reading.tail))
      : isMain(reading) && /^(?:\.tar\.\w+|\.tgz|\.zip)?$/.test(reading.tail);
  const releases = readings.filter(isKin).map((reading) => {
    const version = analogy?.(textOf(reading)) ?? reading.version;
    return { version, upstreamVersion: reading.name, isPreRelease: isPreRelease(textOf(reading), version) };
  });
  const versions = releases.map(({ version }) => version);
  const doubtOf = orderDoubts(current, versions);

  const isSnapshot = base.base !== current.base;
  const leadsUp = (version: Version) => compareVersions(version, current) < 0 && majorOf(version) >= majorOf(base) - 1;
  const isPlaced = example !== undefined || (isSnapshot && versions.some(leadsUp));
  const placeDoubt = (name: string): string | undefined => {
    if (isPlaced || (isSnapshot && published.isLatestWork?.(name))) return undefined;
    return isSnapshot
      ? "It may be older than the snapshot."
      : `Upstream has nothing named for ${current.base}, so its numbers may not be this package's.`;
  };
  return releases.map((release) => ({
    ...release,
    doubt: placeDoubt(release.upstreamVersion) ?? doubtOf(release.version),
  }));
}

/** Several components may have had this version. Then it is the one that the ebuild fetches, or else the project's own. */
function exampleAmong(
  readings: readonly Reading[],
  { packaging, namesIn }: Published,
  base: Version,
  isMain: (reading: Reading) => boolean,
): Reading | undefined {
  const withoutZeros = (version: Version) => version.base.replace(/(?:\.0+)+(?![.\d])/, "");
  const same = readings.filter(({ name, prefix }) =>
    possibleVersions(name.slice(prefix.length), base).some((version) => withoutZeros(version) === withoutZeros(base)),
  );
  const fetched = namesIn(packaging);
  const isNamedForPackage = ({ family }: Reading) => family !== "" && isMainFamily(family, [packaging.name]);
  const plainestFirst = same.toSorted((left, right) => left.tail.length - right.tail.length);
  return (
    plainestFirst.find(({ name }) => fetched.includes(name)) ??
    plainestFirst.find(isNamedForPackage) ??
    plainestFirst.find(isMain) ??
    (new Set(same.map(({ family }) => family)).size === 1 ? plainestFirst[0] : undefined)
  );
}
