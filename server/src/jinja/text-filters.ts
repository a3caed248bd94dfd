import { fail, unsupported } from "./errors";
import { formatWithPercent, roundHalfEven } from "./formatting";
import { joinWithinLimit, reserve } from "./limits";
import { calculate, integer, integerArgument, order, textArgument } from "./operators";
import { builtin, variadic, type Builtin } from "./signatures";
import { capitalize, center, replace, splitLines, strip } from "./text-methods";
import {
  defined,
  float,
  is,
  isTrue,
  iterate,
  numberOf,
  represent,
  toText,
  tuple,
  typeName,
  type Value,
} from "./values";
import { wrapLine } from "./wrapping";

const plain = (run: (text: string) => Value) => builtin({}, (value: Value) => run(toText(value)));
const asNumber = (value: Value) => numberOf(value) ?? fail(`Expected a number, not ${typeName(defined(value))}.`);
const HTML_ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};
const escape = plain((text) => text.replace(/[&<>"']/g, (character) => HTML_ESCAPES[character] ?? character));

function parseNumber(value: Value): number | undefined {
  if (typeof value !== "string") return numberOf(defined(value));
  const digits = value.trim().replace(/(?<=\d)_(?=\d)/g, "");
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : undefined;
}

function parseInBase(text: string, base: number): number | undefined {
  const digits = text.trim().replace(base === 16 ? /^0x/i : base === 8 ? /^0o/i : base === 2 ? /^0b/i : /^/, "");
  const isValid = [...digits.replace(/^[-+]/, "")].every((digit) => parseInt(digit, 36) < base);
  return isValid && /\w/.test(digits) ? parseInt(digits, base) : undefined;
}

function toJson(value: Value, indent: string | undefined, margin = "\n"): string {
  if (typeof value === "string") {
    const unicodeEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return JSON.stringify(value).replace(/[<>&'\u0080-\uffff]/g, unicodeEscape);
  }
  if (value === null || typeof value === "boolean") return String(value);
  const inner = margin + (indent ?? "");
  const listed = (members: readonly string[]) =>
    indent === undefined || members.length === 0
      ? joinWithinLimit(members, ", ")
      : inner + joinWithinLimit(members, `,${inner}`) + margin;
  if (Array.isArray(value) || is(value, "tuple"))
    return `[${listed(iterate(value).map((item) => toJson(item, indent, inner)))}]`;
  if (!(value instanceof Map))
    return numberOf(value) === undefined ? fail(`JSON has no ${typeName(value)}.`) : represent(value);
  const entries = [...value].sort(([left], [right]) => order(left, right));
  return `{${listed(entries.map(([key, item]) => `${toJson(toText(key), indent)}: ${toJson(item, indent, inner)}`))}}`;
}

const indentationOf = (width: Value) => (typeof width === "string" ? width : toText(calculate("*", " ", width)));

/** The filters on strings and numbers. */
export const TEXT_FILTERS: Readonly<Record<string, Builtin>> = {
  abs: builtin({}, (value) => (is(value, "float") ? float(Math.abs(value.number)) : Math.abs(asNumber(value)))),
  capitalize: plain(capitalize),
  center: builtin({ width: 80 }, (value: Value, { width }) => center(toText(value), integerArgument(width), " ")),
  e: escape,
  escape,
  float: builtin({ default: float(0) }, (value: Value, args) => {
    const number = parseNumber(value);
    return number === undefined ? args.default : float(number);
  }),
  forceescape: escape,
  format: variadic((value, positional, named) =>
    formatWithPercent(toText(value), named.size > 0 ? new Map(named) : tuple(...positional)),
  ),
  indent: builtin({ width: 4, first: false, blank: false }, (value: Value, { width, first, blank }) => {
    const indentation = indentationOf(width);
    const lines = splitLines(`${textArgument(value)}\n`);
    reserve(lines.length * indentation.length);
    const isIndented = (line: string, index: number) => (index === 0 ? isTrue(first) : line !== "" || isTrue(blank));
    return lines.map((line, index) => (isIndented(line, index) ? indentation + line : line)).join("\n");
  }),
  int: builtin({ default: 0, base: 10 }, (value: Value, args) => {
    const number =
      (typeof value === "string" ? parseInBase(value, integerArgument(args.base)) : undefined) ?? parseNumber(value);
    return number === undefined ? args.default : integer(Math.trunc(number));
  }),
  lower: plain((text) => text.toLowerCase()),
  replace: builtin({ old: undefined, new: undefined, count: null }, (value: Value, args) =>
    replace(toText(value), toText(args.old), toText(args.new), integerArgument(args.count ?? -1)),
  ),
  round: builtin({ precision: 0, method: "common" }, (value: Value, { precision, method }) => {
    const [number, digits] = [asNumber(value), integerArgument(precision)];
    if (method === "ceil" || method === "floor") return float(Math[method](number * 10 ** digits) / 10 ** digits);
    if (method !== "common") fail("The method of `round` is common, ceil or floor.");
    return is(value, "float") ? float(roundHalfEven(number, digits)) : integer(roundHalfEven(number, digits));
  }),
  safe: plain((text) => text),
  string: plain((text) => text),
  title: plain((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  tojson: builtin({ indent: null }, (value: Value, { indent }) =>
    toJson(value, indent === null ? undefined : indentationOf(indent)),
  ),
  trim: builtin({ chars: null }, (value: Value, { chars }) => strip(toText(value), chars, "both")),
  truncate: builtin({ length: 255, killwords: false, end: "...", leeway: null }, (value: Value, args) => {
    const [characters, length, end] = [iterate(value), integerArgument(args.length), textArgument(args.end)];
    if (length < end.length) fail("The length of `truncate` is less than that of its ending.");
    if (characters.length <= length + integerArgument(args.leeway ?? 5)) return value;
    const kept = [...textArgument(value)].slice(0, length - end.length).join("");
    return (isTrue(args.killwords) || !kept.includes(" ") ? kept : kept.slice(0, kept.lastIndexOf(" "))) + end;
  }),
  upper: plain((text) => text.toUpperCase()),
  urlencode: builtin({}, (value: Value) => {
    if (typeof value === "object" && value !== null && !is(value, "undefined"))
      unsupported("`urlencode` of a collection");
    const encode = (character: string) => Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
    return toText(value).replace(/[^\w.~/-]/gu, encode);
  }),
  wordwrap: builtin(
    { width: 79, break_long_words: true, wrapstring: null, break_on_hyphens: true },
    (value: Value, args) => {
      const width = integerArgument(args.width);
      if (width < 1) fail("The width of `wordwrap` must be at least 1.");
      const options = {
        width,
        breaksLongWords: isTrue(args.break_long_words),
        breaksOnHyphens: isTrue(args.break_on_hyphens),
      };
      return joinWithinLimit(
        splitLines(textArgument(value)).flatMap((line) => wrapLine(line, options)),
        textArgument(args.wrapstring ?? "\n"),
      );
    },
  ),
  wordcount: plain((text) => text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0),
};
