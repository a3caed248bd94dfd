import { fail, unsupported } from "./errors";
import { joinWithinLimit, reserve, spend } from "./limits";
import { itemOf, ownAttribute, pairsOf } from "./members";
import { areEqual, calculate, countFrom, integerArgument, order } from "./operators";
import { builtin, table, variadic, type Builtin } from "./signatures";
import { TESTS, UNSUPPORTED_TESTS } from "./tests";
import { TEXT_FILTERS } from "./text-filters";
import {
  defined,
  is,
  isTrue,
  itemsIn,
  iterate,
  sequence,
  toText,
  tuple,
  typeName,
  undefinedValue,
  type Named,
  type Value,
} from "./values";

/** Jinja2 has these too. */
const UNSUPPORTED_FILTERS = ["filesizeformat", "pprint", "random", "striptags", "urlize", "xmlattr"];

export function isKnownToJinja(kind: "filter" | "test", name: string): boolean {
  return kind === "filter"
    ? FILTERS.has(name) || UNSUPPORTED_FILTERS.includes(name)
    : TESTS.has(name) || UNSUPPORTED_TESTS.includes(name);
}

export function applyNamed(
  kind: "filter" | "test",
  name: string,
  subject: Value,
  positional: readonly Value[],
  named: Named,
): Value {
  const found = (kind === "filter" ? FILTERS : TESTS).get(name);
  if (typeof subject === "string") reserve(subject.length);
  if (found) return found.apply(subject, positional, named);
  return isKnownToJinja(kind, name)
    ? unsupported(`The ${kind} \`${name}\``)
    : fail(`Jinja has no ${kind} \`${name}\`.`);
}

const generator = (items: readonly Value[]) => sequence("generator", items);
const orUndefined = (item: Value | undefined) => (item === undefined ? undefinedValue("The sequence is empty.") : item);

/** Follows a path such as `author.name` or `0`; `None` is the item itself. */
function follow(item: Value, path: Value): Value {
  if (typeof path !== "string") return path === null ? item : itemOf(item, path);
  return path.split(".").reduce((owner, step) => itemOf(owner, /^\d+$/.test(step) ? Number(step) : step), item);
}

function keyOf(item: Value, path: Value, isCaseSensitive: Value): Value {
  const key = follow(item, path);
  return typeof key === "string" && !isTrue(isCaseSensitive) ? key.toLowerCase() : key;
}

function sorted(items: readonly Value[], key: (item: Value) => Value, isReversed: Value = false): Value[] {
  const direction = isTrue(isReversed) ? -1 : 1;
  const keyed = items.map((item) => ({ item, key: key(item) }));
  return keyed.sort((left, right) => direction * order(left.key, right.key)).map(({ item }) => item);
}

const extreme = (isHighest: boolean) =>
  builtin({ case_sensitive: false, attribute: null }, (value: Value, args) =>
    orUndefined(sorted(iterate(value), (item) => keyOf(item, args.attribute, args.case_sensitive), isHighest)[0]),
  );

const selecting = (keeps: boolean, byAttribute: boolean) =>
  variadic((value: Value, positional, named) => {
    const [path = null, test, ...rest] = byAttribute ? positional : [null, ...positional];
    const passes = (item: Value) =>
      isTrue(test === undefined ? item : applyNamed("test", toText(test), item, rest, named));
    return generator(isTrue(value) ? iterate(value).filter((item) => passes(follow(item, path)) === keeps) : []);
  });

const fallBack = builtin({ default_value: "", boolean: false }, (value: Value, args) =>
  is(value, "undefined") || (isTrue(args.boolean) && !isTrue(value)) ? args.default_value : value,
);

const length = builtin({}, (value: Value) => {
  if (is(value, "generator")) fail("The result of `map`, `select` and the like has no length: add `| list` first.");
  return itemsIn(value)?.length ?? fail(`A value of type ${typeName(value)} has no length.`);
});

const asDict = (value: Value) =>
  value instanceof Map ? value : fail(`Expected a dict, not ${typeName(defined(value))}.`);

