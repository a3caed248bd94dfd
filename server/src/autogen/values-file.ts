import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { memoize } from "../base/lazy";
import type { SourceFile, Span } from "../base/source-file";
import { float, type Dict, type Value } from "../jinja/values";

export interface ValuesFile {
  /** Empty when there is an error. */
  readonly values: Dict;
  readonly keySpans: ReadonlyMap<string, Span>;
  readonly error: { readonly message: string; readonly span: Span } | undefined;
}

const MAX_VALUES_NESTING = 100;

/** Reads JSON with comments as Python reads JSON: keys keep their order, and `1.0` is a float. */
export const parseValuesFile = memoize(({ text }: SourceFile): ValuesFile => {
  const spanOf = ({ offset, length }: Node | ParseError) => ({
    pos: offset,
    end: Math.min(offset + length, text.length),
  });
  const broken = (message: string, span: Span = { pos: 0, end: 0 }) => ({
    values: new Map(),
    keySpans: new Map(),
    error: { message, span },
  });
  const convert = (node: Node | undefined, depth: number): Value => {
    if (depth > MAX_VALUES_NESTING) throw new RangeError();
    const children = node?.children ?? [];
    if (node?.type === "array") return children.map((child) => convert(child, depth + 1));
    if (node?.type === "object") {
      return new Map(children.map(({ children: [key, item] = [] }) => [String(key?.value), convert(item, depth + 1)]));
    }
    if (node?.type !== "number") return (node?.value ?? null) as Value;
    const number = Number(node.value);
    return /[.eE]/.test(text.slice(node.offset, node.offset + node.length)) || !Number.isFinite(number)
      ? float(number)
      : number;
  };

  try {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors[0]) {
      const reason = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      return broken(`This is not valid JSON: ${reason}.`, spanOf(errors[0]));
    }
    const values = root ? convert(root, 0) : new Map<Value, Value>();
    if (!(values instanceof Map))
      return broken("The values must be one object, from variable names to values.", root && spanOf(root));
    const keys = (root?.children ?? []).flatMap(({ children }) => children?.slice(0, 1) ?? []);
    return { values, keySpans: new Map(keys.map((key) => [String(key.value), spanOf(key)])), error: undefined };
  } catch (error) {
    if (error instanceof RangeError) return broken(`The values nest more than ${MAX_VALUES_NESTING} levels deep.`);
    throw error;
  }
});
