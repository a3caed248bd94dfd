import type * as bash from "unbash";
import { lazy } from "../../base/lazy";
import { UNKNOWN_MARK } from "../unknown-mark";
import { spend, spendOnText } from "./budget";
import { decodeAnsiQuoted } from "./builtins/escapes";
import { underExtglob } from "./conditions";
import { compilePatternSource, compileString } from "./expansion";
import { countsBytes, dependsOnLocale } from "./locale";
import { isErraticInBash, matchEnds, matchesWhole, parsePattern, suffixStarts, type Pattern } from "./patterns";
import { inSingleQuotes } from "./requoting";
import { isOptionOn } from "./shell-options";
import type { Shell, Unit } from "./state";
import { tokensOf } from "./tokens";
import { concat, EMPTY, plain, slice, UNKNOWN, type Value } from "./value";

type Operation =
  | bash.ParameterRemoveOperation
  | bash.ParameterReplaceOperation
  | bash.ParameterCaseOperation
  | bash.ParameterTransformOperation;

/** Expands the operands once, and gives the function to apply to each item. */
type Prepare = (shell: Shell) => (value: Value) => Value;

const TRANSFORMS = new Map<string, (text: string) => string>([
  ["Q", inSingleQuotes],
  ["K", inSingleQuotes],
  ["k", inSingleQuotes],
  ["P", (text) => (/[\\$`]/.test(text) ? UNKNOWN_MARK : text)],
  ["E", (text) => decodeAnsiQuoted(`$'${text}'`)],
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
  const replacementTokens = operation.type === "Replace" ? tokensOf(operation.replacement) : [];
  const expandReplacement = compileString(unit, replacementTokens);
  const expandTemplate = lazy(() =>
    compileString(unit, replacementTokens, ({ text }) => plain(text.replace(/[\\&]/g, "\\$&"))),
  );
  return (shell) => {
    const source = underExtglob(shell, expandPattern(shell));
    const insertsMatch = shell.options.has("patsub_replacement");
    const replacement = (insertsMatch ? expandTemplate() : expandReplacement)(shell);
    spendOnText(shell, source.text.length * 8);
    const pattern = parsePattern(source.text);
    if (source.isUnknown || isErraticInBash(shell, pattern)) return () => UNKNOWN;
    return (value) => {
      if (value.isUnknown || dependsOnLocale(shell, value.text, source.text)) return UNKNOWN;
      if (operation.type === "Remove") return remove(shell, value, pattern, operation.operator);
      if (operation.type !== "Replace") return changeCase(shell, value, pattern, operation.operator);
      const ignoresCase = isOptionOn(shell, "nocasematch");
      // Bash miscounts the length of `[^]...]` here, and then finds no match.
      if (ignoresCase === undefined || /\[[!^]\]/.test(source.text)) return UNKNOWN;
      const text = ignoresCase ? value.text.toLowerCase() : value.text;
      const search = { text, pattern: ignoresCase ? parsePattern(source.text.toLowerCase()) : pattern };
      return replace(shell, value, search, operation.operator, (pos, end) =>
        insertsMatch ? withMatch(replacement, value.text.slice(pos, end)) : replacement,
      );
    };
  };
}

function withMatch(template: Value, match: string): Value {
  return plain(template.text.replace(/\\([\\&])|&/g, (_, escaped?: string) => escaped ?? match));
}

function remove(shell: Shell, value: Value, pattern: Pattern, operator: string): Value {
  const choice = operator.length === 1 ? 0 : -1;
  if (operator.startsWith("#")) return slice(value, matchEnds(shell, pattern, value.text, 0).at(choice) ?? 0);
  return slice(value, 0, suffixStarts(shell, pattern, value.text).at(choice));
}

function replace(
  shell: Shell,
  value: Value,
  { text, pattern }: { text: string; pattern: Pattern },
  operator: string,
  replacement: (pos: number, end: number) => Value,
): Value {
  if (operator === "/#") {
    const end = matchEnds(shell, pattern, text, 0).at(-1);
    return end === undefined ? value : concat(replacement(0, end), slice(value, end));
  }
  if (operator === "/%") {
    const start = suffixStarts(shell, pattern, text).at(-1);
    return start === undefined ? value : concat(slice(value, 0, start), replacement(start, text.length));
  }
  const [first] = pattern;
  if (!first) return value;
  if (text === "") return matchesWhole(shell, pattern, text) ? replacement(0, 0) : value;
  spendOnText(shell, text.length);
  let result = EMPTY;
  let copied = 0;
  for (let pos = 0; pos < text.length; pos++) {
    if (first.kind === "text" && (pos = text.indexOf(first.text, pos)) < 0) break;
    const end = matchEnds(shell, pattern, text, pos).at(-1);
    if (end === undefined && first.kind === "star") break;
    if (end === undefined) continue;
    spend(shell, 0.25);
    result = concat(concat(result, slice(value, copied, pos)), replacement(pos, end));
    copied = end;
    if (operator === "/") break;
    pos = Math.max(pos, end - 1);
  }
  return concat(result, slice(value, copied));
}

function changeCase(shell: Shell, value: Value, pattern: Pattern, operator: string): Value {
  const convert = (text: string): string => (operator.startsWith("^") ? text.toUpperCase() : text.toLowerCase());
  if (countsBytes(shell, value.text)) return UNKNOWN;
  spendOnText(shell, value.text.length * 4);
  const changed = value.text.replace(operator.length === 1 ? /^./su : /./gsu, (character) =>
    pattern.length === 0 || matchesWhole(shell, pattern, character)
      ? sameLength(character, convert(character))
      : character,
  );
  return changed === value.text ? value : plain(changed);
}

/** Bash changes one character into one, so `ß` stays. */
function sameLength(character: string, changed: string): string {
  return changed.length === character.length ? changed : character;
}
