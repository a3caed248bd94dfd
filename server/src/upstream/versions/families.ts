import type { Version } from "../../pms/version";
import { readSpelling, type Spelling } from "./spelling";

/** A tag or a file's name, read as a prefix and a version. */
export interface Reading extends Spelling {
  readonly name: string;
  readonly prefix: string;
  /** The prefix without its case, separators and `v`. Names of one family are releases of one thing. */
  readonly family: string;
}

/** What projects put before a version without meaning a component. */
const NEUTRAL_FAMILY = /^(?:|r|rel|releases?|ver|version)$/;

export function familyOf(prefix: string): string {
  return prefix
    .toLowerCase()
    .replace(/(?<![a-z])v[._-]?$/, "")
    .replace(/[^a-z\d]/g, "");
}

/** More than one where the prefix may hold digits, as in `x11-apps-1.2`. */
export function readingsOf(name: string): Reading[] {
  const readings: Reading[] = [];
  for (const { index } of name.matchAll(/\d+/g)) {
    const prefix = name.slice(0, index);
    const spelling = readSpelling(name.slice(index));
    if (spelling) readings.push({ ...spelling, name, prefix, family: familyOf(prefix) });
    // A number that stands by itself starts the version.
    if (/(?:^|[^a-z\d])v?$/i.test(prefix) || /^\d+\.\d/.test(name.slice(index))) break;
  }
  return readings;
}

/** Whether a family stands for the whole project, which goes by one of `projectNames`. */
export function isMainFamily(family: string, projectNames: readonly string[]): boolean {
  return NEUTRAL_FAMILY.test(family) || projectNames.some((name) => familyOf(name) === family);
}

export function majorOf({ numbers }: Version): number {
  return Number(numbers[0]);
}
