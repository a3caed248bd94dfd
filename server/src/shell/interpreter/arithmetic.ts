import { LRUCache } from "lru-cache";
import { parseArithmetic, type ArithmeticNode } from "./arithmetic-syntax";
import { spend } from "./budget";
import { compileQuotedText } from "./expansion";
import { keyOf, parseAssignable, readRequired, writeReference, type Reference } from "./references";
import { runInDoubt, runNested } from "./scopes";
import { reportError, type Shell } from "./state";
import { EMPTY, plain, UNKNOWN, type Value } from "./value";
import { findVariable } from "./variables";

/** Undefined is unknown. */
export type Calculate = (shell: Shell) => bigint | undefined;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

const BINARY = new Map<string, (left: bigint, right: bigint) => bigint | undefined>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["/", (left, right) => (right === 0n ? undefined : left / right)],
  ["%", (left, right) => (right === 0n ? undefined : left % right)],
  ["**", (left, right) => (right < 0n ? undefined : power(left, right))],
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

function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n;
  return BigInt.asIntN(64, power(base, exponent / 2n) ** 2n * (exponent % 2n === 1n ? base : 1n));
}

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
const ASSIGNED_NAME =
  /\b([A-Za-z_]\w*)(?:\[[^\]]*\])?\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)|(?:\+\+|--)\s*([A-Za-z_]\w*)/g;

function forgetAssigned(shell: Shell, text: string): undefined {
  for (const [whole, before, after] of text.matchAll(ASSIGNED_NAME)) {
    const subscript = whole.includes("[") ? () => UNKNOWN : undefined;
    writeReference(shell, { name: before ?? after ?? "", subscript }, UNKNOWN);
  }
  return undefined;
}

/** The value of already expanded text. */
export function calculate(shell: Shell, { text, isUnknown }: Value): bigint | undefined {
  if (isUnknown) return forgetAssigned(shell, text);
  if (text === "") return 0n;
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
  if (/^0[xX]$/.test(text)) return 0n;
  const [, explicitBase, prefix, digits] = /^(?:([1-9]\d*)#|(0[xX]|0(?=\d))|(?=\d))([\w@]{1,200})$/.exec(text) ?? [];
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
  const expression = parseArithmetic(text);
  compiled = expression ? compileNode(expression) : (shell) => forgetAssigned(shell, text);
  expressions.set(text, compiled);
  return compiled;
}

function compileNode(node: ArithmeticNode): Calculate {
  switch (node.kind) {
    case "operand":
      return compileOperand(node.text);
    case "unary": {
      const [read, apply] = [compileNode(node.operand), UNARY.get(node.operator)];
      return (shell) => {
        const number = read(shell);
        return number === undefined ? undefined : apply?.(number);
      };
    }
    case "binary":
      return compileBinary(node.operator, compileNode(node.left), compileNode(node.right));
    case "choice":
      return choose(compileNode(node.test), compileNode(node.whenTrue), compileNode(node.whenFalse));
    case "assignment":
      return compileUpdate(node);
  }
}

function compileOperand(text: string): Calculate {
  const reference = parseAssignable(text);
  if (reference) return (shell) => numberAt(shell, reference);
  const number = parseInteger(text);
  return () => number;
}

function numberAt(shell: Shell, reference: Reference): bigint | undefined {
  const value = readRequired(shell, reference) ?? EMPTY;
  return "items" in value ? undefined : calculate(shell, value);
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

function compileBinary(operator: string, first: Calculate, second: Calculate): Calculate {
  const secondAsTruth = combine("!=", second, () => 0n);
  if (operator === "&&") return choose(first, secondAsTruth, () => 0n);
  if (operator === "||") return choose(first, () => 1n, secondAsTruth);
  if (operator !== ",") return combine(operator, first, second);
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

function compileUpdate({ target, operator, value, givesPrevious }: ArithmeticNode & { kind: "assignment" }): Calculate {
  const written = parseAssignable(target);
  if (!written) return () => undefined;
  const compute = compileNode(value);
  return (shell) => {
    const reference = operator === "" ? written : withFixedSubscript(shell, written);
    const previous = operator === "" ? undefined : numberAt(shell, reference);
    const number = operator === "" ? compute(shell) : combine(operator, () => previous, compute)(shell);
    writeReference(shell, reference, numberValue(number));
    return givesPrevious ? previous : number;
  };
}

/** `a[i++] += 1` works out its subscript once. */
function withFixedSubscript(shell: Shell, reference: Reference): Reference {
  const { name, subscript } = reference;
  if (typeof subscript !== "function") return reference;
  const key = keyOf(shell, findVariable(shell, name), subscript(shell));
  return { name, subscript: () => (key === undefined ? UNKNOWN : plain(String(key))) };
}

export function numberValue(number: bigint | number | undefined): Value {
  return number === undefined ? UNKNOWN : plain(String(number));
}
