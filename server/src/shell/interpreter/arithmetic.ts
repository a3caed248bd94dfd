import { LRUCache } from "lru-cache";
import { parse } from "unbash";
import type * as bash from "unbash";
import { spend } from "./budget";
import { compileQuotedText } from "./expansion";
import { parseReference, readReference, writeReference } from "./references";
import { runInDoubt, runNested } from "./scopes";
import { reportError, type Shell } from "./state";
import { EMPTY, plain, UNKNOWN, type Value } from "./value";

/** Undefined is unknown. */
export type Calculate = (shell: Shell) => bigint | undefined;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

const BINARY = new Map<string, (left: bigint, right: bigint) => bigint | undefined>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["/", (left, right) => (right === 0n ? undefined : left / right)],
  ["%", (left, right) => (right === 0n ? undefined : left % right)],
  ["**", (left, right) => (right < 0n || right > 1024n ? undefined : left ** right)],
  ["<<", (left, right) => left << (right & 63n)],
  [">>", (left, right) => left >> (right & 63n)],
  ["&", (left, right) => left & right],
  ["|", (left, right) => left | right],
  ["^", (left, right) => left ^ right],
  ["<", (left, right) => truth(left < right)],
  [">", (left, right) => truth(left > right)],
  ["<=", (left, right) => truth(left <= right)],
  [">=", (left, right) => truth(left >= right)],
  ["==", (left, right) => truth(left === right)],
  ["!=", (left, right) => truth(left !== right)],
]);

const UNARY = new Map<string, (operand: bigint) => bigint>([
  ["-", (operand) => BigInt.asIntN(64, -operand)],
  ["+", (operand) => operand],
  ["~", (operand) => ~operand],
  ["!", (operand) => truth(operand === 0n)],
]);

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_";

const expressions = new LRUCache<string, Calculate>({ max: 2000 });

