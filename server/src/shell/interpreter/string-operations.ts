import type * as bash from "unbash";
import { singleQuote } from "../quoting";
import { spend, spendOnText } from "./budget";
import { decodeEscapes } from "./builtins/escapes";
import { compilePatternSource, compileWordString } from "./expansion";
import { isErraticInBash, matchEnds, matchesWhole, parsePattern, suffixStarts, type Pattern } from "./patterns";
import type { Shell, Unit } from "./state";
import { concat, EMPTY, plain, slice, UNKNOWN, type Value } from "./value";

type Operation =
  | bash.ParameterRemoveOperation
  | bash.ParameterReplaceOperation
  | bash.ParameterCaseOperation
  | bash.ParameterTransformOperation;

/** Expands the operands once, and gives the function to apply to each item. */
type Prepare = (shell: Shell) => (value: Value) => Value;

const TRANSFORMS = new Map<string, (text: string) => string>([
  ["Q", singleQuote],
  ["E", (text) => decodeEscapes(text, "format").text],
  ["U", (text) => text.toUpperCase()],
  ["L", (text) => text.toLowerCase()],
  ["u", (text) => text.charAt(0).toUpperCase() + text.slice(1)],
]);

export function compileStringOperation(unit: Unit, operation: Operation): Prepare {
  if (operation.type === "Transform") {
    const transform = TRANSFORMS.get(operation.operand.text);
    return (shell) => (value) => {
      spendOnText(shell, value.text.length);
      return transform && !value.isUnknown ? plain(transform(value.text)) : UNKNOWN;
    };
  }
  const patternWord = operation.type === "Replace" ? operation.pattern : operation.operand;
  const expandPattern = patternWord ? compilePatternSource(unit, patternWord) : () => EMPTY;
  const expandReplacement = operation.type === "Replace" ? compileWordString(unit, operation.replacement) : () => EMPTY;
  return (shell) => {
    const source = expandPattern(shell);
    const replacement = expandReplacement(shell);
    spendOnText(shell, source.text.length * 8);
    const pattern = parsePattern(source.text);
    if (source.isUnknown || isErraticInBash(shell, pattern)) return () => UNKNOWN;
    return (value) => {
      if (value.isUnknown) return UNKNOWN;
      if (operation.type === "Remove") return remove(shell, value, pattern, operation.operator);
      if (operation.type === "Replace") return replace(shell, value, pattern, operation.operator, replacement);
      return changeCase(shell, value, pattern, operation.operator);
    };
  };
}

function remove(shell: Shell, value: Value, pattern: Pattern, operator: string): Value {
  const choice = operator.length === 1 ? 0 : -1;
  if (operator.startsWith("#")) return slice(value, matchEnds(shell, pattern, value.text, 0).at(choice) ?? 0);
  return slice(value, 0, suffixStarts(shell, pattern, value.text).at(choice));
}

function replace(shell: Shell, value: Value, pattern: Pattern, operator: string, replacement: Value): Value {
  const { text } = value;
  if (operator === "/#") {
    const end = matchEnds(shell, pattern, text, 0).at(-1);
    return end === undefined ? value : concat(replacement, slice(value, end));
  }
  if (operator === "/%") {
    const start = suffixStarts(shell, pattern, text).at(-1);
    return start === undefined ? value : concat(slice(value, 0, start), replacement);
  }
  const [first] = pattern;
  if (!first) return value;
  if (text === "") return matchesWhole(shell, pattern, text) ? replacement : value;
  spendOnText(shell, text.length);
  let result = EMPTY;
  let copied = 0;
  for (let pos = 0; pos < text.length; pos++) {
    if (first.kind === "text" && (pos = text.indexOf(first.text, pos)) < 0) break;
    const end = matchEnds(shell, pattern, text, pos).at(-1);
    if (end === undefined && first.kind === "star") break;
    if (end === undefined) continue;
    spend(shell, 0.25);
    result = concat(concat(result, slice(value, copied, pos)), replacement);
    copied = end;
    if (operator === "/") break;
    pos = Math.max(pos, end - 1);
  }
  return concat(result, slice(value, copied));
}

function changeCase(shell: Shell, value: Value, pattern: Pattern, operator: string): Value {
  const convert = (text: string): string => (operator.startsWith("^") ? text.toUpperCase() : text.toLowerCase());
  spendOnText(shell, value.text.length * 4);
  const changed = value.text.replace(operator.length === 1 ? /^./su : /./gsu, (character) =>
    pattern.length === 0 || matchesWhole(shell, pattern, character) ? convert(character) : character,
  );
  return changed === value.text ? value : plain(changed);
}
