import type { AtomQuery } from "./atom";
import type { PackageIdentity } from "./identity";
import { compareVersions, type Version } from "./version";

/** What is left undefined is not compared. */
export interface Candidate extends PackageIdentity {
  /** The value of SLOT, with its sub-slot. */
  readonly slot?: string | undefined;
  readonly repository?: string | undefined;
}

/** Blockers and USE dependencies play no part. */
export function matchesAtom(atom: AtomQuery, candidate: Candidate): boolean {
  return (
    matchesPackage(atom, candidate) &&
    matchesVersion(atom, candidate.version) &&
    (candidate.slot === undefined || matchesSlot(atom, candidate.slot)) &&
    (atom.repository === undefined || candidate.repository === undefined || atom.repository === candidate.repository)
  );
}

export function matchesPackage(atom: AtomQuery, { category, name }: Omit<PackageIdentity, "version">): boolean {
  return matchesGlob(atom.name, name) && matchesGlob(atom.category ?? "*", category);
}

export function matchesVersion(atom: AtomQuery, version: Version): boolean {
  if (atom.versionFragment !== undefined) return version.text.includes(atom.versionFragment);
  if (!atom.version || !atom.operator) return true;
  if (atom.isVersionPrefix) return startsWithComponents(version, atom.version);
  // By spelling, as Portage does: for it ~1.0 does not take 1.00, although the specification calls them equal.
  if (atom.operator === "~") return version.base === atom.version.base;
  const order = compareVersions(version, atom.version);
  return atom.operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}

function matchesSlot(atom: AtomQuery, value: string): boolean {
  const [slot, subSlot = slot] = value.split("/");
  return (atom.slot ?? slot) === slot && (atom.subSlot ?? subSlot) === subSlot;
}

// 1.2* takes 1.2.3, 1.2b and 1.2_rc1, but not 1.20: the prefix must end where a component does.
function startsWithComponents(version: Version, prefix: Version): boolean {
  const componentsOf = ({ text }: Version) => text.replace(/^0+(?=\d)/, "").match(/[._-]?(?:\d+|[a-z]+)/g) ?? [];
  const components = componentsOf(version);
  return componentsOf(prefix).every((component, index) => component === components[index]);
}

// Taking each piece at its first place is enough when * is the only wildcard, and it cannot backtrack.
function matchesGlob(pattern: string, text: string): boolean {
  if (!pattern.includes("*")) return pattern === text;
  const [head = "", ...pieces] = pattern.split("*");
  const tail = pieces.pop() ?? "";
  let matchedUpTo = head.length;
  for (const piece of pieces) {
    const index = text.indexOf(piece, matchedUpTo);
    if (index < 0) return false;
    matchedUpTo = index + piece.length;
  }
  return text.startsWith(head) && text.endsWith(tail) && matchedUpTo <= text.length - tail.length;
}
