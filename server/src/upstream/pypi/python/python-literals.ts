// Reads the constants of a setup.py or conf.py without running it. Whatever is computed is undefined.

import { lazy } from "../../../base/lazy";
import { groupBy } from "../../../base/lists";
import { MAX_NESTING, stepLimit } from "../../../base/limits";
import { closerOf, nestingChange, splitAtCommas, stringValue, TOKEN } from "./python-tokens";

export type Literal = string | readonly Literal[] | { readonly [key: string]: Literal | undefined };

export interface PythonConstants {
  /** The value of a name that is bound once and never changed. */
  variable(name: string): Literal | undefined;
  /** The keyword arguments of the last call of `name`; undefined without one, or when it is passed `**more`. */
  argumentsOf(name: string): ReadonlyMap<string, Literal | undefined> | undefined;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const CHANGING_METHODS = ["append", "extend", "insert", "remove", "update", "pop", "setdefault"];

export function readPythonConstants(text: string): PythonConstants {
  const tokens = significantTokens(text);
  const statementsByWord = lazy(() =>
    groupBy(
      [...tokens.keys()].filter((at) => startsStatement(tokens[at - 1])),
      (at) => tokens[at],
    ),
  );
  const spend = stepLimit("Reading the constants of a Python file");
  const resolved = new Map<string, Literal | undefined>();

  function variable(name: string, depth = 0): Literal | undefined {
    if (resolved.has(name)) return resolved.get(name);
    resolved.set(name, undefined);
    const statements = statementsByWord().get(name) ?? [];
    const bindings = statements.filter((at) => ["=", "+=", "|=", "[", ":"].includes(tokens[at + 1] ?? ""));
    const isChanged = statements.some(
      (at) => tokens[at + 1] === "." && CHANGING_METHODS.includes(tokens[at + 2] ?? ""),
    );
    const [binding] = bindings;
    if (binding === undefined || bindings.length > 1 || isChanged) return undefined;
    const statement = tokens.slice(binding, tokens.indexOf("\n", binding));
    spend(statement.length);
    const equals = statement.indexOf("=");
    if (equals < 0) return undefined;
    resolved.set(name, valueOf(statement.slice(equals + 1), depth + 1));
    return resolved.get(name);
  }

  function valueOf(expression: readonly string[], depth: number): Literal | undefined {
    const [first = ""] = expression;
    spend(expression.length);
    if (depth > MAX_NESTING || expression.length === 0) return undefined;
    if (expression.every((token) => /^[rRuU]?["']/.test(token))) return expression.map(stringValue).join("");
    if (expression.length === 1) return /^[A-Za-z_]\w*$/.test(first) ? variable(first, depth) : undefined;
    if (!CLOSERS[first] || closerOf(expression, 0) !== expression.length - 1) return undefined;
    const items = splitAtCommas(expression.slice(1, -1));
    if (first === "{") {
      const entries = items.map((item) => [valueOf(item.slice(0, 1), depth + 1), valueOf(item.slice(2), depth + 1)]);
      const isPlain = entries.every(([key], index) => typeof key === "string" && items[index]?.[1] === ":");
      return isPlain ? (Object.fromEntries(entries) as Literal) : undefined;
    }
    const values = items.map((item) => valueOf(item, depth + 1));
    if (first === "(" && items.length === 1 && expression.at(-2) !== ",") return values[0];
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  return {
    variable,
    argumentsOf(name) {
      const call = tokens.findLastIndex((token, at) => token === name && tokens[at + 1] === "(");
      const items = call < 0 ? undefined : splitAtCommas(tokens.slice(call + 2, closerOf(tokens, call + 1)));
      if (!items || items.some(([first]) => first === "**")) return undefined;
      return new Map(items.filter((item) => item[1] === "=").map((item) => [item[0] ?? "", valueOf(item.slice(2), 0)]));
    },
  };
}

/** Without comments; a newline stays only where it ends a statement. */
function significantTokens(text: string): string[] {
  let depth = 0;
  const tokens = (text.match(TOKEN) ?? []).filter((token) => {
    depth = Math.max(0, depth + nestingChange(token));
    return !token.startsWith("#") && token !== "\\\n" && (token !== "\n" || depth === 0);
  });
  return [...tokens, "\n"];
}

function startsStatement(previous: string | undefined): boolean {
  return previous === undefined || previous === "\n" || previous === ":" || previous === ";";
}
