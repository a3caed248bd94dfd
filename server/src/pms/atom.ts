import type { Span } from "../base/source-file";
import { LATEST_EAPI, lifetimeOf, type Eapi, type EapiFeature } from "./eapi";
import {
  isCategoryName,
  isPackageName,
  isRepositoryName,
  isSlotName,
  isUseFlagName,
  splitNameAndVersion,
} from "./names";
import type { Version } from "./version";

const OPERATORS = ["<", "<=", "=", "~", ">=", ">"] as const;
export type VersionOperator = (typeof OPERATORS)[number];

/** The span covers all of `!flag(+)?`. */
export interface UseDependency extends Span {
  readonly flag: string;
  readonly flagSpan: Span;
  readonly prefix: "" | "-" | "!";
  /** With a suffix, the flag is also one of the depending ebuild's own. */
  readonly suffix: "" | "=" | "?";
  /** What to assume of a package that lacks the flag. */
  readonly default: "+" | "-" | undefined;
}

/** What a user may type to find packages. The category and the name may hold `*`. */
export interface AtomQuery extends Span {
  readonly text: string;
  readonly blocker: "weak" | "strong" | undefined;
  readonly operator: VersionOperator | undefined;
  readonly category: string | undefined;
  readonly name: string;
  readonly version: Version | undefined;
  /** The version is followed by `*`. */
  readonly isVersionPrefix: boolean;
  /** The text between the stars of a query such as `=*\/*-*9999*`; `version` is undefined then. */
  readonly versionFragment: string | undefined;
  readonly slot: string | undefined;
  readonly subSlot: string | undefined;
  readonly slotOperator: "=" | "*" | undefined;
  readonly repository: string | undefined;
  readonly useDependencies: readonly UseDependency[];
  readonly spans: {
    /** `category/name`. */
    readonly package: Span;
    readonly version: Span | undefined;
    /** All that follows the colon, with the sub-slot and the operator. */
    readonly slot: Span | undefined;
  };
}

/** A package dependency as an ebuild may write it. */
export interface Atom extends AtomQuery {
  readonly category: string;
}

/** The span is the faulty part. */
export interface AtomProblem extends Span {
  readonly message: string;
}

export type ParsedAtom<Parsed = Atom> =
  | { readonly atom: Parsed; readonly problem?: undefined }
  | { readonly atom?: undefined; readonly problem: AtomProblem };

/** The longest real atoms, with a USE dependency for every target, have some 2,000 characters. */
export const MAX_ATOM_LENGTH = 64 * 1024;

/** `offset` is where `text` starts in a larger text, and is added to every span. */
export function parseAtom(text: string, eapi: Eapi = LATEST_EAPI, offset = 0): ParsedAtom {
  return parse(text, { eapi, isQuery: false }, offset) as ParsedAtom;
}

/** As emerge and /etc/portage take atoms: the category is optional, and `::repository` and `*` are allowed. */
export function parseQuery(text: string): ParsedAtom<AtomQuery> {
  return parse(text, { eapi: LATEST_EAPI, isQuery: true }, 0);
}

interface Grammar {
  readonly eapi: Eapi;
  readonly isQuery: boolean;
}

interface Part extends Span {
  readonly text: string;
}

/** Thrown to leave the parser. Not an Error, whose stack trace would cost more than the parse. */
class Refusal {
  constructor(readonly problem: AtomProblem) {}
}

function refuse({ pos, end }: Span, message: string): never {
  throw new Refusal({ pos, end, message });
}

function parse(text: string, grammar: Grammar, offset: number): ParsedAtom<AtomQuery> {
  try {
    return { atom: readAtom({ text, pos: offset, end: offset + text.length }, grammar) };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { problem: thrown.problem };
    throw thrown;
  }
}

function slice(part: Part, from: number, to = part.text.length): Part {
  return { text: part.text.slice(from, to), pos: part.pos + from, end: part.pos + to };
}

/** What stands before the first `separator`, and what stands after it if there is one. */
function splitAt(part: Part, separator: string): [Part, Part | undefined] {
  const index = part.text.indexOf(separator);
  return index < 0 ? [part, undefined] : [slice(part, 0, index), slice(part, index + separator.length)];
}

function spanOf({ pos, end }: Span): Span {
  return { pos, end };
}

function need({ eapi }: Grammar, feature: EapiFeature, span: Span, what: string): void {
  if (!eapi[feature]) refuse(span, `${what} need EAPI ${lifetimeOf(feature).since} or later`);
}

