import { fitsName } from "../../base/limits";
import { parseVersion, type Version } from "../../pms/version";
import type { UpstreamRelease } from "../upstream";

const SUFFIX_OF_WORD = new Map(
  Object.entries({
    alpha: ["alpha", "a"],
    beta: ["beta", "b"],
    pre: ["preview", "pre", "dev", "milestone", "m"],
    rc: ["rc", "cr", "c"],
    p: ["patch", "post", "pl", "p", "update", "u", "hotfix"],
  }).flatMap(([suffix, words]) => words.map((word) => [word, suffix] as const)),
);

/** A letter is a word only before a number: `1.2b1` is a beta, and `1.2b` comes after 1.2. */
const WORDS = [...SUFFIX_OF_WORD.keys()].map((word) => (word.length > 1 ? word : `${word}(?=\\.?\\d)`)).join("|");
const VERSION = new RegExp(
  String.raw`^(?<numbers>\d+(?:(?<separator>[._-])\d+(?:\k<separator>\d+)*)?)(?<letter>[a-z](?![a-z]|\.?\d))?` +
    String.raw`(?:[._~+-]?(?<word>${WORDS})(?![a-z])(?:[._-]?(?<count>\d+))?)?`,
  "i",
);
const PRE_RELEASE_WORD =
  /\d[._~+-]?[abcm]\.?\d|\d.*?(?<![a-z])(?:alpha|beta|pre(?:view|release)?|rc|cr|dev|milestone|nightly|canary|snapshot|test)(?![a-z])/i;

export interface Spelling {
  readonly version: Version;
  /** What follows it, such as `-stable` or `.tar.gz`. */
  readonly tail: string;
}

/** The plain reading of text that starts with a version: `3_2_1` is 3.2.1, and `2.0-rc.1` is 2.0_rc1. */
export function readSpelling(text: string): Spelling | undefined {
  const match = VERSION.exec(text);
  const { numbers = "", letter = "", word, count = "" } = match?.groups ?? {};
  const suffix = word === undefined ? "" : `_${SUFFIX_OF_WORD.get(word.toLowerCase())}${count}`;
  const version = parseVersion(`${numbers.replace(/\D/g, ".")}${letter.toLowerCase()}${suffix}`);
  return match && version ? { version, tail: text.slice(match[0].length) } : undefined;
}

/** A version as an index lists it, and may flag it as a pre-release. None if there is more to it than a PV can hold. */
export function listedRelease(upstreamVersion: string, spelt = upstreamVersion, isFlagged = false): UpstreamRelease[] {
  const { version, tail } = (fitsName(upstreamVersion) && readSpelling(spelt)) || {};
  if (!version || tail !== "") return [];
  return [{ version, upstreamVersion, isPreRelease: isFlagged || hasPreReleaseSuffix(version) }];
}

export function hasPreReleaseSuffix({ suffixes }: Version): boolean {
  return suffixes.some(({ kind }) => kind !== "p");
}

/** Both must say so: every tag of a project may end in `-beta`, and a build `b9888` may be packaged as 0_pre9888. */
export function isPreRelease(text: string, version: Version): boolean {
  return hasPreReleaseSuffix(version) && PRE_RELEASE_WORD.test(text);
}

/** The PVs that a packager might give to text that starts with a version, the likeliest first. */
export function possibleVersions(text: string, like: Version): Version[] {
  const plain = readSpelling(text);
  if (!plain) return [];
  const { base, numbers } = plain.version;
  const more = plain.tail.match(/\d+/g) ?? [];
  const suffix = base.slice(numbers.join(".").length);
  const padded = like.numbers.map((_, index) => numbers[index] ?? "0");
  const kinds = new Set([like.suffixes.at(-1)?.kind ?? "p", "p"]);
  const spellings = [
    base,
    ...(more.length > 0 ? [...kinds].map((kind) => `${base}_${kind}${more[0]}`) : []),
    ...(more.length > 0 && suffix === "" ? [[...numbers, ...more].join(".")] : []),
    ...(padded.length > numbers.length ? [padded.join(".") + suffix] : []),
    ...(like.numbers.length === 1 ? [numbers.join("") + suffix] : []),
    ...(/^[ab]$/.test(suffix) ? [`${numbers.join(".")}_${SUFFIX_OF_WORD.get(suffix)}`] : []),
    ...(numbers.length > 1 && suffix === "" ? [`${numbers.slice(0, -1).join(".")}_p${numbers.at(-1)}`] : []),
  ];
  return [...new Set(spellings)].flatMap((spelling) => parseVersion(spelling) ?? []);
}

/** The text with its numbers blanked. */
export function shapeOf(text: string): string {
  return text.replace(/\d+/g, "#");
}
