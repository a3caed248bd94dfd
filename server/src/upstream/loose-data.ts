import { parse as parseToml } from "smol-toml";
import { messageOf, UserError } from "../base/errors";
import { fitsName, MAX_NESTING } from "../base/limits";
import type { SourceTree } from "../distfiles/source-tree";

// JSON and TOML from upstream can have any shape. These read what is expected, and nothing of anything else.

export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The table at `keys`; empty when there is none. */
export function tableAt(value: unknown, ...keys: readonly string[]): Table {
  const found = keys.reduce((parent, key) => (isTable(parent) ? parent[key] : undefined), value);
  return isTable(found) ? found : {};
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** distutils wrote UNKNOWN for what it was not told. */
export function textOf(value: unknown): string | undefined {
  const text = typeof value === "string" ? value.trim() : "";
  return text === "" || text === "UNKNOWN" ? undefined : text;
}

/** A name or a version, which may be written as a number. */
export function nameOf(value: unknown): string | undefined {
  const text = typeof value === "number" ? String(value) : textOf(value);
  return text !== undefined && fitsName(text) ? text : undefined;
}

export function textsOf(value: unknown): string[] {
  return listOf(value).flatMap((item) => textOf(item) ?? []);
}

/** Empty for a missing file. */
export function readToml(tree: Pick<SourceTree, "read">, path: string): Table {
  const text = tree.read(path) ?? "";
  try {
    return parseToml(text, { integersAsBigInt: "asNeeded", maxDepth: MAX_NESTING });
  } catch (error) {
    const [reason = ""] = messageOf(error).split("\n");
    const isTooDeep = reason.includes("excessively nested");
    throw new UserError(
      `The project's ${path} cannot be read: ${isTooDeep ? `it nests deeper than the limit of ${MAX_NESTING}` : reason}.`,
    );
  }
}
