import { fail, unsupported } from "./errors";
import { reserve } from "./limits";
import { is, numberOf, represent, toText, typeName, type Named, type Value } from "./values";

/** Python's `text % values`. */
export function formatWithPercent(format: string, values: Value): string {
  const queue = is(values, "tuple") ? [...values.items] : [values];
  const field = /%(?:\((\w*)\))?([-0+ #]*)(\d*)(?:\.(\d+))?(.?)/gs;
  const result = format.replace(field, (whole, key?: string, flags = "", width = "", precision?: string, type = "") => {
    if (type === "%") return "%";
    if (type === "") fail("The format ends within a `%` field.");
    const value = key !== undefined && values instanceof Map ? values.get(key) : queue.shift();
    if (value === undefined) return fail(`There is no value for \`${whole}\`.`);
    const options = String(flags);
    if (/[+ #]/.test(options)) unsupported(`The format \`${whole}\``);
    const text = convert(value, String(type), precision);
    if (options.includes("-")) return pad(text, Number(width), "<", " ");
    return options.includes("0") && type !== "s"
      ? pad(text, Number(width), "=", "0")
      : pad(text, Number(width), ">", " ");
  });
  const mayBeLeft = values instanceof Map || Array.isArray(values) || is(values, "undefined");
  return queue.length > 0 && !mayBeLeft ? fail("The format has fewer fields than there are values.") : result;
}

/** Python's `str.format`. */
export function formatWithBraces(format: string, positional: readonly Value[], named: Named): string {
  let next = 0;
  return format.replace(/\{\{|\}\}|\{[^{}]*\}/g, (field) => {
    if (field === "{{" || field === "}}") return field.charAt(0);
    const parts = /^\{(\w*)(?:!([rs]))?(?::(?:(.)?([<>^]))?(0)?(\d*)(?:\.(\d+))?([sdfxXo])?)?\}$/.exec(field);
    const [, key = "", conversion, fill, align, zero, width, precision, type] =
      parts ?? unsupported(`The format \`${field}\``);
    const value = /^\d*$/.test(key) ? positional[key === "" ? next++ : Number(key)] : named.get(key);
    if (value === undefined) return fail(`There is no value for \`${field}\`.`);
    const isNumber = !conversion && numberOf(value) !== undefined;
    if (isNumber && precision && !type) unsupported(`The format \`${field}\``);
    const text = convert(value, conversion ?? type ?? "s", precision);
    return pad(text, Number(width ?? 0), align ?? (isNumber ? (zero ? "=" : ">") : "<"), fill ?? zero ?? " ");
  });
}

function convert(value: Value, type: string, precision: string | undefined): string {
  if (type === "s" || type === "r") {
    return (type === "s" ? toText(value) : represent(value)).slice(0, precision ? Number(precision) : undefined);
  }
  if (!"difxXo".includes(type)) unsupported(`The conversion \`${type}\``);
  const number = numberOf(value) ?? fail(`The format \`${type}\` needs a number, not ${typeName(value)}.`);
  if (type === "f") return roundHalfEven(number, Number(precision ?? 6)).toFixed(Number(precision ?? 6));
  const digits = Math.trunc(number).toString(type === "o" ? 8 : /x/i.test(type) ? 16 : 10);
  return (type === "X" ? digits.toUpperCase() : digits).padStart(Number(precision ?? 0), "0");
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
  if (align === "=") return text.replace(/^[-+]?/, (sign) => sign + fill.repeat(missing));
  const before = align === ">" ? missing : align === "^" ? Math.floor(missing / 2) : 0;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
