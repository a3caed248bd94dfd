import { BudgetExceeded, spend, spendOnText, type Budget } from "./budget";

type Element =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "star" }
  /** A collating symbol or an equivalence class, whose meaning the locale gives. */
  | { readonly kind: "collation" }
  | { readonly kind: "character"; readonly matches: RegExp }
  | { readonly kind: "group"; readonly operator: string; readonly choices: readonly Pattern[] };

/** A glob with extended groups. It is matched by sets of positions, so no pattern takes exponential time. */
export type Pattern = readonly Element[];

const MAX_GROUP_DEPTH = 32;
const ANY_CHARACTER: Element = { kind: "character", matches: /./s };

const CHARACTER_CLASSES: Readonly<Record<string, string>> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  ascii: "\\x00-\\x7f",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-/:-@\\[-`{-~",
  space: " \\t-\\r",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

const MAX_KEPT_PATTERNS = 4000;

// Emptied when full. Keeping the order of use would cost more than the lookup.
const patterns = new Map<string, Pattern>();

/** In `source`, a backslash makes the next character ordinary. */
export function parsePattern(source: string): Pattern {
  let pattern = patterns.get(source);
  if (pattern) return pattern;
  if (patterns.size >= MAX_KEPT_PATTERNS) patterns.clear();
  patterns.set(source, (pattern = parseElements(source, 0)));
  return pattern;
}

export function escapePattern(text: string): string {
  return text.replace(/[\\*?[\]()|+@!^-]/g, "\\$&");
}

/** Translates the bracket expression at `pos` to a JavaScript character class. */
export function readBracket(
  source: string,
  pos: number,
  hasEscapes: boolean,
): { regex: string; end: number } | undefined {
  const negated = source[pos + 1] === "^" || (hasEscapes && source[pos + 1] === "!");
  const first = pos + (negated ? 2 : 1);
  let members = "";
  let at = first;
  const nextCharacter = (): number => source.charCodeAt(hasEscapes && source[at] === "\\" ? (at += 2) - 1 : at++) || 0;
  const escaped = (code: number): string => `\\u${code.toString(16).padStart(4, "0")}`;
  while (at < source.length) {
    if (source[at] === "]" && at > first) return { regex: `[${negated ? "^" : ""}${members}]`, end: at + 1 };
    const className = /^\[:([a-z]+):\]/.exec(source.slice(at, at + 12));
    if (className) {
      members += Object.hasOwn(CHARACTER_CLASSES, className[1] ?? "") ? CHARACTER_CLASSES[className[1] ?? ""] : "";
      at += className[0].length;
      continue;
    }
    const low = nextCharacter();
    const isRange = source[at] === "-" && source[at + 1] !== "]" && at + 1 < source.length;
    if (isRange) at++;
    const high = isRange ? nextCharacter() : low;
    if (low <= high) members += `${escaped(low)}-${escaped(high)}`;
  }
  return undefined;
}

/** Whether the bracket expression at `pos` holds `[.name.]` or `[=a=]`, so that it does not end at `end`. */
export function hasCollation(source: string, pos: number, end: number): boolean {
  return /\[([.=]).+\1\]$/s.test(source.slice(pos + 1, end)) && source.includes("]", end);
}

function parseElements(source: string, depth: number): Pattern {
  if (depth > MAX_GROUP_DEPTH) throw new BudgetExceeded(`a pattern nested over ${MAX_GROUP_DEPTH} deep`);
  const elements: Element[] = [];
  let text = "";
  const add = (element?: Element): void => {
    if (text) elements.push({ kind: "text", text });
    text = "";
    if (element) elements.push(element);
  };
  const lastBracket = source.lastIndexOf("]");
  const lastParenthesis = source.lastIndexOf(")");
  for (let pos = 0; pos < source.length; pos++) {
    const character = source.charAt(pos);
    const opensGroup = pos < lastParenthesis && source[pos + 1] === "(" && "?*+@!".includes(character);
    const group = opensGroup && readGroup(source, pos + 2);
    const bracket = character === "[" && pos < lastBracket && readBracket(source, pos, true);
    if (group) {
      add({ kind: "group", operator: character, choices: group.choices.map((each) => parseElements(each, depth + 1)) });
      pos = group.end - 1;
    } else if (bracket && hasCollation(source, pos, bracket.end)) {
      add({ kind: "collation" });
    } else if (bracket) {
      add({ kind: "character", matches: new RegExp(bracket.regex) });
      pos = bracket.end - 1;
    } else if (character === "*") {
      add({ kind: "star" });
    } else if (character === "?") {
      add(ANY_CHARACTER);
    } else {
      text += character === "\\" && pos + 1 < source.length ? source.charAt(++pos) : character;
    }
  }
  add();
  return elements;
}

function readGroup(source: string, start: number): { choices: string[]; end: number } | undefined {
  const choices: string[] = [];
  let choiceStart = start;
  for (let pos = start, depth = 0; pos < source.length; pos++) {
    const character = source[pos];
    if (character === "\\") pos++;
    else if (character === "[") pos = (readBracket(source, pos, true)?.end ?? pos + 1) - 1;
    else if (character === "(") depth++;
    else if (character === ")" && depth > 0) depth--;
    else if (character === ")" || (character === "|" && depth === 0)) {
      choices.push(source.slice(choiceStart, pos));
      choiceStart = pos + 1;
      if (character === ")") return { choices, end: pos + 1 };
    }
  }
  return undefined;
}

/** Every offset at which a match that starts at `start` can end, ascending. */
export function matchEnds(budget: Budget, pattern: Pattern, text: string, start: number): readonly number[] {
  let positions: readonly number[] = [start];
  for (let index = 0; index < pattern.length && positions.length > 0; index++) {
    const element = pattern[index];
    const following = pattern[index + 1];
    if (element?.kind === "star" && following?.kind === "text") {
      positions = endsOfOccurrences(following.text, text, positions[0] ?? 0);
      index++;
      spendOnText(budget, text.length - start);
    } else if (element) {
      positions = advance(budget, element, text, positions);
    }
    spendOnText(budget, 1 + positions.length);
  }
  return positions;
}

/** For `*`, `text*`, `*text` and `*text*`, which are most of all patterns. Undefined for any other. */
function matchesSimply({ 0: first, 1: second, 2: third, length }: Pattern, text: string): boolean | undefined {
  if (length === 2 && first?.kind === "text" && second?.kind === "star") return text.startsWith(first.text);
  if (first?.kind !== "star") return undefined;
  if (length === 1) return true;
  if (second?.kind !== "text") return undefined;
  return length === 2
    ? text.endsWith(second.text)
    : length === 3 && third?.kind === "star"
      ? text.includes(second.text)
      : undefined;
}

export function matchesWhole(budget: Budget, pattern: Pattern, text: string): boolean {
  const simply = matchesSimply(pattern, text);
  if (simply !== undefined) {
    spendOnText(budget, 2 + text.length);
    return simply;
  }
  if (pattern.at(-1)?.kind === "star") return matchEnds(budget, pattern.slice(0, -1), text, 0).length > 0;
  return matchEnds(budget, pattern, text, 0).at(-1) === text.length;
}

/** Bash strays from its manual where a star meets a group that can match nothing, as in `*!(a)?` or `@(*@(|a))`. */
export function isErraticInBash(budget: Budget, pattern: Pattern): boolean {
  let followsStar = false;
  for (const element of pattern) {
    if (element.kind === "collation") return true;
    if (element.kind === "group") {
      if (element.choices.some((choice) => isErraticInBash(budget, choice))) return true;
      if (followsStar && element.operator === "!") return true;
      if (followsStar && "+@".includes(element.operator) && matchesWhole(budget, [element], "")) return true;
    }
    // Bash takes these together with the star before them.
    const joinsStar = element === ANY_CHARACTER || (element.kind === "group" && "?*".includes(element.operator));
    followsStar = element.kind === "star" || (followsStar && joinsStar);
  }
  return false;
}

/** Every offset from which the pattern matches the rest of `text`, nearest the end first. */
export function suffixStarts(budget: Budget, pattern: Pattern, text: string): number[] {
  spendOnText(budget, text.length * 4);
  const [first, second] = pattern;
  // `${a%suffix}` and `${a%suffix*}` need no text to be reversed.
  if (first?.kind === "text" && pattern.length === 1)
    return text.endsWith(first.text) ? [text.length - first.text.length] : [];
  if (first?.kind === "text" && pattern.length === 2 && second?.kind === "star")
    return endsOfOccurrences(first.text, text, 0)
      .map((end) => end - first.text.length)
      .reverse();
  return matchEnds(budget, reversePattern(pattern), reverse(text), 0).map((length) => text.length - length);
}

function reverse(text: string): string {
  return text.split("").reverse().join("");
}

function reversePattern(pattern: Pattern): Pattern {
  return pattern.toReversed().map((element) => {
    if (element.kind === "text") return { kind: "text", text: reverse(element.text) };
    return element.kind === "group" ? { ...element, choices: element.choices.map(reversePattern) } : element;
  });
}

function endsOfOccurrences(needle: string, text: string, from: number): number[] {
  const ends: number[] = [];
  for (let at = text.indexOf(needle, from); at >= 0; at = text.indexOf(needle, at + 1)) ends.push(at + needle.length);
  return ends;
}

function offsetsFrom(first: number, text: string): number[] {
  const offsets: number[] = [];
  for (let offset = first; offset <= text.length; offset++) offsets.push(offset);
  return offsets;
}

function advance(budget: Budget, element: Element, text: string, positions: readonly number[]): readonly number[] {
  switch (element.kind) {
    case "text":
      return positions.filter((pos) => text.startsWith(element.text, pos)).map((pos) => pos + element.text.length);
    case "character":
      return positions.filter((pos) => element.matches.test(text.charAt(pos))).map((pos) => pos + 1);
    case "collation":
      return [];
    case "star":
      return offsetsFrom(positions[0] ?? 0, text);
    case "group":
      return advanceGroup(budget, element, text, positions);
  }
}

function advanceGroup(
  budget: Budget,
  { operator, choices }: Element & { kind: "group" },
  text: string,
  positions: readonly number[],
): number[] {
  const reached = new Set(operator === "?" || operator === "*" ? positions : []);
  const starts = new Set(positions);
  for (const start of starts) {
    let ends = choices.flatMap((choice) => matchEnds(budget, choice, text, start));
    if (operator === "!") {
      const excluded = new Set(ends);
      ends = offsetsFrom(start, text).filter((end) => !excluded.has(end));
    }
    spend(budget, 1 + ends.length / 8);
    for (const end of ends) {
      reached.add(end);
      if (operator === "*" || operator === "+") starts.add(end);
    }
  }
  return [...reached].sort((left, right) => left - right);
}
