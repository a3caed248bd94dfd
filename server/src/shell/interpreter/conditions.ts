import type * as bash from "unbash";
import { UNKNOWN_MARK } from "../unknown-mark";
import { calculate } from "./arithmetic";
import { spendOnText } from "./budget";
import { compilePatternSource, compileRegexSource, compileWordString } from "./expansion";
import { dependsOnLocale } from "./locale";
import { DEFAULT_OPTIONS, SET_OPTIONS } from "./option-names";
import { isErraticInBash, matchesWhole, parsePattern } from "./patterns";
import { parseReference, readReference, throughNameReference } from "./references";
import { matchRegex } from "./regex";
import { isOptionOn } from "./shell-options";
import { negate, statusOf, UNKNOWN_STATUS, type Run, type Shell, type Status, type Unit } from "./state";
import { EMPTY, isSurelyNonEmpty, plain, slice, UNKNOWN, type Value } from "./value";
import { assignableVariable, findVariable, forget, isInDoubt, isNameReference } from "./variables";

const NUMERIC = new Map<string, (left: bigint, right: bigint) => boolean>([
  ["-eq", (left, right) => left === right],
  ["-ne", (left, right) => left !== right],
  ["-lt", (left, right) => left < right],
  ["-le", (left, right) => left <= right],
  ["-gt", (left, right) => left > right],
  ["-ge", (left, right) => left >= right],
]);

/** What stands between `[[` and `]]`. */
export function compileCondition(unit: Unit, node: bash.TestExpression): Run {
  switch (node.type) {
    case "TestGroup":
      return compileCondition(unit, node.expression);
    case "TestNot": {
      const operand = compileCondition(unit, node.operand);
      return node.negations.length % 2 === 0 ? operand : (shell) => negate(operand(shell));
    }
    case "TestLogical": {
      const operands = node.operands.map((operand) => compileCondition(unit, operand));
      const isOr = node.operator === "||";
      return (shell) => testLogical(isOr, operands, (operand) => operand(shell));
    }
    case "TestUnary": {
      const operand = compileWordString(unit, node.operand);
      const { operator } = node;
      return (shell) => testUnary(shell, operator, operand(shell));
    }
    case "TestBinary":
      return compileBinary(unit, node);
  }
}

/** A deciding operand settles it even after an unknown one. */
export function testLogical<Operand>(
  isOr: boolean,
  operands: readonly Operand[],
  test: (operand: Operand) => Status,
): Status {
  let result = statusOf(!isOr);
  for (const operand of operands) {
    const status = test(operand);
    if (status === UNKNOWN_STATUS) result = status;
    else if ((status === 0) === isOr) return statusOf(isOr);
  }
  return result;
}

function compileBinary(unit: Unit, { operator, left, right }: bash.TestBinaryExpression): Run {
  const subject = compileWordString(unit, left);
  if (operator === "=~") {
    const regex = compileRegexSource(unit, right);
    return (shell) => testRegex(shell, subject(shell), regex(shell));
  }
  if (operator === "=" || operator === "==" || operator === "!=") {
    const pattern = compilePatternSource(unit, right);
    const matches: Run = (shell) => testPattern(shell, subject(shell), pattern(shell));
    return operator === "!=" ? (shell) => negate(matches(shell)) : matches;
  }
  const other = compileWordString(unit, right);
  return (shell) => testOrder(shell, operator, subject(shell), other(shell));
}

