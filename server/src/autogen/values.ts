import { dict, float, is, object, represent, toText, tuple, type Value } from "../jinja/values";
import { isTable } from "../upstream/loose-data";

/** A Python value as JSON. A JSON object loses the order of numeric keys and the type of any key, hence `$dict`. */
export type PlainValue =
  | null
  | boolean
  | number
  | string
  | readonly PlainValue[]
  | { readonly $dict: readonly (readonly [PlainValue, PlainValue])[] }
  | { readonly $float: number }
  | { readonly $tuple: readonly PlainValue[] }
  /** An Artifact or any other object: its attributes, and its `str()`. */
  | { readonly $object: Readonly<Record<string, PlainValue>>; readonly $text?: string }
  | { readonly [key: string]: PlainValue };

/** Takes a `PlainValue`. As it comes from a file or a process, any other JSON is read as ordinary JSON. */
export function fromPlain(plain: unknown): Value {
  if (typeof plain === "number") return Number.isInteger(plain) ? plain : float(plain);
  if (typeof plain === "string" || typeof plain === "boolean") return plain;
  if (Array.isArray(plain)) return plain.map(fromPlain);
  if (!isTable(plain)) return null;
  const members = (record: object) =>
    Object.fromEntries(Object.entries(record).map(([key, item]) => [key, fromPlain(item)]));
  if (typeof plain.$float === "number") return float(plain.$float);
  if (Array.isArray(plain.$tuple)) return tuple(...plain.$tuple.map(fromPlain));
  if (Array.isArray(plain.$dict)) {
    return new Map(plain.$dict.filter(Array.isArray).map(([key, item]) => [fromPlain(key), fromPlain(item)]));
  }
  if (!isTable(plain.$object)) return dict(members(plain));
  return {
    ...object("object", members(plain.$object)),
    text: typeof plain.$text === "string" ? plain.$text : undefined,
  };
}

/** The reverse of `fromPlain`. */
export function toPlain(value: Value): PlainValue {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(toPlain);
  if (value instanceof Map) return { $dict: [...value].map(([key, item]) => [toPlain(key), toPlain(item)] as const) };
  if (is(value, "float")) return { $float: value.number };
  if (!is(value, "object")) return "items" in value ? { $tuple: value.items.map(toPlain) } : null;
  const attributes = [...value.attributes].map(([name, item]) => [name, toPlain(item)] as const);
  return { $object: Object.fromEntries(attributes), $text: toText(value) };
}

/** What `Artifact(url, final_name)` shows a template before it is downloaded. */
export function artifact(given: string, name?: string): Value {
  // The hub encodes what bash would act on between a template's double quotes.
  const url = given.replace(/["$`\\]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
  const finalName = name ?? url.slice(url.lastIndexOf("/") + 1);
  return object("Artifact", { url, final_name: finalName, src_uri: `${url} -> ${finalName}` });
}

/** Follows keys through nested dicts. */
export function valueAt(value: Value | undefined, ...keys: readonly string[]): Value | undefined {
  return keys.reduce<Value | undefined>((owner, key) => (owner instanceof Map ? owner.get(key) : undefined), value);
}

/** The string there, or the number as Python prints it. */
export function textAt(owner: Value | undefined, ...keys: readonly string[]): string | undefined {
  const value = valueAt(owner, ...keys);
  return typeof value === "string" || typeof value === "number" || is(value, "float") ? toText(value) : undefined;
}

/** As Python would show it, but objects with their attributes. */
export function describeValue(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(describeValue).join(", ")}]`;
  if (value instanceof Map)
    return `{${[...value].map(([key, item]) => `${represent(key)}: ${describeValue(item)}`).join(", ")}}`;
  if (!is(value, "object") || value.call) return represent(value);
  const shown = [...value.attributes].filter(
    ([, item]) => !is(item, "undefined") && !(is(item, "object") && item.call),
  );
  return `${value.className}(${shown.map(([name, item]) => `${name}=${describeValue(item)}`).join(", ")})`;
}
