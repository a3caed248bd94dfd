import { fail, unsupported } from "./errors";
import { reserve } from "./limits";
import { is, numberOf, represent, toText, typeName, type Named, type Value } from "./values";

/** One field of either kind of format. */
interface Field {
  readonly type: string;
  readonly precision: string | undefined;
  /** Any of `+`, a space, `#` and `,`. */
  readonly flags: string;
}

const BASES: Readonly<Record<string, number>> = { d: 10, i: 10, x: 16, X: 16, o: 8, b: 2 };

/** Python's `text % values`. */
export function formatWithPercent(format: string, values: Value): string {
  const queue = is(values, "tuple") ? [...values.items] : [values];
  const field = /%(?:\((\w*)\))?([-0+ #]*)(\d*)(?:\.(\d+))?(.?)/gs;
  const fill = (
    whole: string,
    key: string | undefined,
    flags: string,
    width: string,
    precision: string | undefined,
    type: string,
  ) => {
    if (type === "%") return "%";
    if (!/^[srdifxXoeEgGcau]$/.test(type)) fail(`\`${whole}\` is not a field of a format.`);
    const value = key !== undefined && values instanceof Map ? values.get(key) : queue.shift();
    if (value === undefined) return fail(`There is no value for \`${whole}\`.`);
    const text = convert(value, { type, precision, flags });
    if (flags.includes("-")) return pad(text, Number(width), "<", " ");
    return flags.includes("0") && !"sr".includes(type)
      ? pad(text, Number(width), "=", "0")
      : pad(text, Number(width), ">", " ");
  };
  const result = format.replace(field, fill);
  const mayBeLeft = values instanceof Map || Array.isArray(values) || is(values, "undefined") || is(values, "range");
  return queue.length > 0 && !mayBeLeft ? fail("The format has fewer fields than there are values.") : result;
}

/** Python's `str.format`. */
export function formatWithBraces(format: string, positional: readonly Value[], named: Named): string {
  let next = 0;
  return format.replace(/\{\{|\}\}|\{[^{}]*\}/g, (field) => {
    if (field === "{{" || field === "}}") return field.charAt(0);
    const parts = /^\{(\w*)(?:!([rs]))?(?::(?:(.)?([<>^]))?([+ ]?#?)(0)?(\d*)(,)?(?:\.(\d+))?([sdfxXobeE])?)?\}$/.exec(
      field,
    );
    const [, key = "", conversion, fill, align, flags = "", zero, width, comma = "", precision, type] =
      parts ?? unsupported(`The format \`${field}\``);
    const value = /^\d*$/.test(key) ? positional[key === "" ? next++ : Number(key)] : named.get(key);
    if (value === undefined) return fail(`There is no value for \`${field}\`.`);
    const isNumber = !conversion && numberOf(value) !== undefined;
    const isInteger = isNumber && !is(value, "float");
    const isBare = /^\{\w*:?\}$/.test(field);
    if (!isBare && !isNumber && !conversion && typeof value !== "string")
      fail(`\`${field}\` cannot format ${typeName(value)}.`);
    if (isNumber && !isInteger && type && type in BASES) fail(`\`${field}\` needs an integer.`);
    if (isNumber && ((zero && comma) || (!type && (precision || (!isInteger && (flags || comma))))))
      unsupported(`The format \`${field}\``);
    const text = convert(value, {
      type: conversion ?? type ?? (isInteger && !isBare ? "d" : "s"),
      precision,
      flags: flags + comma,
    });
    return pad(text, Number(width ?? 0), align ?? (isNumber ? (zero ? "=" : ">") : "<"), fill ?? zero ?? " ");
  });
}

function convert(value: Value, { type, precision, flags }: Field): string {
  if (type === "s" || type === "r") {
    const text = type === "s" ? toText(value) : represent(value);
    return precision ? [...text].slice(0, Number(precision)).join("") : text;
  }
  const base = BASES[type];
  if (base === undefined && !"feE".includes(type)) unsupported(`The conversion \`${type}\``);
  const number = numberOf(value) ?? fail(`The format \`${type}\` needs a number, not ${typeName(value)}.`);
  const [size, places] = [Math.abs(base ? Math.trunc(number) : number), Number(precision ?? 6)];
  reserve(places);
  let digits = base
    ? size.toString(base).padStart(Number(precision ?? 0), "0")
    : type === "f"
      ? roundHalfEven(size, places).toFixed(places)
      : size.toExponential(places).replace(/(?<=e.)\d$/, "0$&");
  if (flags.includes(",")) digits = digits.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
  if (flags.includes("#") && base && base !== 10) digits = `0${type}${digits}`;
  const sign = number < 0 && (size > 0 || !base) ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  return sign + (type === type.toUpperCase() ? digits.toUpperCase() : digits);
}

export function roundHalfEven(number: number, digits: number): number {
  const scaled = number * 10 ** digits;
  // A true tie is exact in binary; anything else only looks like one after scaling.
  const isTie = Math.abs(scaled % 1) === 0.5 && (digits <= 0 || Number.isInteger(number * 2 ** (digits + 1)));
  if (isTie) return (2 * Math.round(scaled / 2)) / 10 ** digits;
  return digits < 0 ? Math.round(scaled) * 10 ** -digits : Number(number.toFixed(Math.min(digits, 100)));
}

/** `align` is that of a Python format: `<`, `>`, `^`, or `=` for after the sign. */
export function pad(text: string, width: number, align: string, fill: string): string {
  reserve(width);
  const missing = Math.max(0, width - [...text].length);
  if (align === "=") return text.replace(/^[-+ ]?(0[xob])?/i, (sign) => sign + fill.repeat(missing));
  const before = align === ">" ? missing : align === "^" ? Math.floor(missing / 2) : 0;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
