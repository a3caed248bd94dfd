import { getOrCompute } from "../base/lazy";
import { groupBy } from "../base/lists";
import { matchesAtom, type Candidate } from "../pms/atom-matching";
import { qualifiedNameOf } from "../pms/identity";
import type { AtomEntry } from "./catalog";
import type { Line } from "./line-files";
import { atomEntryOf } from "./profile-lists";
import { inGroup, type Mention } from "./profile-variables";

const ANY_PACKAGE = "*";

/** The entries that match a version. Those with wildcards come first, so that those which name the package win. */
export type EntryIndex<Entry> = (candidate: Candidate) => Entry[];

export function indexEntries<Entry extends AtomEntry>(entries: readonly Entry[]): EntryIndex<Entry> {
  const byPackage = groupBy(entries, ({ atom }) => {
    const name = `${atom.category ?? "*"}/${atom.name}`;
    return name.includes("*") ? ANY_PACKAGE : name;
  });
  return (candidate) =>
    [...(byPackage.get(ANY_PACKAGE) ?? []), ...(byPackage.get(qualifiedNameOf(candidate)) ?? [])]
      .filter(({ atom }) => (atom.slot === undefined || candidate.slot !== undefined) && matchesAtom(atom, candidate))
      .sort((left, right) => specificityOf(left) - specificityOf(right));
}

/** The category and the name up to its first hyphen, which can be told without knowing where a version starts. */
const STEM = /^-?[!<>=~]*([\w+.-]+\/[\w+]+)(?![\w+*])/;
const stemOf = (text: string): string => STEM.exec(text)?.[1] ?? ANY_PACKAGE;

/** The same for lines, each parsed only when a package of a like name is asked about. */
export function indexLines(lines: readonly Line[]): EntryIndex<AtomEntry> {
  const positions = groupBy(lines.keys(), (position) => stemOf(lines[position]?.text ?? ""));
  const indexes = new Map<string, EntryIndex<AtomEntry>>();
  const indexOf = (stem: string): EntryIndex<AtomEntry> => {
    const wanted = new Set([...(positions.get(ANY_PACKAGE) ?? []), ...(positions.get(stem) ?? [])]);
    const inOrder = [...wanted].sort((left, right) => left - right).flatMap((position) => lines[position] ?? []);
    return indexEntries(inOrder.flatMap((line) => atomEntryOf(line) ?? []));
  };
  return (candidate) => {
    const own = stemOf(qualifiedNameOf(candidate));
    const stem = positions.has(own) ? own : ANY_PACKAGE;
    return positions.has(stem) ? getOrCompute(indexes, stem, () => indexOf(stem))(candidate) : [];
  };
}

/** Within one file, the narrower atom has the last word, wherever it stands. */
function specificityOf({ atom }: AtomEntry): number {
  if (`${atom.category ?? "*"}${atom.name}`.includes("*")) return -1;
  if (atom.operator === "=") return atom.isVersionPrefix ? 4 : 6;
  if (atom.operator === "~") return 5;
  return atom.slot !== undefined ? 3 : atom.operator ? 2 : 1;
}

/** `VIDEO_CARDS: a -b` puts the words after it in that group. */
export function flagsOfEntry({ values, path }: AtomEntry): Mention[] {
  let group: string | undefined;
  return values.flatMap((word) => {
    if (!word.endsWith(":")) return { word: group ? inGroup(group, word) : word, path };
    group = word.slice(0, -1);
    return [];
  });
}
