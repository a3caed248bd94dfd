import { UserError } from "../base/errors";
import { memoize } from "../base/lazy";
import type { SourceFile, Span } from "../base/source-file";

const KINDS = ["AUX", "DIST", "EBUILD", "MISC"] as const;
export type ManifestKind = (typeof KINDS)[number];

export interface Digest {
  readonly size: number;
  /** Lower-case hexadecimal, by upper-case hash name. */
  readonly hashes: Readonly<Record<string, string>>;
}

export interface ManifestEntry extends Digest {
  readonly kind: ManifestKind;
  /** For AUX, relative to `files/`. */
  readonly name: string;
}

/** The span is the line. */
export interface ManifestLine extends ManifestEntry, Span {
  readonly nameSpan: Span;
}

export interface Manifest {
  readonly entries: readonly ManifestLine[];
  /** The lines that are not entries. */
  readonly problems: readonly (Span & { readonly message: string })[];
}

/** An OpenPGP signature around the entries is passed over. */
export function parseManifest(text: string): Manifest {
  const entries: ManifestLine[] = [];
  const problems: (Span & { message: string })[] = [];
  let isInArmor = false;
  for (const { 0: line, index: pos } of text.matchAll(/[^\n]+/g)) {
    const end = pos + line.length;
    if (line.startsWith("-----")) isInArmor = line.startsWith("-----BEGIN PGP SIGNATURE");
    if (isInArmor || /^(-----(BEGIN|END) PGP|Hash: |\s*$)/.test(line)) continue;
    const entry = parseEntry(line.trim().split(/\s+/));
    if (typeof entry === "string") {
      problems.push({ pos, end, message: entry });
    } else {
      const namePos = pos + line.indexOf(entry.name, line.indexOf(entry.kind) + entry.kind.length);
      const { kind, name, size, hashes } = entry;
      entries.push({ kind, name, size, hashes, pos, end, nameSpan: { pos: namePos, end: namePos + name.length } });
    }
  }
  return { entries, problems };
}

export const manifestIn = memoize(({ text }: SourceFile): Manifest => parseManifest(text));

function parseEntry([written, name, size = "", ...pairs]: readonly string[]): ManifestEntry | string {
  const kind = KINDS.find((known) => known === written);
  if (!kind) return `A Manifest line starts with one of ${KINDS.join(", ")}.`;
  if (!name || !/^\d{1,15}$/.test(size)) return `${kind} must be followed by a file name and its size in bytes.`;
  if (pairs.length % 2 !== 0) return "After the size come pairs of a hash's name and its value.";
  const hashes: Record<string, string> = {};
  for (let index = 0; index < pairs.length; index += 2) {
    const [hash = "", value = ""] = pairs.slice(index, index + 2);
    if (!/^[\da-f]+$/i.test(value)) return `The value of ${hash} is not hexadecimal.`;
    hashes[hash.toUpperCase()] = value.toLowerCase();
  }
  return { kind, name, size: Number(size), hashes };
}

/** In Portage's order. Of entries with one kind and name, the last is kept. */
export function formatManifest(entries: readonly ManifestEntry[]): string {
  const byKey = new Map(entries.map((entry) => [`${entry.kind} ${entry.name}`, entry]));
  return [...byKey]
    .sort(([left], [right]) => Buffer.compare(Buffer.from(left), Buffer.from(right)))
    .map(([key, { size, hashes }]) => {
      const pairs = Object.keys(hashes)
        .sort()
        .map((hash) => ` ${hash} ${hashes[hash]}`);
      return `${key} ${size}${pairs.join("")}\n`;
    })
    .join("");
}

/** In their size, and in every hash that both have. */
export function digestsAgree(left: Digest, right: Digest): boolean {
  const isSame = ([name, value]: [string, string]) => (right.hashes[name] ?? value) === value;
  return left.size === right.size && Object.entries(left.hashes).every(isSame);
}

/** Refuses a Manifest with a line that would be lost. */
export function soundEntriesOf(text = ""): readonly ManifestEntry[] {
  const { entries, problems } = parseManifest(text);
  const [problem] = problems;
  if (!problem) return entries;
  const line = text.slice(0, problem.pos).split("\n").length;
  throw new UserError(`Line ${line} of the Manifest is malformed. ${problem.message} Mend or remove it first.`);
}
