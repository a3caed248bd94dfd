import { fail, unsupported } from "./errors";
import { formatWithPercent } from "./formatting";
import { reserve, spend } from "./limits";
import {
  defined,
  float,
  is,
  itemsIn,
  iterate,
  numberOf,
  sequence,
  toText,
  typeName,
  type Dict,
  type Value,
} from "./values";

export function areEqual(left: Value, right: Value): boolean {
  spend(1);
  if (left === right) return true;
  if (numberOf(left) !== undefined) return numberOf(left) === numberOf(right);
  if (typeof left !== "object" || typeName(left) !== typeName(right)) return false;
  if (left instanceof Map && right instanceof Map) {
    const isShared = ([key, item]: [Value, Value]) => {
      const other = lookUp(right, key);
      return other !== undefined && areEqual(item, other);
    };
    return left.size === right.size && [...left].every(isShared);
  }
  const [ours, theirs] = [itemsIn(left), itemsIn(right)];
  return !!ours && ours.length === theirs?.length && ours.every((item, index) => areEqual(item, theirs[index] ?? null));
}

/** A map finds keys by identity; Python finds floats and tuples by equality. */
export function lookUp(dict: Dict, key: Value): Value | undefined {
  if (typeof key === "string" || dict.has(key)) return dict.get(key);
  return [...dict].find(([candidate]) => areEqual(candidate, key))?.[1];
}

/** Negative when `left` sorts first. */
export function order(left: Value, right: Value): number {
  spend(1);
  const [first, second] = [numberOf(defined(left)), numberOf(defined(right))];
  if (first !== undefined && second !== undefined) return first === second ? 0 : first - second;
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : left > right ? 1 : 0;
  if (!isSameSequenceType(left, right)) return fail(`Cannot compare ${typeName(left)} with ${typeName(right)}.`);
  const [ours, theirs] = [iterate(left), iterate(right)];
  const index = ours.findIndex((item, at) => at < theirs.length && !areEqual(item, theirs[at] ?? null));
  return index < 0 ? ours.length - theirs.length : order(ours[index] ?? null, theirs[index] ?? null);
}

function contains(container: Value, item: Value): boolean {
  if (container instanceof Map) return lookUp(container, item) !== undefined;
  if (typeof container !== "string") return iterate(container).some((candidate) => areEqual(candidate, item));
  reserve(container.length);
  return typeof item === "string" ? container.includes(item) : fail(`Cannot look for ${typeName(item)} in a string.`);
}

export function compare(operator: string, left: Value, right: Value): boolean {
  if (operator === "==" || operator === "!=") return areEqual(left, right) === (operator === "==");
  if (operator.endsWith("in")) return contains(right, left) === (operator === "in");
  const difference = order(left, right);
  return difference === 0 ? operator.endsWith("=") : operator.startsWith("<") ? difference < 0 : difference > 0;
}

const ARITHMETIC: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "//": (left, right) => Math.floor(left / right),
  "%": (left, right) => (left % right !== 0 && left < 0 !== right < 0 ? (left % right) + right : left % right),
  "**": (left, right) => left ** right,
};

export function calculate(operator: string, left: Value, right: Value): Value {
  if (operator === "~") return calculate("+", toText(left), toText(right));
  if (operator === "%" && typeof left === "string") return formatWithPercent(left, right);
  const [first, second] = [numberOf(defined(left)), numberOf(defined(right))];
  if (first !== undefined && second !== undefined) {
    if (second === 0 && ["/", "//", "%"].includes(operator)) fail("Division by zero.");
    const result = ARITHMETIC[operator]?.(first, second) ?? NaN;
    const isFloat = is(left, "float") || is(right, "float") || operator === "/" || (operator === "**" && second < 0);
    return isFloat ? float(result) : integer(result);
  }
  if (operator === "+" && typeof left === "string" && typeof right === "string") {
    reserve(left.length + right.length);
    return left + right;
  }
  if (operator === "+" && isSameSequenceType(left, right)) return sameType(left, [...iterate(left), ...iterate(right)]);
  const [repeated, times] = first === undefined ? [left, right] : [right, left];
  if (operator === "*" && (typeof times === "number" || typeof times === "boolean")) {
    const count = Math.max(0, Number(times));
    if (typeof repeated === "string") {
      reserve(repeated.length * count);
      return repeated.repeat(count);
    }
    if (isSameSequenceType(repeated, repeated)) {
      const items = iterate(repeated);
      spend(items.length * count);
      return sameType(
        repeated,
        Array.from({ length: items.length * count }, (_, at) => items[at % items.length] ?? null),
      );
    }
  }
  return fail(`\`${operator}\` does not work on ${typeName(left)} and ${typeName(right)}.`);
}

export function integer(number: number): number {
  return Number.isSafeInteger(number) ? number + 0 : unsupported("An integer beyond 2^53");
}

export function slice(owner: Value, bounds: readonly Value[]): Value {
  const canSlice = typeof defined(owner) === "string" || isSameSequenceType(owner, owner) || is(owner, "range");
  if (!canSlice) fail(`Cannot slice a value of type ${typeName(owner)}.`);
  const items = iterate(owner);
  const [from, to, step = 1] = bounds.map((bound) => (bound === null ? undefined : integerArgument(bound)));
  if (step === 0) fail("The step of a slice cannot be zero.");
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamp = (bound: number) => Math.min(highest, Math.max(lowest, bound < 0 ? bound + items.length : bound));
  const start = from === undefined ? (step > 0 ? lowest : highest) : clamp(from);
  const stop = to === undefined ? (step > 0 ? highest : lowest) : clamp(to);
  const taken = countFrom(start, stop, step).map((index) => items[index] ?? null);
  return typeof owner === "string" ? taken.join("") : sameType(owner, taken);
}

/** Python's `range`. */
export function countFrom(start: number, stop: number, step: number): number[] {
  const length = Math.max(0, Math.ceil((stop - start) / step));
  spend(length / 4);
  return Array.from({ length }, (_, index) => start + index * step);
}

export function integerArgument(value: Value): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  return fail(`Expected an integer, not ${typeName(defined(value))}.`);
}

export function textArgument(value: Value): string {
  return typeof value === "string" ? value : fail(`Expected a string, not ${typeName(defined(value))}.`);
}

function isSameSequenceType(left: Value, right: Value): boolean {
  return Array.isArray(left) ? Array.isArray(right) : is(left, "tuple") && is(right, "tuple");
}

function sameType(model: Value, items: Value[]): Value {
  return is(model, "tuple") ? sequence("tuple", items) : items;
}