/** Outside `[[`, a parenthesis in a pattern is an ordinary character unless `extglob` is on. */
export function underExtglob(shell: Shell, pattern: Value): Value {
  if (!pattern.text.includes("(") || !/[?*+@!]\(/.test(pattern.text)) return pattern;
  const isOn = isOptionOn(shell, "extglob");
  return isOn
    ? pattern
    : isOn === false
      ? plain(pattern.text.replace(/(\\.)|\(/gs, (_, kept?: string) => kept ?? "\\("))
      : UNKNOWN;
}

export function testPattern(shell: Shell, subject: Value, pattern: Value): Status {
  if (pattern.isUnknown) return UNKNOWN_STATUS;
  const ignoresCase = shell.options !== DEFAULT_OPTIONS && isOptionOn(shell, "nocasematch");
  if (ignoresCase === undefined || (ignoresCase && /\[:(upper|lower):/.test(pattern.text))) return UNKNOWN_STATUS;
  const source = ignoresCase ? pattern.text.toLowerCase() : pattern.text;
  const text = ignoresCase ? subject.text.toLowerCase() : subject.text;
  spendOnText(shell, source.length);
  if (!subject.isUnknown && !/[\\*?[(]/.test(source)) return statusOf(source === text);
  const elements = parsePattern(source);
  if (isErraticInBash(shell, elements) || dependsOnLocale(shell, text, source)) return UNKNOWN_STATUS;
  if (!subject.isUnknown) return statusOf(matchesWhole(shell, elements, text));
  // If stars alone can take in the unknown parts, it matches whatever they hold.
  if (elements.every(({ kind }) => kind === "star" || kind === "text") && matchesWhole(shell, elements, text)) return 0;
  const [first] = elements;
  const knownStart = text.slice(0, text.indexOf(UNKNOWN_MARK));
  const cannotStartSo =
    first?.kind === "text" && !first.text.startsWith(knownStart) && !knownStart.startsWith(first.text);
  return cannotStartSo ? 1 : UNKNOWN_STATUS;
}

function testRegex(shell: Shell, subject: Value, regex: Value): Status {
  const ignoresCase = isOptionOn(shell, "nocasematch");
  // A backslash between brackets may be a member, or what is left of quoting.
  const isAmbiguous = subject.text.includes("\\") && /\[[^\]]*\\/.test(regex.text);
  const matched = ignoresCase ? regex.text.replace(/\[:(upper|lower):/g, "[:alpha:") : regex.text;
  const isKnown =
    !isAmbiguous && !subject.isUnknown && !regex.isUnknown && !dependsOnLocale(shell, subject.text, matched);
  const match =
    isKnown && ignoresCase !== undefined ? matchRegex(shell, regex.text, subject.text, ignoresCase) : undefined;
  const groups = assignableVariable(shell, "BASH_REMATCH");
  if (groups && (match === undefined || isInDoubt(shell, groups))) {
    forget(groups);
  } else if (groups) {
    groups.isUnknown = false;
    groups.content = Array.from(match?.indices ?? [], (range) => (range ? slice(subject, ...range) : EMPTY));
  }
  return match === undefined ? UNKNOWN_STATUS : statusOf(match !== null);
}

/** Numeric and alphabetical comparisons. Those of files are unknown. */
export function testOrder(shell: Shell, operator: string, left: Value, right: Value): Status {
  if (left.isUnknown || right.isUnknown) return UNKNOWN_STATUS;
  if (operator === "<") return statusOf(left.text < right.text);
  if (operator === ">") return statusOf(left.text > right.text);
  const compare = NUMERIC.get(operator);
  if (!compare) return UNKNOWN_STATUS;
  const [first, second] = [calculate(shell, left), calculate(shell, right)];
  return first === undefined || second === undefined ? UNKNOWN_STATUS : statusOf(compare(first, second));
}

/** Tests of files are unknown. */
export function testUnary(shell: Shell, operator: string, operand: Value): Status {
  if (operator === "-n" || operator === "-z") {
    const hasText = isSurelyNonEmpty(operand) ? 0 : operand.isUnknown ? UNKNOWN_STATUS : 1;
    return operator === "-n" ? hasText : negate(hasText);
  }
  if (operand.isUnknown) return UNKNOWN_STATUS;
  if (operator === "-o") return statusOf(SET_OPTIONS.includes(operand.text) && isOptionOn(shell, operand.text));
  if (operator === "-t") return /^\s*\d{1,9}\s*$/.test(operand.text) ? UNKNOWN_STATUS : 1;
  if (operator === "-R") {
    const variable = shell.variables.get(operand.text);
    return statusOf(variable?.isUnknown ? undefined : isNameReference(variable) && variable?.content !== undefined);
  }
  if (operator !== "-v") {
    return operand.text === "" ? 1 : (shell.surroundings.world?.testFile(operator, operand) ?? UNKNOWN_STATUS);
  }
  const written = /^\w/.test(operand.text) ? parseReference(operand.text) : undefined;
  if (!written) return 1;
  const reference = throughNameReference(shell, written);
  const reading = readReference(shell, reference);
  const isPositional = /^\d/.test(reference.name);
  const isDoubtful = (reference.subscript || isPositional) && reading && "text" in reading && reading.isUnknown;
  if (isDoubtful || findVariable(shell, reference.name)?.isUnknown) return UNKNOWN_STATUS;
  return statusOf(reading !== undefined && ("text" in reading || reading.items.length > 0));
}
