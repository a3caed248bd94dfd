import { is, toText, type Value } from "../../jinja/values";
import type { PlainValue } from "../values";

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
