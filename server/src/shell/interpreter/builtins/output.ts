import { parseInteger } from "../arithmetic";
import { checkStringLength, spend, spendOnText } from "../budget";
import { writeNamed } from "../references";
import { print, UNKNOWN_STATUS, type Builtin, type Shell } from "../state";
import { concat, EMPTY, isOpenEnded, join, NEWLINE, plain, slice, SPACE, UNKNOWN, type Value } from "../value";
import { decodeEscapes } from "./escapes";

const DIRECTIVE = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(.?)/gs;
const BASES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };

export const echo: Builtin = (shell, args) => {
  if (!shell.output) return 0;
  const firstWord = args.findIndex(({ text }) => !/^-[neE]+$/.test(text));
  const flags = args.slice(0, firstWord < 0 ? args.length : firstWord);
  const letters = flags.map(({ text }) => text).join("");
  const line = join(args.slice(flags.length), SPACE);
  const { value, stops } =
    letters.lastIndexOf("e") > letters.lastIndexOf("E") ? decoded(line, "echo") : { value: line, stops: false };
  print(shell, stops || letters.includes("n") ? value : concat(value, NEWLINE));
  return 0;
};

export const printf: Builtin = (shell, args) => {
  const target = args[0]?.text === "-v" ? args[1] : undefined;
  const rest = args.slice(target ? 2 : 0);
  const [format, ...values] = rest[0]?.text === "--" ? rest.slice(1) : rest;
  if (!format) return 2;
  const result = format.isUnknown || values.some(isOpenEnded) ? UNKNOWN : formatAll(shell, format, values);
  if (target) writeNamed(shell, target, result);
  else print(shell, result);
  return result === UNKNOWN ? UNKNOWN_STATUS : 0;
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
    for (const { 0: whole, 1: flags = "", 2: width, 3: precision, 4: conversion = "", index } of format.text.matchAll(
      DIRECTIVE,
    )) {
      spend(shell, 0.5);
      result = concat(result, decoded(slice(format, copied, index), "format").value);
      copied = index + whole.length;
      if (conversion === "%") {
        result = concat(result, plain("%"));
        continue;
      }
      const columns = Number(width === "*" ? take().text : width);
      const limit = precision === undefined ? undefined : Number(precision === "*" ? take().text : precision);
      const { value, stops } = conversion === "b" ? decoded(take(), "argument") : { value: take(), stops: false };
      checkStringLength(Math.max(Math.abs(columns), limit ?? 0));
      result = concat(
        result,
        formatOne(value, conversion, columns < 0 ? `-${flags}` : flags, Math.abs(columns), limit),
      );
      if (stops) return result;
    }
    result = concat(result, decoded(slice(format, copied), "format").value);
  } while (used > 0 && used < values.length);
  return result;
}

function formatOne(
  value: Value,
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
): Value {
  if (Number.isNaN(width + (precision ?? 0))) return UNKNOWN;
  if (value.isUnknown) return conversion === "s" && width === 0 && precision === undefined ? value : UNKNOWN;
  const body =
    conversion === "s" || conversion === "b"
      ? slice(value, 0, precision)
      : conversion === "c"
        ? slice(value, 0, 1)
        : conversion === "q"
          ? escapeForShell(value)
          : formatInteger(value.text, conversion, flags, width, precision);
  const padding = plain(" ".repeat(Math.max(width - body.text.length, 0)));
  return flags.includes("-") ? concat(body, padding) : concat(padding, body);
}

function escapeForShell({ text }: Value): Value {
  if (!/^[ -~\t\n]*$/.test(text)) return UNKNOWN;
  if (/[\t\n]/.test(text))
    return plain(`$'${text.replace(/[\\']/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\t", "\\t")}'`);
  return plain(text === "" ? "''" : text.replace(/[ !"$&'()*,;<>?[\\\]^`{|}]|^[#~]|(?<=[:=])~/g, "\\$&"));
}

function formatInteger(
  text: string,
  conversion: string,
  flags: string,
  width: number,
  precision: number | undefined,
): Value {
  const base = BASES[conversion];
  const [, minus, digits = ""] = /^\s*(?:(-)|\+)?(.*)$/s.exec(text) ?? [];
  const magnitude = /^['"]/.test(text) ? BigInt(text.codePointAt(1) ?? 0) : parseInteger(digits || "0");
  if (!base || magnitude === undefined || flags.includes("#") || (digits.includes("#") && /^\d/.test(digits)))
    return UNKNOWN;
  const isSigned = conversion === "d" || conversion === "i";
  const sign = !isSigned
    ? ""
    : minus && magnitude !== 0n
      ? "-"
      : flags.includes("+")
        ? "+"
        : flags.includes(" ")
          ? " "
          : "";
  const number = (minus && !isSigned ? BigInt.asUintN(64, -magnitude) : magnitude).toString(base);
  const zeroFilled = precision ?? (flags.includes("0") && !flags.includes("-") ? width - sign.length : 0);
  const shown = precision === 0 && magnitude === 0n ? "" : conversion === "X" ? number.toUpperCase() : number;
  return plain(sign + shown.padStart(zeroFilled, "0"));
}
