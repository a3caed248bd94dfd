import type { Computed, ComputedVariable } from "../../analysis/model";
import { isSpecVariable } from "../../pms/dependency-spec";
import { wordsOf } from "../../repository/line-files";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";

const MAX_SHOWN_LINES = 40;
const MAX_SHOWN_LINE_LENGTH = 400;
const MAX_ONE_LINE_ARRAY_LENGTH = 60;

export function shorten(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
}

/** False when none of it is known, or it only stands for itself, as WORKDIR does before a build. */
export function isWorthShowing(name: string, { text, isKnown }: Computed): boolean {
  return text !== `\${${name}}` && (isKnown || text.replaceAll(UNKNOWN_MARK, "").trim() !== "");
}

/** On one line; what is unknown is an ellipsis. */
export function shownValue({ text }: Computed, maxLength: number): string {
  return shorten(wordsOf(text.slice(0, maxLength * 8).replaceAll(UNKNOWN_MARK, "…")).join(" "), maxLength);
}

/** As an assignment, laid out as a maintainer would write it. */
export function shownAssignment(name: string, value: Computed | ComputedVariable): string {
  if ("items" in value && value.items) {
    const items = value.items.map(({ text }, index) => {
      const key = value.keys ? `[${value.keys[index]}]=` : "";
      return key + (/\s|^$/.test(text) ? `"${text}"` : text);
    });
    return enclose(`${name}=(`, items, ")", items.join(" ").length <= MAX_ONE_LINE_ARRAY_LENGTH ? " " : undefined);
  }
  const isSpec = isSpecVariable(name) || /_(?:DEPS|DEPEND|URIS?|REQUIRED_USE)$/.test(name) || /\? \(/.test(value.text);
  const lines = isSpec ? specLines(wordsOf(value.text)) : value.text.trim().split(/\s*\n\s*/);
  return enclose(`${name}="`, lines, '"', lines.length <= 1 ? "" : undefined);
}

/** With `padding`, on one line. */
function enclose(opener: string, lines: readonly string[], closer: string, padding: string | undefined): string {
  const shown = lines
    .slice(0, MAX_SHOWN_LINES)
    .map((line) => shorten(line.replaceAll(UNKNOWN_MARK, "…"), MAX_SHOWN_LINE_LENGTH));
  if (lines.length > shown.length) shown.push(`… and ${lines.length - shown.length} more lines`);
  if (padding !== undefined) return [opener, ...shown, closer].join(padding);
  return [opener, ...shown.map((line) => `\t${line}`), closer].join("\n");
}

/** A line for each item, with groups indented. A group of one item stays on its line. */
function specLines(words: readonly string[]): string[] {
  const lines: string[] = [];
  let depth = 0;
  for (const [index, word] of words.entries()) {
    const [beforeLast, last = ""] = [words[index - 2], words[index - 1]];
    if (word === ")") depth = Math.max(depth - 1, 0);
    const opensGroup = word === "(" && /^(?:\|\||\^\^)$|\?$/.test(last);
    const isAlone = (last === "(" && words[index + 1] === ")") || (word === ")" && beforeLast === "(");
    const continues = lines.length > 0 && (opensGroup || isAlone || word === "->" || last === "->");
    lines.push(continues ? `${lines.pop()} ${word}` : "\t".repeat(Math.min(depth, MAX_SHOWN_LINES)) + word);
    if (word === "(") depth++;
  }
  return lines;
}
