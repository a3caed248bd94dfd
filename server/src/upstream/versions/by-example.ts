import { isLive, type Version } from "../../pms/version";
import type { UpstreamRelease } from "../upstream";
import { byAnalogy } from "./analogy";
import { orderDoubts } from "./doubts";
import { isMainFamily, readingsOf, type Reading } from "./families";
import { isSameRelease, releaseOf, unplacedDoubt } from "./placing";
import type { Published } from "./published";
import { isPreRelease, possibleVersions, shapeOf } from "./spelling";

/** For an ebuild that does not compute the name: the names that are like the one of its own release. */
export function releasesByExample(published: Published): UpstreamRelease[] {
  const { names, packaging, projectNames } = published;
  const current = packaging.version;
  const base = releaseOf(current);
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

  const unplaced = example ? undefined : unplacedDoubt(current, versions);
  const placeDoubt = (name: string) => (base !== current && published.isLatestWork?.(name) ? undefined : unplaced);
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
  const same = readings.filter(({ name, prefix }) =>
    possibleVersions(name.slice(prefix.length), base).some((version) => isSameRelease(version, base)),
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
