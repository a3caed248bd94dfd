import { areEqual, calculate, compare } from "./operators";
import { builtin, table, type Builtin } from "./signatures";
import { TEXT_METHODS } from "./text-methods";
import { is, itemsIn, numberOf, toText, typeName, type Value } from "./values";

const plain = (test: (value: Value) => boolean) => builtin({}, test);
const ofType = (...names: readonly string[]) => plain((value) => names.includes(typeName(value)));
const comparing = (operator: string) =>
  builtin({ other: undefined }, (value: Value, { other }) => compare(operator, value, other));
const leaves = (value: Value, divisor: Value, remainder: number) => areEqual(calculate("%", value, divisor), remainder);
const ofText = (method: string) =>
  builtin({}, (value: Value) => TEXT_METHODS.get(method)?.apply(toText(value), [], new Map()) ?? false);

const COMPARISON_NAMES = {
  "==": ["eq", "equalto"],
  "!=": ["ne"],
  "<": ["lt", "lessthan"],
  "<=": ["le"],
  ">": ["gt", "greaterthan"],
  ">=": ["ge"],
  in: [],
};

/** What follows `is`. */
export const TESTS: ReadonlyMap<string, Builtin> = table({
  ...Object.fromEntries(
    Object.entries(COMPARISON_NAMES).flatMap(([operator, names]) =>
      [operator, ...names].map((name) => [name, comparing(operator)] as const),
    ),
  ),
  boolean: ofType("bool"),
  callable: plain((value) => is(value, "undefined") || (is(value, "object") && !!value.call)),
  defined: plain((value) => !is(value, "undefined")),
  divisibleby: builtin({ num: undefined }, (value: Value, { num }) => leaves(value, num, 0)),
  even: plain((value) => leaves(value, 2, 0)),
  false: plain((value) => value === false),
  float: ofType("float"),
  integer: ofType("int"),
  iterable: plain((value) => itemsIn(value) !== undefined),
  lower: ofText("islower"),
  mapping: ofType("dict"),
  none: ofType("None"),
  number: plain((value) => numberOf(value) !== undefined),
  odd: plain((value) => leaves(value, 2, 1)),
  sameas: builtin({ other: undefined }, (value: Value, { other }) => value === other),
  sequence: ofType("str", "list", "tuple", "dict", "range", "undefined"),
  string: ofType("str"),
  true: plain((value) => value === true),
  undefined: ofType("undefined"),
  upper: ofText("isupper"),
});

/** Jinja2 has these too. */
export const UNSUPPORTED_TESTS = ["escaped", "filter", "test"];