/** For text as written. Bash expands it first and parses the result, so `$a` may hold operators. */
export function compileArithmetic(text: string): Calculate {
  if (!/[$`"\\]/.test(text)) return compileExpression(text);
  const expand = compileQuotedText(text);
  return (shell) => calculate(shell, expand(shell));
}

/** What an expression that cannot be parsed, for its unknown part, still visibly assigns. */
const ASSIGNED_NAME = /\b([A-Za-z_]\w*)\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)|(?:\+\+|--)\s*([A-Za-z_]\w*)/g;

/** The value of already expanded text. */
export function calculate(shell: Shell, { text, isUnknown }: Value): bigint | undefined {
  if (isUnknown) {
    for (const [, before, after] of text.matchAll(ASSIGNED_NAME)) {
      writeReference(shell, { name: before ?? after ?? "", subscript: undefined }, UNKNOWN);
    }
    return undefined;
  }
  if (/^(0|-?[1-9]\d{0,17})$/.test(text)) return BigInt(text);
  spend(shell, 1 + text.length / 4);
  let result: bigint | undefined;
  runNested(shell, () => {
    result = compileExpression(text)(shell);
    return 0;
  });
  return result;
}

export function parseInteger(text: string): bigint | undefined {
  const [, explicitBase, prefix, digits] = /^(?:(\d+)#|(0[xX]|0(?=\d))|(?=\d))([\w@]{1,200})$/.exec(text) ?? [];
  const base = explicitBase ? Number(explicitBase) : prefix === "0" ? 8 : prefix ? 16 : 10;
  if (digits === undefined || base < 2 || base > DIGITS.length) return undefined;
  let number = 0n;
  for (const character of base > 36 ? digits : digits.toLowerCase()) {
    const digit = DIGITS.indexOf(character);
    if (digit >= base) return undefined;
    number = number * BigInt(base) + BigInt(digit);
  }
  return BigInt.asIntN(64, number);
}

function compileExpression(text: string): Calculate {
  let compiled = expressions.get(text);
  if (compiled) return compiled;
  const { commands, errors } = parse(`((${text}))`);
  const command = commands[0]?.command;
  const expression = !errors && command?.type === "ArithmeticCommand" ? command.expression : undefined;
  // The parser stops quietly at text that it cannot read.
  const isWhole = expression !== undefined && expression.end >= text.trimEnd().length + 2;
  compiled = text.trim() === "" ? () => 0n : isWhole ? compileNode(expression) : () => undefined;
  expressions.set(text, compiled);
  return compiled;
}

function compileNode(node: bash.ArithmeticExpression): Calculate {
  switch (node.type) {
    case "ArithmeticWord":
      return compileOperand(node.value);
    case "ArithmeticGroup":
      return compileNode(node.expression);
    case "ArithmeticUnary":
      return compileUnary(node);
    case "ArithmeticBinary":
      return compileBinary(node);
    case "ArithmeticTernary":
      return choose(compileNode(node.test), compileNode(node.consequent), compileNode(node.alternate));
    case "ArithmeticCommandExpansion":
      return () => undefined;
  }
}

function compileOperand(text: string): Calculate {
  const reference = /^[A-Za-z_]/.test(text) ? parseReference(text) : undefined;
  if (!reference) {
    const number = parseInteger(text);
    return () => number;
  }
  return (shell) => {
    const value = readReference(shell, reference) ?? EMPTY;
    return "items" in value ? undefined : calculate(shell, value);
  };
}

function choose(test: Calculate, whenTrue: Calculate, whenFalse: Calculate): Calculate {
  return (shell) => {
    const condition = test(shell);
    if (condition !== undefined) return condition === 0n ? whenFalse(shell) : whenTrue(shell);
    const { status } = shell;
    runInDoubt(shell, () => Number(whenTrue(shell) === whenFalse(shell)));
    shell.status = status;
    return undefined;
  };
}

function compileUnary({ operator, operand, prefix }: bash.ArithmeticUnary): Calculate {
  const read = compileNode(operand);
  const apply = UNARY.get(operator);
  if (apply) {
    return (shell) => {
      const number = read(shell);
      return number === undefined ? undefined : apply(number);
    };
  }
  // Before anything but a variable, `--` is two signs.
  if (operand.type !== "ArithmeticWord" || /^\d/.test(operand.value)) return prefix ? read : () => undefined;
  const change = operator === "++" ? 1n : -1n;
  const update = assignTo(
    operand,
    combine("+", read, () => change),
  );
  return prefix ? update : combine("-", update, () => change);
}

function compileBinary({ operator, left, right }: bash.ArithmeticBinary): Calculate {
  const [first, second] = [compileNode(left), compileNode(right)];
  const secondAsTruth = combine("!=", second, () => 0n);
  if (operator === "&&") return choose(first, secondAsTruth, () => 0n);
  if (operator === "||") return choose(first, () => 1n, secondAsTruth);
  if (operator === "=") return assignTo(left, second);
  if (BINARY.has(operator)) return combine(operator, first, second);
  if (operator !== ",") return assignTo(left, combine(operator.slice(0, -1), first, second));
  return (shell) => {
    first(shell);
    return second(shell);
  };
}

function combine(operator: string, first: Calculate, second: Calculate): Calculate {
  const apply = BINARY.get(operator);
  return (shell) => {
    const left = first(shell);
    const right = second(shell);
    if (right === 0n && (operator === "/" || operator === "%")) reportError(shell, "division by zero");
    const result = left === undefined || right === undefined ? undefined : apply?.(left, right);
    return result === undefined ? undefined : BigInt.asIntN(64, result);
  };
}

function assignTo(target: bash.ArithmeticExpression, compute: Calculate): Calculate {
  const reference = target.type === "ArithmeticWord" ? parseReference(target.value) : undefined;
  if (!reference) return () => undefined;
  return (shell) => {
    const number = compute(shell);
    writeReference(shell, reference, numberValue(number));
    return number;
  };
}

export function numberValue(number: bigint | number | undefined): Value {
  return number === undefined ? UNKNOWN : plain(String(number));
}
