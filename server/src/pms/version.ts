const SUFFIX_ORDER = ["alpha", "beta", "pre", "rc", undefined, "p"] as const;

interface VersionSuffix {
  readonly kind: NonNullable<(typeof SUFFIX_ORDER)[number]>;
  readonly number: string;
}

/** Numbers stay text, since the specification sets no limit on their length. */
export interface Version {
  /** As written, with the revision. */
  readonly text: string;
  /** As written, without the revision: PV. */
  readonly base: string;
  readonly numbers: readonly string[];
  readonly letter: string;
  readonly suffixes: readonly VersionSuffix[];
  /** The digits after `-r`; empty when there are none. */
  readonly revision: string;
}

/** Longer text is not a version. Real ones stay under 50 characters, and no file name holds more than 255. */
export const MAX_VERSION_LENGTH = 1024;

const VERSION = /^((\d+(?:\.\d+)*)([a-z]?)((?:_(?:alpha|beta|pre|rc|p)\d*)*))(?:-r(\d+))?$/;

export function parseVersion(text: string): Version | undefined {
  const match = text.length <= MAX_VERSION_LENGTH && VERSION.exec(text);
  if (!match) return undefined;
  const [, base = "", numbers = "", letter = "", suffixText = "", revision = ""] = match;
  const suffixes = suffixText
    .split("_")
    .slice(1)
    .map((suffix) => {
      const kind = suffix.replace(/\d+$/, "") as VersionSuffix["kind"];
      return { kind, number: suffix.slice(kind.length) };
    });
  return { text, base, numbers: numbers.split("."), letter, suffixes, revision };
}

/**
 * Whether it is the version of an ebuild that builds from version control: one of its numbers ends in 9999, as in
 * `9999`, `1.9999.0` and `2_pre9999`. This is a convention, of which the specification says nothing.
 */
export function isLive({ base }: Pick<Version, "base">): boolean {
  return /9999(?!\d)/.test(base);
}

/** Negative when `left` is older, zero when they are the same version, however spelt. */
export function compareVersions(left: Version, right: Version): number {
  return (
    compareNumbers(left.numbers, right.numbers) ||
    compareText(left.letter, right.letter) ||
    compareSuffixes(left.suffixes, right.suffixes) ||
    compareIntegers(left.revision, right.revision)
  );
}

function compareNumbers(left: readonly string[], right: readonly string[]): number {
  for (const [index, ours] of left.entries()) {
    const theirs = right[index];
    if (theirs === undefined) break;
    // After the first number, a leading zero makes both decimal fractions: 1.01 < 1.1, and 1.010 = 1.01.
    const areFractions = index > 0 && (ours.startsWith("0") || theirs.startsWith("0"));
    const width = Math.max(ours.length, theirs.length);
    const order = areFractions
      ? compareText(ours.padEnd(width, "0"), theirs.padEnd(width, "0"))
      : compareIntegers(ours, theirs);
    if (order) return order;
  }
  return Math.sign(left.length - right.length);
}

function compareSuffixes(left: readonly VersionSuffix[], right: readonly VersionSuffix[]): number {
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [ours, theirs] = [left[index], right[index]];
    const order =
      Math.sign(SUFFIX_ORDER.indexOf(ours?.kind) - SUFFIX_ORDER.indexOf(theirs?.kind)) ||
      compareIntegers(ours?.number ?? "", theirs?.number ?? "");
    if (order) return order;
  }
  return 0;
}

function compareIntegers(left: string, right: string): number {
  const width = Math.max(left.length, right.length);
  return compareText(left.padStart(width, "0"), right.padStart(width, "0"));
}

function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
