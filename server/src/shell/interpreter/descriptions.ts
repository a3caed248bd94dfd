import { UNKNOWN_MARK } from "../unknown-mark";
import { attributeLetters, declarationOf, quotedEntries } from "./builtins/describe";
import { type Reading, type Reference } from "./references";
import { inSingleQuotes } from "./requoting";
import { type Shell } from "./state";
import { isOpenEnded, plain, UNKNOWN } from "./value";
import { findVariable, isScalar, keysOf, targetOf } from "./variables";

/**
 * The transformations that are about a variable rather than its text: `@a`, `@A`, and `@K` or `@k` of an array.
 * Undefined for the others.
 */
export function describeParameter(
  shell: Shell,
  letter: string,
  reference: Reference | undefined,
  reading: Reading,
): Reading {
  const list = reading && "items" in reading ? reading : undefined;
  if (letter !== "a" && letter !== "A" && !(list && /^[Kk]$/.test(letter))) return undefined;
  const variable = reference && findVariable(shell, reference.name);
  if (!reference || variable?.isUnknown || list?.items.some(isOpenEnded)) return UNKNOWN;
  const listOf = (items: readonly string[]): Reading => ({ items: items.map(plain), isStar: list?.isStar ?? false });
  const letters = variable ? attributeLetters(variable) : "";
  if (letter === "a")
    return list && (list.items.length > 0 || !variable) ? listOf(list.items.map(() => letters)) : plain(letters);
  if (!variable) {
    if (letter !== "A" || !list?.items.length) return undefined;
    return listOf(["set", "--", ...list.items.map(({ text }) => inSingleQuotes(text))]);
  }
  const name = targetOf(shell, reference.name) ?? UNKNOWN_MARK;
  if (list && variable.content && !isScalar(variable.content)) {
    if (letter === "A") return listOf(/^(\S+) (\S+) (.*)$/s.exec(declarationOf(name, variable))?.slice(1) ?? []);
    if (letter === "K")
      return list.items.length > 0 ? plain(quotedEntries(variable, (key, value) => `${key} ${value}`)) : list;
    return listOf(keysOf(variable).flatMap((key, index) => [key.text, list.items[index]?.text ?? ""]));
  }
  if (letter !== "A") return undefined;
  const value = reading && ("items" in reading ? reading.items[0] : reading);
  const assignment = value ? `${name}=${inSingleQuotes(value.text)}` : name;
  return letters === "" ? value && plain(assignment) : plain(`declare -${letters} ${assignment}`);
}