/** What follows `|`. */
export const FILTERS: ReadonlyMap<string, Builtin> = table({
  ...TEXT_FILTERS,
  attr: builtin({ name: undefined }, (value: Value, { name }) =>
    orUndefined(ownAttribute(defined(value), toText(name))),
  ),
  batch: builtin({ linecount: undefined, fill_with: null }, (value: Value, { linecount, fill_with }) => {
    const [items, size] = [iterate(value), Math.max(1, integerArgument(linecount))];
    const rows = countFrom(0, items.length, size).map((start) => items.slice(start, start + size));
    const last = rows.at(-1);
    if (last && fill_with !== null) countFrom(last.length, size, 1).forEach(() => last.push(fill_with));
    return generator(rows);
  }),
  count: length,
  d: fallBack,
  default: fallBack,
  dictsort: builtin({ case_sensitive: false, by: "key", reverse: false }, (value: Value, args) =>
    sorted(pairsOf(asDict(value)), (pair) => keyOf(pair, args.by === "key" ? 0 : 1, args.case_sensitive), args.reverse),
  ),
  first: builtin({}, (value) =>
    orUndefined(is(value, "generator") ? (value.items as Value[]).shift() : iterate(value)[0]),
  ),
  groupby: builtin({ attribute: undefined, default: null, case_sensitive: false }, (value: Value, args) => {
    const read = (item: Value) => {
      const found = follow(item, args.attribute);
      return is(found, "undefined") && args.default !== null ? args.default : found;
    };
    const groups: { key: Value; grouper: Value; list: Value[] }[] = [];
    const key = (item: Value) => keyOf(read(item), null, args.case_sensitive);
    for (const item of sorted(iterate(value), key)) {
      const last = groups.at(-1);
      if (last && areEqual(last.key, key(item))) last.list.push(item);
      else groups.push({ key: key(item), grouper: read(item), list: [item] });
    }
    return groups.map(({ grouper, list }) => ({ type: "tuple", items: [grouper, list], fields: ["grouper", "list"] }));
  }),
  items: builtin({}, (value) => generator(is(value, "undefined") ? [] : pairsOf(asDict(value)))),
  join: builtin({ d: "", attribute: null }, (value: Value, { d, attribute }) =>
    joinWithinLimit(
      iterate(value).map((item) => toText(follow(item, attribute))),
      toText(d),
    ),
  ),
  last: builtin({}, (value) =>
    is(value, "generator") ? fail("`last` needs a list: add `| list` first.") : orUndefined(iterate(value).at(-1)),
  ),
  length,
  list: builtin({}, (value) => [...iterate(value)]),
  map: variadic((value, [filter, ...rest], named) => {
    const convert = (item: Value): Value => {
      if (filter !== undefined) return applyNamed("filter", toText(filter), item, rest, named);
      const found = follow(item, named.get("attribute") ?? fail("`map` needs a filter or `attribute=`."));
      return is(found, "undefined") ? (named.get("default") ?? found) : found;
    };
    return generator(isTrue(value) ? iterate(value).map(convert) : []);
  }),
  max: extreme(true),
  min: extreme(false),
  reject: selecting(false, false),
  rejectattr: selecting(false, true),
  reverse: builtin({}, (value) => {
    const items = iterate(value).toReversed();
    return typeof value === "string" ? items.join("") : is(value, "generator") ? items : generator(items);
  }),
  select: selecting(true, false),
  selectattr: selecting(true, true),
  slice: builtin({ slices: undefined, fill_with: null }, (value: Value, { slices, fill_with }) => {
    const [items, count] = [iterate(value), integerArgument(slices)];
    const longer = items.length % count;
    const startOf = (column: number) => column * Math.floor(items.length / count) + Math.min(column, longer);
    const columns = countFrom(0, count, 1).map((column) => items.slice(startOf(column), startOf(column + 1)));
    return generator(
      columns.map((cells, column) => (fill_with !== null && column >= longer ? [...cells, fill_with] : cells)),
    );
  }),
  sort: builtin({ reverse: false, case_sensitive: false, attribute: null }, (value: Value, args) => {
    const paths = typeof args.attribute === "string" ? args.attribute.split(",") : [args.attribute];
    return sorted(
      iterate(value),
      (item) => tuple(...paths.map((path) => keyOf(item, path, args.case_sensitive))),
      args.reverse,
    );
  }),
  sum: builtin({ attribute: null, start: 0 }, (value: Value, { attribute, start }) =>
    iterate(value).reduce((total, item) => calculate("+", total, follow(item, attribute)), start),
  ),
  unique: builtin({ case_sensitive: false, attribute: null }, (value: Value, args) => {
    const seen = new Set<Value>();
    const isNew = (item: Value) => {
      const key = keyOf(item, args.attribute, args.case_sensitive);
      spend(1);
      if (typeof key === "string" ? seen.has(key) : [...seen].some((other) => areEqual(other, key))) return false;
      return Boolean(seen.add(key));
    };
    return generator(iterate(value).filter(isNew));
  }),
});
