import { parseVersion, type Version } from "../../../pms/version";

/** As `version-to-list` gives it: 1.0beta2 is (1 0 -2 2). */
export type VersionList = readonly number[];

/** For each negative item, its word in a file's name, its suffix in a PV, and what Emacs reads as it. */
const MARKS = [
  // PMS has nothing below _alpha, but a second suffix lowers it.
  {
    item: -4,
    word: "snapshot",
    suffix: "_alpha_pre",
    spelling: /^(?:[-_+]|[-._+ ]?(?:snapshot|cvs|git|bzr|svn|hg|darcs|unknown))$/,
  },
  { item: -3, word: "alpha", suffix: "_alpha", spelling: /^[-._+ ]?alpha$/ },
  { item: -2, word: "beta", suffix: "_beta", spelling: /^[-._+ ]?beta$/ },
  { item: -1, word: "pre", suffix: "_pre", spelling: /^[-._+ ]?(?:pre|rc)$/ },
] as const;

const markOf = (item: number | undefined) => MARKS.find((mark) => mark.item === item);

/** Whether Emacs can make a file's name of it. */
export function isVersionList(items: readonly unknown[]): items is VersionList {
  const isNumber = (item: unknown) => Number.isSafeInteger(item) && Number(item) >= 0;
  const isMark = (item: unknown) => MARKS.some((mark) => mark.item === item);
  return items.length > 0 && items.every((item, at) => isNumber(item) || (isMark(item) && isNumber(items[at - 1])));
}

/** Emacs's `version-to-list`. Undefined where that signals an error. */
export function versionListOf(text: string): VersionList | undefined {
  const parts =
    text
      .toLowerCase()
      .replace(/^\./, "0.")
      .match(/\d+|\D+/g) ?? [];
  const items = parts.flatMap((part, at) => {
    if (/^\d/.test(part)) return Number(part);
    if (part === ".") return [];
    const letter = at > 0 && at === parts.length - 1 ? /^[-._+ ]?([a-z])$/.exec(part)?.[1] : undefined;
    return MARKS.find(({ spelling }) => spelling.test(part))?.item ?? parseInt(letter ?? "", 36) - 9;
  });
  return isVersionList(items) ? items : undefined;
}

/** Emacs's `package-version-join`, which names an archive's files. */
export function joinVersion(list: VersionList): string {
  const isAfterNumber = (at: number) => at > 0 && !markOf(list[at - 1]);
  return list.map((item, at) => markOf(item)?.word ?? `${isAfterNumber(at) ? "." : ""}${item}`).join("");
}

/** Negative where `version-list-<` holds. Zeros at the end do not count. */
export function compareVersionLists(left: VersionList, right: VersionList): number {
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    const order = (left[at] ?? 0) - (right[at] ?? 0);
    if (order) return Math.sign(order);
  }
  return 0;
}

export function isPreRelease(list: VersionList): boolean {
  return list.some((item) => item < 0);
}

export function withoutFinalZeros(list: VersionList): VersionList {
  return list.slice(0, list.findLastIndex((item) => item !== 0) + 1);
}

/**
 * The PV that sorts among `neighbours`, the package's other PVs, as the version does in Emacs. Undefined for the few
 * that no PV can hold, such as 1.0alpha0pre1.
 */
export function pvOf(list: VersionList, neighbours: readonly Version[] = []): Version | undefined {
  const firstMark = list.findIndex((item) => item < 0);
  const numbers = firstMark < 0 ? list : list.slice(0, firstMark);
  const marked = list.slice(numbers.length);
  const isOrderLost = marked.some((item, at) => item < 0 && marked[at - 1] === 0);
  if (isOrderLost) return undefined;
  // What follows a suffix's own number is a patch level, where a zero at the end would count.
  const rest = marked.slice(
    0,
    Math.max(withoutFinalZeros(marked).length, marked.findLastIndex((item) => item < 0) + 2),
  );
  const suffixes = rest.map((item, at) => markOf(item)?.suffix ?? `${markOf(rest[at - 1]) ? "" : "_p"}${item}`);
  return parseVersion(speltNumbers(numbers, rest.length === 0, neighbours).join(".") + suffixes.join(""));
}

/** To Emacs, 1.5, 1.05 and 1.5.0 are one version, and 1.5.0pre1 comes before it. PMS needs them spelt alike for that. */
function speltNumbers(numbers: VersionList, isFinal: boolean, neighbours: readonly Version[]): readonly unknown[] {
  const alike = neighbours
    .filter((other) => other.letter === "" && compareVersionLists(other.numbers.map(Number), numbers) === 0)
    .sort((left, right) => right.numbers.length - left.numbers.length);
  const release = alike.find(({ suffixes }) => suffixes.every(({ kind }) => kind === "p"));
  const [longest] = alike;
  if (!isFinal) return release && release.numbers.length < numbers.length ? release.numbers : numbers;
  return longest && (release || longest.numbers.length > numbers.length) ? longest.numbers : numbers;
}

/** The version that `pvOf` would give this PV to. */
export function versionListOfPv({ base }: Version): VersionList | undefined {
  return versionListOf(
    base
      .replaceAll("_alpha_pre", "_snapshot")
      .replace(/(?<=[a-z])(?=_)/g, "0")
      .replace(/_p(?!re)/g, "."),
  );
}