function readAtom(whole: Part, grammar: Grammar): AtomQuery {
  if (whole.text === "") refuse(whole, "The atom is empty");
  if (whole.text.length > MAX_ATOM_LENGTH) refuse(whole, `The atom is longer than ${MAX_ATOM_LENGTH} characters`);
  if (/\s/.test(whole.text)) refuse(whole, "An atom cannot hold white space");

  const [prefix = "", bangs = "", operatorText = ""] = /^(!*)([<>=~]*)/.exec(whole.text) ?? [];
  const bangsPart = slice(whole, 0, bangs.length);
  if (bangs.length > 2) refuse(bangsPart, "A blocker starts with ! or !!, not more");
  if (bangs === "!!") need(grammar, "strongBlockers", bangsPart, "Strong blockers (!!)");
  const operator = OPERATORS.find((candidate) => candidate === operatorText);
  if (operatorText && !operator) {
    refuse(
      slice(whole, bangs.length, prefix.length),
      `'${operatorText}' is not a version operator; use one of ${OPERATORS.join(" ")}`,
    );
  }
  if (whole.text[prefix.length] === "!") refuse(whole, "The blocker's ! goes before the version operator");

  const [beforeUse, usePart] = splitAt(slice(whole, prefix.length), "[");
  const [beforeRepository, repository] = splitAt(beforeUse, "::");
  const [packagePart, slotPart] = splitAt(beforeRepository, ":");
  const target = readPackage(packagePart, operator, whole, grammar);
  const slot = readSlot(slotPart, grammar);
  if (repository) {
    const span = { pos: repository.pos - 2, end: repository.end };
    if (!grammar.isQuery) refuse(span, "An ebuild cannot ask for a package from one ::repository");
    if (!isRepositoryName(repository.text)) refuse(span, `'${repository.text}' is not a valid repository name`);
  }
  return {
    text: whole.text,
    pos: whole.pos,
    end: whole.end,
    blocker: bangs === "" ? undefined : bangs === "!" ? "weak" : "strong",
    operator,
    category: target.category,
    name: target.name,
    version: target.version,
    isVersionPrefix: target.isVersionPrefix,
    versionFragment: target.versionFragment,
    slot: slot.slot,
    subSlot: slot.subSlot,
    slotOperator: slot.slotOperator,
    repository: repository?.text,
    useDependencies: usePart ? readUseDependencies(usePart, grammar) : [],
    spans: { package: target.packageSpan, version: target.versionSpan, slot: slotPart && spanOf(slotPart) },
  };
}

function readPackage(part: Part, operator: VersionOperator | undefined, whole: Part, grammar: Grammar) {
  const [first, second] = splitAt(part, "/");
  const category = second && first;
  const rest = second ?? first;
  const withoutGlobs = (text: string) => (grammar.isQuery ? text.replaceAll("*", "x") : text);
  if (rest.text === "") refuse(whole, "The package name is missing");
  if (category ? category.text === "" : !grammar.isQuery) {
    refuse(whole, "The category is missing: write category/package");
  }
  if (category && !isCategoryName(withoutGlobs(category.text))) {
    refuse(category, `'${category.text}' is not a valid category name`);
  }
  if (rest.text.includes("/")) refuse(part, "An atom has one slash, between the category and the package");

  const fragment = grammar.isQuery && operator === "=" ? /-\*([\w.]+)\*$/.exec(rest.text) : null;
  const hasStar = !fragment && rest.text.endsWith("*");
  const versioned = fragment ? undefined : splitNameAndVersion(hasStar ? rest.text.slice(0, -1) : rest.text);
  if (versioned && !operator) refuse(whole, "A version needs an operator before the atom, such as >= or =");
  if (!versioned && !fragment) refuseUnversioned(rest, operator, whole);
  if (versioned && hasStar && operator !== "=") refuse(whole, "A * after the version works only with the = operator");

  const name = slice(rest, 0, fragment?.index ?? versioned?.name.length);
  if (name.text === "") refuse(whole, "The package name is missing");
  if (!isPackageName(withoutGlobs(name.text))) {
    const cause = splitNameAndVersion(name.text) ? ": it ends in what reads as a version" : "";
    refuse(name, `'${name.text}' is not a valid package name${cause}`);
  }
  return {
    category: category?.text,
    name: name.text,
    version: versioned?.version,
    isVersionPrefix: hasStar && versioned !== undefined,
    versionFragment: fragment?.[1],
    packageSpan: { pos: part.pos, end: name.end },
    versionSpan: name.end < rest.end ? { pos: name.end + 1, end: rest.end } : undefined,
  };
}

