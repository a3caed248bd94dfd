import { compareVersions, isLive, parseVersion, type Version } from "../../pms/version";
import type { ReleaseQuery, UpstreamRelease } from "../upstream";
import { byAnalogy } from "./analogy";
import { isLeap, orderDoubts } from "./doubts";
import { familyOf, isMainFamily, majorOf, readingsOf } from "./families";
import { packagersPartOf } from "./packagers-part";
import type { Published } from "./published";
import { isPreRelease, possibleVersions, shapeOf } from "./spelling";

/** A way to read names of one shape is given up after this many misses, so that thousands of nightlies cost little. */
const MAX_MISSES = 8;

interface Guess {
  readonly name: string;
  /** The likeliest first. `way` is the same for the same reading of a name of the same shape. */
  readonly options: readonly { readonly version: Version; readonly way: string }[];
}

/** A name's PV is the one under which the ebuild asks for that name. `example` is what it asks for now. */
export function releasesByEvaluation(
  published: Published,
  example: string,
  prefix: string,
  query: ReleaseQuery,
): UpstreamRelease[] {
  const current = published.packaging.version;
  const analogy = byAnalogy(example.slice(prefix.length), current);
  const { patchLevel, doubt } = packagersPartOf(published, example, prefix);
  const guesses = published.names
    .filter((name) => name.startsWith(prefix))
    .map((name): Guess => {
      const text = name.slice(prefix.length);
      const alike = analogy(text);
      const patched = patchLevel && alike?.suffixes.length === 0 ? parseVersion(alike.base + patchLevel) : undefined;
      const versions = name === example ? [current] : [patched, alike, ...possibleVersions(text, current)];
      const options = versions.flatMap((version, index) =>
        version && !isLive(version) ? { version, way: `${index} ${shapeOf(name)}` } : [],
      );
      return { name, options };
    });
  const doubtOf = orderDoubts(
    current,
    guesses.flatMap(({ options }) => options[0]?.version ?? []),
  );
  const confirmed = confirm(published, guesses, prefix, doubtOf, query);
  const respelt = respeltReleases(published, example, prefix, confirmed, query);
  const releases = [...confirmed, ...respelt.filter(({ version }) => !doubtOf(version))];
  const plausible = releases.filter((release) => !release.doubt);
  if (!doubt || plausible.length === 0) return releases;
  // Only the highest release in doubt is shown, and a stray tag must not hide these.
  return plausible.map((release) => (release.upstreamVersion === example ? release : { ...release, doubt }));
}

/** Evaluates from the newest down, until it has enough. */
function confirm(
  { packaging, namesIn }: Published,
  guesses: readonly Guess[],
  prefix: string,
  doubtOf: (version: Version) => string | undefined,
  { accepts, limit }: ReleaseQuery,
): UpstreamRelease[] {
  const misses = new Map<string, number>();
  const isNamed = (name: string, { version, way }: Guess["options"][number]): boolean => {
    const missed = misses.get(way) ?? 0;
    if (missed >= MAX_MISSES) return false;
    const isHit = namesIn(packaging.at(version.base)).includes(name);
    misses.set(way, isHit ? -Infinity : missed + 1);
    return isHit;
  };
  const queue = guesses
    .flatMap((guess) => guess.options.map((option) => ({ guess, option })))
    .filter(({ option }) => accepts(option.version))
    .sort((left, right) => compareVersions(right.option.version, left.option.version));

  const releases: UpstreamRelease[] = [];
  const counts = { final: 0, preRelease: 0, doubtful: 0 };
  const verdicts = new Map<Guess, Guess["options"][number] | undefined>();
  for (const { guess, option } of queue) {
    const { name, options } = guess;
    const { version } = option;
    const release = {
      version,
      upstreamVersion: name,
      isPreRelease: isPreRelease(name.slice(prefix.length), version),
      doubt: doubtOf(version),
    };
    const kind = release.isPreRelease ? "preRelease" : release.doubt ? "doubtful" : "final";
    if (counts[kind] >= limit) continue;
    if (!verdicts.has(guess)) verdicts.set(guess, options.find(isNamed.bind(undefined, name)));
    if (verdicts.get(guess) !== option) continue;
    releases.push(release);
    if (++counts[kind] === limit && kind === "final") break;
  }
  return releases;
}

/** Upstream may have dropped its `v`, or begun to put its name in front. SRC_URI would then need an edit. */
function respeltReleases(
  { names, packaging, projectNames }: Published,
  example: string,
  prefix: string,
  confirmed: readonly UpstreamRelease[],
  { accepts }: ReleaseQuery,
): UpstreamRelease[] {
  const finals = confirmed.filter((release) => !release.isPreRelease && !release.doubt);
  const newest = finals[0]?.version ?? packaging.version;
  const family = familyOf(prefix);
  const usualTail = readingsOf(example).find((reading) => reading.prefix === prefix)?.tail;
  const readings = names.flatMap(readingsOf).filter(({ tail }) => isAlike(tail, usualTail));
  // The tags of another component run beside these. A new spelling takes over where these end.
  const takesOver = (other: string): boolean => {
    if (![family, other].every((each) => isMainFamily(each, projectNames))) return false;
    const [first] = readings.flatMap((each) => (each.family === other ? each.version : [])).sort(compareVersions);
    return !!first && compareVersions(first, newest) >= 0 && majorOf(first) <= majorOf(newest) + 1;
  };
  const families = [...new Set(readings.map((reading) => reading.family))].filter(
    (other) => other === family || takesOver(other),
  );
  const isConfirmed = (name: string, version: Version) =>
    confirmed.some((release) => release.upstreamVersion === name || compareVersions(release.version, version) === 0);
  return readings
    .filter(({ version, ...reading }) => families.includes(reading.family) && compareVersions(version, newest) > 0)
    .filter(({ name, version }) => name !== example && !isConfirmed(name, version))
    .filter(({ version }) => !isLive(version) && !isLeap(newest, version) && accepts(version))
    .map(({ name, version }) => ({
      version,
      upstreamVersion: name,
      isPreRelease: isPreRelease(name, version),
      doubt: `Upstream calls it ${name}, which SRC_URI does not name as it is written.`,
    }));
}

/** An archive may change its compression, and a tag may lose its ending. */
function isAlike(tail: string, usualTail = ""): boolean {
  const plain = (text: string) => shapeOf(text.replace(/\.(?:tar\.(?:gz|bz2|xz|zst|lz)|tgz|zip)$/, ".tar"));
  return tail === "" || plain(tail) === plain(usualTail);
}
