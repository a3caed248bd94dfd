import { UNKNOWN_MARK } from "../../unknown-mark";
import { checkStringLength, spend, spendOnText } from "../budget";
import { canBeAssigned, writeNamed } from "../references";
import { withBackslashes } from "../requoting";
import { print, UNKNOWN_STATUS, type Builtin, type Shell } from "../state";
import {
  concat,
  EMPTY,
  isOpenEnded,
  join,
  NEWLINE,
  plain,
  slice,
  SPACE,
  UNKNOWN,
  untilNull,
  type Value,
} from "../value";
import { findVariable, scalarOf } from "../variables";
import { decodeEscapes } from "./escapes";
import { formatNumber, type Directive } from "./numbers";
import { hasOtherOptions, parseOptions, USAGE_ERROR } from "./options";

const DIRECTIVE = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(?:[hjlLtz]*|\(((?:[^()]|\([^()]*\))*)\))((?!\().|$)|%/gs;

export const echo: Builtin = (shell, args) => {
  if (!shell.output) return 0;
  const firstWord = args.findIndex(({ text }) => !/^-[neE]+$/.test(text));
  const flags = args.slice(0, firstWord < 0 ? args.length : firstWord);
  const letters = flags.map(({ text }) => text).join("");
  const line = join(args.slice(flags.length), SPACE);
  const decodes = /[eE]/.test(letters)
    ? letters.lastIndexOf("e") > letters.lastIndexOf("E")
    : shell.options.has("xpg_echo");
  const { value, stops } = decodes ? decoded(line, "echo") : { value: line, stops: false };
  print(shell, stops || letters.includes("n") ? value : concat(value, NEWLINE));
  return 0;
};

export const printf: Builtin = (shell, args) => {
  const { options, operands } = args[0]?.isUnknown
    ? { options: new Map<string, Value>(), operands: args }
    : parseOptions(args, "v");
  const [format, ...values] = operands;
  const target = options.get("v");
  if (!format || hasOtherOptions(options, "v") || (target && !canBeAssigned(target))) return USAGE_ERROR;
  const result = format.isUnknown || values.some(isOpenEnded) ? UNKNOWN : formatAll(shell, format, values);
  if (target) writeNamed(shell, target, untilNull(result));
  else print(shell, result);
  // Text cannot fail to be printed, but a number or a directive can.
  const mayFail = result.isUnknown && (format.isUnknown || /%(?![-\d.]*[sqb])/.test(format.text.replaceAll("%%", "")));
  return mayFail ? UNKNOWN_STATUS : 0;
};

function decoded(value: Value, dialect: Parameters<typeof decodeEscapes>[1]): { value: Value; stops: boolean } {
  if (!value.text.includes("\\")) return { value, stops: false };
  const { text, stops } = decodeEscapes(value.text, dialect);
  return { value: plain(text), stops };
}

/** The format is used again for as long as arguments are left. */
function formatAll(shell: Shell, format: Value, values: readonly Value[]): Value {
  let result = EMPTY;
  let used = 0;
  const take = (): Value => values[used++] ?? EMPTY;
  do {
    spendOnText(shell, format.text.length);
    let copied = 0;
    for (const match of format.text.matchAll(DIRECTIVE)) {
      const { 0: whole, 1: flags = "", 2: width, 3: precision, 4: timeFormat, 5: conversion = "", index } = match;
      spend(shell, 0.5);
      result = concat(result, decoded(slice(format, copied, index), "format").value);
      copied = index + whole.length;
      if (whole === "%%") {
        result = concat(result, plain("%"));
        continue;
      }
      const columns = Number(width === "*" ? take().text : width);
      const limit = precision === undefined ? undefined : Number(precision === "*" ? take().text : precision);
      const isMissing = used >= values.length;
      const { value, stops } = conversion === "b" ? decoded(take(), "argument") : { value: take(), stops: false };
      checkStringLength(Math.max(Math.abs(columns), limit ?? 0));
      if (conversion === "n") writeNamed(shell, value, UNKNOWN);
      const directive = {
        conversion,
        flags: columns < 0 ? `-${flags}` : flags,
        width: Math.abs(columns),
        precision: limit !== undefined && limit < 0 ? undefined : limit,
      };
      const piece =
        timeFormat === undefined || conversion !== "T"
          ? formatOne(value, directive)
          : formatOne(isMissing ? UNKNOWN : formatTime(shell, timeFormat, value), { ...directive, conversion: "s" });
      result = concat(result, piece);
      if (stops) return result;
    }
    result = concat(result, decoded(slice(format, copied), "format").value);
  } while (used > 0 && used < values.length);
  return result;
}

function formatOne(value: Value, directive: Directive): Value {
  const { conversion, flags, width, precision } = directive;
  if (Number.isNaN(width + (precision ?? 0))) return UNKNOWN;
  if (value.isUnknown) return conversion === "s" && width === 0 && precision === undefined ? value : UNKNOWN;
  const body = convert(value, directive);
  if (width === 0 || body.isUnknown) return body;
  const padding = plain(" ".repeat(Math.max(width - Buffer.byteLength(body.text), 0)));
  return flags.includes("-") ? concat(body, padding) : concat(padding, body);
}

function convert(value: Value, directive: Directive): Value {
  const { conversion, precision } = directive;
  if (conversion === "s" || conversion === "b") return firstBytes(value, precision);
  if (conversion === "c") return value.text === "" ? plain("\0") : firstBytes(value, 1);
  if (conversion === "q") return firstBytes(plain(withBackslashes(value.text)), precision);
  if (conversion === "Q") return plain(withBackslashes(firstBytes(value, precision).text));
  return plain(formatNumber(value.text, directive) ?? UNKNOWN_MARK);
}

/** Widths and precisions count bytes. */
function firstBytes(value: Value, count: number | undefined): Value {
  if (count === undefined) return value;
  const text = Buffer.from(value.text).subarray(0, count).toString();
  return value.text.startsWith(text) ? slice(value, 0, text.length) : UNKNOWN;
}

/** Known only for a given time in an exported time zone, and for the fields that no locale changes. */
function formatTime(shell: Shell, format: string, seconds: Value): Value {
  const zone = findVariable(shell, "TZ");
  const timeZone = zone?.attributes.includes("x") ? scalarOf(zone)?.text : undefined;
  if (!timeZone || !/^(UTC|[A-Z]\w+\/[\w/]+)$/.test(timeZone) || !/^\d{1,10}$/.test(seconds.text) || format === "")
    return UNKNOWN;
  let stamp: string;
  try {
    // Swedish writes dates as ISO 8601 does.
    stamp = new Date(Number(seconds.text) * 1000).toLocaleString("sv", { timeZone });
  } catch {
    return UNKNOWN;
  }
  const [F, T] = stamp.split(" ");
  const [Y, m, d, H, M, S] = stamp.split(/\D/);
  const fields: Record<string, string | undefined> = { F, T, Y, m, d, H, M, S, s: seconds.text, "%": "%" };
  return plain(format.replace(/%(.?)/gs, (_, letter: string) => fields[letter] ?? UNKNOWN_MARK));
}
