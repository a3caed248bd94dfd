import type { Span } from "../base/source-file";
import { syntaxError, type Token } from "./lexer";
import type { Application, Arguments, Expression, Name } from "./syntax-model";
import type { TokenReader } from "./token-reader";
import { float, type Value } from "./values";

export const CONSTANTS: ReadonlyMap<string, Value> = new Map(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);

const NO_ARGUMENTS: Arguments = { positional: [], named: [], spread: undefined, spreadNamed: undefined };
/** Loosest first. Unlike Python's, Jinja's `**` groups to the left. */
const ARITHMETIC_LEVELS = [["+", "-"], ["~"], ["*", "/", "//", "%"], ["**"]];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in"];

export function parseExpression(reader: TokenReader): Expression {
  let result = parseOr(reader);
  while (reader.accept("if")) {
    const test = parseOr(reader);
    const no = reader.accept("else") ? reader.nested(() => parseExpression(reader)) : undefined;
    result = { kind: "conditional", ...reader.spanFrom(result), test, yes: result, no };
  }
  return result;
}

/** One item, or several with commas and no brackets. */
export function parseTuple(reader: TokenReader, parseItem = parseExpression): Expression {
  const first = parseItem(reader);
  if (!reader.isAt(",")) return first;
  const items = [first];
  while (reader.accept(",") && reader.peek() && !reader.isAt(")", "in", "recursive", "="))
    items.push(parseItem(reader));
  return { kind: "tuple", ...reader.spanFrom(first), items };
}

/** An expression without `x if y`, for where an `if` means something else. */
export function parseOr(reader: TokenReader): Expression {
  return reader.nested(() => parseChain(reader, ["or"], () => parseChain(reader, ["and"], () => parseNot(reader))));
}

export function parseName(reader: TokenReader): Name {
  const { text, pos, end } = reader.expectName();
  return { kind: "name", name: text, pos, end };
}

export function parseFilter(reader: TokenReader): Application {
  const { name, pos, end } = parseName(reader);
  return { name, pos, end, args: reader.isAt("(") ? parseArguments(reader) : NO_ARGUMENTS };
}

/** Items with commas between, up to and including `closer`. */
export function parseList<Item>(reader: TokenReader, closer: string, parseItem: () => Item): Item[] {
  const items: Item[] = [];
  while (!reader.accept(closer)) {
    items.push(parseItem());
    if (!reader.isAt(closer) && !reader.accept(",")) reader.unexpected(`\`,\` or \`${closer}\``);
  }
  return items;
}

function parseChain(reader: TokenReader, operators: readonly string[], parseOperand: () => Expression): Expression {
  let left = parseOperand();
  while (reader.isAt(...operators)) {
    const operator = reader.take().text;
    const right = parseOperand();
    left = { kind: "binary", ...reader.spanFrom(left), operator, left, right };
  }
  return left;
}

function parseNot(reader: TokenReader): Expression {
  if (reader.isAt("not")) {
    const start = reader.take();
    const operand = reader.nested(() => parseNot(reader));
    return { kind: "unary", ...reader.spanFrom(start), operator: "not", operand };
  }
  const first = parseArithmetic(reader, 0);
  const rest: [string, Expression][] = [];
  while (reader.isAt(...COMPARISONS) || (reader.isAt("not") && reader.peek(1)?.text === "in")) {
    const operator = (reader.accept("not") ? "not " : "") + reader.take().text;
    rest.push([operator, parseArithmetic(reader, 0)]);
  }
  return rest.length === 0 ? first : { kind: "compare", ...reader.spanFrom(first), first, rest };
}

function parseArithmetic(reader: TokenReader, level: number): Expression {
  const operators = ARITHMETIC_LEVELS[level];
  if (operators) return parseChain(reader, operators, () => parseArithmetic(reader, level + 1));
  let operand = parseSigned(reader);
  for (;;) {
    if (reader.accept("|")) {
      const application = parseFilter(reader);
      operand = { kind: "filter", ...reader.spanFrom(operand), operand, application };
    } else if (reader.accept("is")) operand = parseTest(reader, operand);
    else if (reader.isAt("(")) operand = parsePostfix(reader, operand);
    else return operand;
  }
}

function parseSigned(reader: TokenReader): Expression {
  if (!reader.isAt("-", "+")) return parsePostfix(reader, parsePrimary(reader));
  const sign = reader.take();
  const operand = reader.nested(() => parseSigned(reader));
  return { kind: "unary", ...reader.spanFrom(sign), operator: sign.text, operand };
}

