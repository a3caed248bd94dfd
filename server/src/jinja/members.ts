import { fail, unsupported } from "./errors";
import { reserve, spend } from "./limits";
import { areEqual, integerArgument, lookUp, order } from "./operators";
import { builtin, table, variadic, type Builtin } from "./signatures";
import { TEXT_METHODS } from "./text-methods";
import {
  callable,
  defined,
  is,
  isTrue,
  iterate,
  represent,
  sequence,
  tuple,
  typeName,
  undefinedValue,
  type Dict,
  type Named,
  type Value,
} from "./values";

/** Python's `dict(...)`. */
export function makeDict([source]: readonly Value[], named: Named): Dict {
  if (source === undefined || source instanceof Map) return new Map([...(source ?? []), ...named]);
  const pairs = iterate(source).map((pair): [Value, Value] => {
    const [key, item, extra] = iterate(pair);
    return key === undefined || item === undefined || extra !== undefined ? fail("Expected pairs.") : [key, item];
  });
  return new Map([...pairs, ...named]);
}

export function pairsOf(dict: Dict): Value[] {
  spend(dict.size);
  return [...dict].map((pair) => tuple(...pair));
}

/** For a method that changes its subject and, as in Python, gives `None`. */
function changing<Subject, Name extends string>(
  parameters: Readonly<Record<Name, Value | undefined>>,
  change: (subject: Subject, args: Readonly<Record<Name, Value>>) => unknown,
): Builtin<Subject> {
  return builtin(parameters, (subject: Subject, args) => {
    change(subject, args);
    return null;
  });
}

function indexIn(list: readonly Value[], item: Value): number {
  const index = list.findIndex((candidate) => areEqual(candidate, item));
  return index < 0 ? fail(`${represent(item)} is not in the list.`) : index;
}

const DICT_METHODS = table<Dict>({
  copy: builtin({}, (dict) => new Map(dict)),
  get: builtin({ key: undefined, default: null }, (dict: Dict, args) => {
    const item = lookUp(dict, args.key);
    return item === undefined ? args.default : item;
  }),
  items: builtin({}, (dict) => sequence("dict_items", pairsOf(dict))),
  keys: builtin({}, (dict) => sequence("dict_keys", iterate(dict))),
  pop: variadic((dict, [key = null, fallback]) => {
    const item = dict.has(key) ? dict.get(key) : fallback;
    dict.delete(key);
    return item === undefined ? fail(`There is no key ${represent(key)}.`) : item;
  }),
  setdefault: builtin({ key: undefined, default: null }, (dict: Dict, args) => {
    if (!dict.has(args.key)) dict.set(args.key, args.default);
    return dict.get(args.key) ?? null;
  }),
  update: variadic((dict, positional, named) => {
    for (const [key, item] of makeDict(positional, named)) dict.set(key, item);
    return null;
  }),
  values: builtin({}, (dict) => sequence("dict_values", [...dict.values()])),
});

const LIST_METHODS = table<Value[]>({
  append: changing({ item: undefined }, (list: Value[], { item }) => list.push(item)),
  copy: builtin({}, (list) => [...iterate(list)]),
  count: builtin(
    { item: undefined },
    (list: Value[], { item }) => list.filter((other) => areEqual(other, item)).length,
  ),
  extend: changing({ items: undefined }, (list: Value[], { items }) =>
    [...iterate(items)].map((item) => list.push(item)),
  ),
  index: builtin({ item: undefined }, (list: Value[], { item }) => indexIn(list, item)),
  insert: changing({ index: undefined, item: undefined }, (list: Value[], { index, item }) =>
    list.splice(integerArgument(index), 0, item),
  ),
  pop: builtin({ index: -1 }, (list: Value[], { index }) => {
    const [item] = list.splice(integerArgument(index), 1);
    return item === undefined ? fail("There is no such item to pop.") : item;
  }),
  remove: changing({ item: undefined }, (list: Value[], { item }) => list.splice(indexIn(list, item), 1)),
  reverse: changing({}, (list: Value[]) => list.reverse()),
  sort: changing({ reverse: false }, (list: Value[], { reverse }) =>
    list.sort((left, right) => (isTrue(reverse) ? -1 : 1) * order(left, right)),
  ),
});

const OTHER_TEXT_METHODS = ["casefold", "encode", "expandtabs", "format_map", "istitle", "maketrans", "translate"];

export function methodsOf(owner: Value): ReadonlyMap<string, Builtin<never>> | undefined {
  return typeof owner === "string"
    ? TEXT_METHODS
    : Array.isArray(owner)
      ? LIST_METHODS
      : owner instanceof Map
        ? DICT_METHODS
        : undefined;
}

export function ownAttribute(owner: Value, name: string): Value | undefined {
  if (is(owner, "object")) return owner.attributes.get(name);
  if (is(owner, "tuple") && owner.fields?.includes(name)) return owner.items[owner.fields.indexOf(name)];
  if (typeof owner === "string" && OTHER_TEXT_METHODS.includes(name)) unsupported(`The method \`${name}\``);
  const subject = is(owner, "tuple") && (name === "count" || name === "index") ? [...owner.items] : owner;
  const method = methodsOf(subject)?.get(name);
  if (!method) return undefined;
  if (typeof subject === "string" || Array.isArray(subject)) reserve(subject.length);
  return callable((positional, named) => method.apply(subject as never, positional, named));
}

function ownItem(owner: Value, key: Value): Value | undefined {
  if (owner instanceof Map) return lookUp(owner, key);
  if (typeof key !== "number" && typeof key !== "boolean") return undefined;
  if (Array.isArray(owner)) return owner.at(Number(key));
  if (is(owner, "tuple") || is(owner, "range")) return owner.items.at(Number(key));
  return typeof owner === "string" ? iterate(owner).at(Number(key)) : undefined;
}

function firstFound(owner: Value, key: Value, ...candidates: readonly (Value | undefined)[]): Value {
  const found = candidates.find((candidate) => candidate !== undefined);
  return found === undefined ? undefinedValue(`This ${typeName(owner)} has no ${represent(key)}.`) : found;
}

/** `owner.name`: an attribute or method, else an item. */
export function attributeOf(owner: Value, name: string): Value {
  return firstFound(owner, name, ownAttribute(defined(owner), name), ownItem(owner, name));
}

/** `owner[key]`: an item, else an attribute or method. */
export function itemOf(owner: Value, key: Value): Value {
  return firstFound(
    owner,
    key,
    ownItem(defined(owner), key),
    typeof key === "string" ? ownAttribute(owner, key) : undefined,
  );
}