function refuseUnversioned(rest: Part, operator: VersionOperator | undefined, whole: Part): void {
  if (!operator) return;
  // Names such as font-100dpi hold a hyphen and a digit too, so only a dot or a suffix shows a version was meant.
  const hyphen = rest.text.search(/-v?\d+[a-z]*[._]/);
  if (hyphen < 0) refuse(whole, `The operator ${operator} needs a version after the package name`);
  const version = slice(rest, hyphen + 1);
  if (version.text.endsWith(".*")) refuse(version, "The * follows the version directly, without a dot");
  refuse(version, `'${version.text}' is not a valid version; the form is 1.2.3b_rc4-r5`);
}

function readSlot(part: Part | undefined, grammar: Grammar): Pick<Atom, "slot" | "subSlot" | "slotOperator"> {
  if (!part) return { slot: undefined, subSlot: undefined, slotOperator: undefined };
  const span = { pos: part.pos - 1, end: part.end };
  need(grammar, "slotDependencies", span, "Slot dependencies");
  if (part.text === "") refuse(span, "A slot or a slot operator must follow the colon");
  const slotOperator = part.text === "*" ? "*" : part.text.endsWith("=") ? "=" : undefined;
  if (slotOperator) need(grammar, "slotOperators", span, "Slot operators");
  if (part.text === slotOperator) return { slot: undefined, subSlot: undefined, slotOperator };
  if (part.text.includes("*")) refuse(span, "The slot operator * stands alone, as in :*");

  const [slot, subSlot] = splitAt(slotOperator ? slice(part, 0, part.text.length - 1) : part, "/");
  if (!isSlotName(slot.text)) refuse(span, `'${slot.text}' is not a valid slot name`);
  if (subSlot) need(grammar, "subSlots", span, "Sub-slots");
  if (subSlot && !isSlotName(subSlot.text)) refuse(span, `'${subSlot.text}' is not a valid sub-slot name`);
  return { slot: slot.text, subSlot: subSlot?.text, slotOperator };
}

function readUseDependencies(afterBracket: Part, grammar: Grammar): UseDependency[] {
  const span = { pos: afterBracket.pos - 1, end: afterBracket.end };
  need(grammar, "useDependencies", span, "USE dependencies");
  const [list, trailing] = splitAt(afterBracket, "]");
  if (!trailing) refuse(span, "The [ of the USE dependencies is never closed");
  if (trailing.text.startsWith("[")) refuse(trailing, "Put all USE dependencies in one [ ], with commas between");
  if (trailing.text.startsWith(":")) refuse(trailing, "The slot goes before the USE dependencies");
  if (trailing.text) refuse(trailing, "Nothing may follow the ] of the USE dependencies");
  if (list.text === "") refuse(span, "The [ ] holds no USE dependency");

  let start = 0;
  return list.text.split(",").map((text) => {
    if (text === "") refuse(span, "A comma in the USE dependencies has no flag beside it");
    const item = slice(list, start, start + text.length);
    start += text.length + 1;
    return readUseDependency(item, grammar);
  });
}

function readUseDependency(item: Part, grammar: Grammar): UseDependency {
  const match = /^([!-]?)([^(=?]*)(?:\(([+-])\))?([=?]?)$/.exec(item.text);
  if (!match) {
    refuse(item, `'${item.text}' is not a USE dependency; after the flag comes (+) or (-), then ? or =, if any`);
  }
  const [, prefix = "", flag = "", assumed, suffix = ""] = match;
  if (!isUseFlagName(flag)) refuse(item, `'${flag}' is not a valid USE flag name`);
  if (prefix === "!" && !suffix) refuse(item, `Write -${flag} for a flag that must be off; ! needs a final ? or =`);
  if (prefix === "-" && suffix) refuse(item, `Write !${flag}${suffix}; a - cannot go with a final ${suffix}`);
  if (assumed) need(grammar, "useDependencyDefaults", item, "USE dependency defaults");
  return {
    pos: item.pos,
    end: item.end,
    flag,
    flagSpan: { pos: item.pos + prefix.length, end: item.pos + prefix.length + flag.length },
    prefix: prefix as UseDependency["prefix"],
    suffix: suffix as UseDependency["suffix"],
    default: assumed as UseDependency["default"],
  };
}
