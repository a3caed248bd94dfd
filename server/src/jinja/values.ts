import { fail } from "./errors";
import { joinWithinLimit, spend } from "./limits";

/** A Python value. A number is an `int`, an array a `list`, a map a `dict`. */
export type Value = null | boolean | number | string | Value[] | Dict | Tagged;
export type Dict = Map<Value, Value>;
export type Named = ReadonlyMap<string, Value>;
export type Call = (positional: readonly Value[], named: Named) => Value;

type Tagged =
  | { readonly type: "float"; readonly number: number }
  /** Sequences other than lists. A generator has no length, is always true, and is used up by a loop. */
  | {
      readonly type: SequenceType;
      readonly items: readonly Value[];
      readonly fields?: readonly string[];
      readonly text?: string;
    }
  | {
      readonly type: "object";
      readonly className: string;
      readonly attributes: Map<string, Value>;
      readonly text?: string;
      readonly call?: Call;
    }
  | { readonly type: "undefined"; readonly reason: string };

type SequenceType = "tuple" | "range" | "generator" | "dict_keys" | "dict_values" | "dict_items";
type OfType<Type> = Tagged & { readonly type: Type };

export const float = (number: number): Value => ({ type: "float", number });
export const sequence = (type: SequenceType, items: readonly Value[]): Value => ({ type, items });
export const tuple = (...items: readonly Value[]): Value => sequence("tuple", items);
export const undefinedValue = (reason: string): Value => ({ type: "undefined", reason });

export function object(className: string, attributes: Readonly<Record<string, Value>>): OfType<"object"> {
  return { type: "object", className, attributes: new Map(Object.entries(attributes)) };
}

export function callable(call: Call, text?: string): Value {
  return { ...object("function", {}), call, text };
}

export function dict(entries: Readonly<Record<string, Value>>): Dict {
  return new Map(Object.entries(entries));
}

export function is<Type extends Tagged["type"]>(value: Value | undefined, type: Type): value is OfType<Type> {
  return typeof value === "object" && value !== null && "type" in value && value.type === type;
}

/** Raises as Jinja does when an undefined value is used for more than printing, testing or looping. */
export function defined(value: Value): Value {
  return is(value, "undefined") ? fail(value.reason) : value;
}

export function typeName(value: Value): string {
  if (value === null) return "None";
  if (typeof value !== "object") return typeof value === "string" ? "str" : typeof value === "number" ? "int" : "bool";
  if (Array.isArray(value)) return "list";
  return value instanceof Map ? "dict" : value.type === "object" ? value.className : value.type;
}

/** Undefined for what is no int, bool or float. */
export function numberOf(value: Value): number | undefined {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  return is(value, "float") ? value.number : undefined;
}

/** What a loop over the value yields; undefined when it cannot be looped over. */
export function itemsIn(value: Value): readonly Value[] | undefined {
  if (typeof value === "string") return [...value];
  if (typeof value !== "object" || value === null) return undefined;
  if (Array.isArray(value)) return value;
  if (value instanceof Map) return [...value.keys()];
  return "items" in value ? value.items : value.type === "undefined" ? [] : undefined;
}

export function iterate(value: Value): readonly Value[] {
  const items = itemsIn(value) ?? fail(`Cannot loop over a value of type ${typeName(value)}.`);
  spend(items.length / 4);
  return is(value, "generator") ? (items as Value[]).splice(0) : items;
}

export function isTrue(value: Value): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (value instanceof Map) return value.size > 0;
  if (is(value, "float")) return value.number !== 0;
  return is(value, "generator") || itemsIn(value)?.length !== 0;
}

/** Python's `str`. */
export function toText(value: Value): string {
  if (typeof value === "string") return value;
  if (is(value, "undefined")) return "";
  return (is(value, "object") ? value.text : undefined) ?? represent(value);
}

/** Python's `repr`. */
export function represent(value: Value): string {
  spend(1);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return BigInt(value).toString();
  if (typeof value === "string") return representText(value);
  const list = (items: readonly Value[]) => joinWithinLimit(items.map(represent), ", ");
  if (Array.isArray(value)) return `[${list(value)}]`;
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => `${represent(key)}: ${represent(item)}`);
    return `{${joinWithinLimit(entries, ", ")}}`;
  }
  switch (value.type) {
    case "float":
      return representFloat(value.number);
    case "tuple":
      return `(${list(value.items)}${value.items.length === 1 ? "," : ""})`;
    case "undefined":
      return "Undefined";
    case "object":
    case "generator":
      return `<${typeName(value)} object>`;
    default:
      return value.text ?? `${value.type}([${list(value.items)}])`;
  }
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  " ": " ",
};

function representText(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\\p{C}\p{Z}]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    const [letter, width] = code.length <= 2 ? ["x", 2] : code.length <= 4 ? ["u", 4] : ["U", 8];
    return SHORT_ESCAPES[character] ?? `\\${letter}${code.padStart(width, "0")}`;
  });
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

function representFloat(number: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf";
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return number.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(number) ? `${Object.is(number, -0) ? "-0" : number}.0` : String(number);
}
