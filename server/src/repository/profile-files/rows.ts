import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import type { SourceFile, Span } from "../../base/source-file";
import type { Catalog } from "../catalog";
import { parseMakeConf } from "../make-conf";
import type { ProfileFile, ProfileFormat } from "./kinds";

export type Role =
  | "atom"
  | "flag"
  | "keyword"
  | "arch"
  | "license"
  | "category"
  | "profile"
  | "status"
  | "eapi"
  | "command"
  | "slot"
  | "variable"
  | "group"
  | "key"
  | "setting"
  | "other";

/** Its span and text leave out the mark. */
export interface Word extends Span {
  readonly text: string;
  readonly role: Role;
  /** The `-` that takes an entry back, or the `*` of the system set. */
  readonly mark: string;
  /** Of a flag that is written without its prefix: the USE_EXPAND variable. */
  readonly group?: string | undefined;
}

/** A line without its comment, or one assignment. It has at least one word. */
export interface Row extends Span {
  readonly words: readonly [Word, ...Word[]];
}

/** The last role goes for all further words. */
const COLUMNS: Record<Exclude<ProfileFormat, "variables">, readonly Role[]> = {
  masks: ["atom", "other"],
  packages: ["atom", "other"],
  provided: ["atom", "other"],
  "package-flags": ["atom", "flag"],
  "package-keywords": ["atom", "keyword"],
  "package-licenses": ["atom", "license"],
  "package-words": ["atom", "other"],
  flags: ["flag"],
  descriptions: ["flag", "other"],
  parent: ["profile", "other"],
  deprecated: ["profile", "other"],
  eapi: ["eapi", "other"],
  profiles: ["arch", "profile", "status", "other"],
  "arch-statuses": ["arch", "status", "other"],
  arches: ["arch", "other"],
  categories: ["category", "other"],
  "license-groups": ["other", "license"],
  updates: ["command", "atom", "atom", "other"],
  layout: ["key", "setting"],
};
const SLOTMOVE_COLUMNS: readonly Role[] = ["command", "atom", "slot", "slot", "other"];

export const VARIABLE_ROLES: ReadonlyMap<string, Role> = new Map([
  ["USE", "flag"],
  ["ARCH", "arch"],
  ["USE_EXPAND_VALUES_ARCH", "arch"],
  ["ACCEPT_KEYWORDS", "keyword"],
  ["ACCEPT_LICENSE", "license"],
  ["USE_EXPAND", "group"],
  ["USE_EXPAND_HIDDEN", "group"],
  ["USE_EXPAND_IMPLICIT", "group"],
  ["USE_EXPAND_UNPREFIXED", "group"],
]);
export const VALUES_PREFIX = "USE_EXPAND_VALUES_";

/** The USE_EXPAND variables that have a file in profiles/desc. */
export const describedGroupsOf = memoize(
  (catalog: Catalog): ReadonlySet<string> =>
    new Set([...catalog.expandFlags().values()].flatMap(({ group }) => group ?? [])),
);

/** `catalog` tells which variables hold flags. */
export function rowsOf(
  file: Pick<ProfileFile, "name" | "format">,
  source: Pick<SourceFile, "path" | "text">,
  catalog?: Catalog,
): Row[] {
  const { format } = file;
  if (format === "variables") return assignmentsIn(source.text, catalog);
  const described = file.name === "desc" ? baseName(source.path).slice(0, -".desc".length).toUpperCase() : undefined;
  // What follows the first line of `deprecated` is advice for people.
  const text = format === "deprecated" ? source.text.replace(/\n[^]*/, "") : source.text;
  return [...text.matchAll(/[^\n]+/g)].flatMap(({ 0: line, index }) => {
    const code = line.replace(/(^|\s)#.*/, "");
    const parts = partsOf(code, index, format === "layout" ? /[^\s="']+/g : /\S+/g);
    const columns = format === "updates" && parts[0]?.text === "slotmove" ? SLOTMOVE_COLUMNS : COLUMNS[format];
    let group = described;
    const words = parts.map((part, column) => {
      const role = columns[column] ?? columns.at(-1) ?? "other";
      if (format !== "package-flags" || role !== "flag" || !part.text.endsWith(":")) {
        return wordOf(part, role, group, format === "packages" ? /^-?\*?/ : /^-?/);
      }
      group = part.text.slice(0, -1);
      return wordOf({ pos: part.pos, text: group }, "group", undefined, /^/);
    });
    return rowOf(words);
  });
}

interface Part {
  readonly text: string;
  readonly pos: number;
}

function partsOf(text: string, offset: number, pattern: RegExp): Part[] {
  return Array.from(text.matchAll(pattern), (match) => ({ text: match[0], pos: offset + match.index }));
}

function wordOf({ text, pos }: Part, role: Role, group: string | undefined, marks = /^-?/): Word {
  const takesMark = ["atom", "flag", "keyword", "license", "group"].includes(role);
  const mark = (takesMark && marks.exec(text)?.[0]) || "";
  return { text: text.slice(mark.length), pos: pos + mark.length, end: pos + text.length, role, mark, group };
}

function rowOf([first, ...rest]: readonly Word[]): Row[] {
  return first
    ? [{ pos: first.pos - first.mark.length, end: (rest.at(-1) ?? first).end, words: [first, ...rest] }]
    : [];
}

function assignmentsIn(text: string, catalog: Catalog | undefined): Row[] {
  return parseMakeConf(text).flatMap((statement) => {
    if (statement.kind !== "assignment") return [];
    const { name, written, offset } = statement;
    const equals = text.indexOf("=", offset);
    const start = text.indexOf(written, equals + 1);
    const base = name.startsWith(VALUES_PREFIX) ? name.slice(VALUES_PREFIX.length) : name;
    const group = catalog && describedGroupsOf(catalog).has(base) ? base : undefined;
    const role = VARIABLE_ROLES.get(name) ?? (group ? "flag" : "other");
    const values = partsOf(written, start, /[^\s"'\\]+/g).map((part) =>
      wordOf(part, part.text.includes("$") ? "other" : role, group),
    );
    const variable = wordOf({ text: name, pos: text.lastIndexOf(name, equals) }, "variable", undefined);
    return { pos: offset, end: start + written.length, words: [variable, ...values] };
  });
}

/** In full, such as `video_cards_intel`. */
export function flagOf({ text, group }: Word): string {
  return group === undefined ? text : `${group.toLowerCase()}_${text}`;
}