function parseTest(reader: TokenReader, operand: Expression): Expression {
  const isNegated = reader.accept("not");
  const { name, pos, end } = parseName(reader);
  const next = reader.peek();
  let args = NO_ARGUMENTS;
  if (reader.isAt("(")) args = parseArguments(reader);
  else if (next && (next.kind !== "operator" || reader.isAt("[", "{")) && !reader.isAt("else", "or", "and")) {
    args = { ...NO_ARGUMENTS, positional: [parsePostfix(reader, parsePrimary(reader))] };
  }
  const span = reader.spanFrom(operand);
  const test: Expression = { kind: "test", ...span, operand, application: { name, pos, end, args } };
  return isNegated ? { kind: "unary", ...span, operator: "not", operand: test } : test;
}

function parsePostfix(reader: TokenReader, primary: Expression): Expression {
  for (let owner = primary; ;) {
    if (reader.accept(".")) {
      if (reader.peek()?.kind === "integer") {
        const key = parsePrimary(reader);
        owner = { kind: "item", ...reader.spanFrom(owner), owner, key };
      } else {
        const name = reader.expectName().text;
        owner = { kind: "attribute", ...reader.spanFrom(owner), owner, name };
      }
    } else if (reader.accept("[")) owner = parseSubscript(reader, owner);
    else if (reader.isAt("(")) {
      const args = parseArguments(reader);
      owner = { kind: "call", ...reader.spanFrom(owner), callee: owner, args };
    } else return owner;
  }
}

function parseSubscript(reader: TokenReader, owner: Expression): Expression {
  const bounds: (Expression | undefined)[] = [];
  do bounds.push(reader.isAt(":", "]") ? undefined : parseExpression(reader));
  while (bounds.length < 3 && reader.accept(":"));
  if (bounds.length > 1) {
    reader.expect("]");
    return { kind: "slice", ...reader.spanFrom(owner), owner, bounds };
  }
  const isTuple = reader.accept(",");
  if (!isTuple && !reader.isAt("]")) reader.unexpected("`]`");
  const items = [...bounds, ...parseList(reader, "]", () => parseExpression(reader))].filter((item) => !!item);
  const span = reader.spanFrom(owner);
  return { kind: "item", ...span, owner, key: (!isTuple && items[0]) || { kind: "tuple", ...span, items } };
}

function parseArguments(reader: TokenReader): Arguments {
  const positional: Expression[] = [];
  const named: [string, Expression][] = [];
  let spread, spreadNamed;
  reader.expect("(");
  parseList(reader, ")", () => {
    if (reader.accept("*")) spread = parseExpression(reader);
    else if (reader.accept("**")) spreadNamed = parseExpression(reader);
    else if (reader.peek(1)?.text === "=") {
      const name = reader.expectName().text;
      reader.take();
      named.push([name, parseExpression(reader)]);
    } else if (named.length > 0) reader.unexpected("a named argument");
    else positional.push(parseExpression(reader));
  });
  return { positional, named, spread, spreadNamed };
}

function parsePrimary(reader: TokenReader): Expression {
  if (!reader.peek() || (reader.peek()?.kind === "operator" && !reader.isAt("(", "[", "{"))) {
    reader.unexpected("an expression");
  }
  const token = reader.take();
  const constant = (value: Value): Expression => ({ kind: "constant", ...reader.spanFrom(token), value });
  switch (token.kind) {
    case "name": {
      const value = CONSTANTS.get(token.text);
      return value === undefined ? { kind: "name", name: token.text, ...reader.spanFrom(token) } : constant(value);
    }
    case "integer":
      return constant(Number(token.text.replaceAll("_", "")));
    case "float":
      return constant(float(Number(token.text.replaceAll("_", ""))));
    case "string": {
      let text = unescape(token);
      while (reader.peek()?.kind === "string") text += unescape(reader.take());
      return constant(text);
    }
    case "operator":
      return parseBracketed(reader, token);
  }
}

function parseBracketed(reader: TokenReader, opener: Token): Expression {
  if (opener.text === "[") {
    const items = parseList(reader, "]", () => parseExpression(reader));
    return { kind: "list", ...reader.spanFrom(opener), items };
  }
  if (opener.text === "{") {
    const entries = parseList(reader, "}", () => {
      const key = parseExpression(reader);
      reader.expect(":");
      return [key, parseExpression(reader)] as const;
    });
    return { kind: "dict", ...reader.spanFrom(opener), entries };
  }
  if (reader.accept(")")) return { kind: "tuple", ...reader.spanFrom(opener), items: [] };
  const inner = parseTuple(reader);
  reader.expect(")");
  return inner;
}

const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** Python's escapes; an unknown one keeps its backslash. */
export function unescape(literal: Span & { readonly text: string }): string {
  const escapes = /\\([0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gs;
  return literal.text.slice(1, -1).replace(escapes, (whole, code: string) => {
    if (!/^[0-7xuU]/.test(code)) return SIMPLE_ESCAPES[code] ?? whole;
    const point = /^\d/.test(code) ? parseInt(code, 8) : parseInt(code.slice(1), 16);
    if (!(point <= 0x10ffff)) throw syntaxError(`The escape \`${whole}\` is incomplete or too large.`, literal);
    return String.fromCodePoint(point);
  });
}
