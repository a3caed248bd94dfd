import type { Span } from "../../base/source-file";

export const MAX_LINE_LENGTH = 120;

/** A word or quoted string of this length leaves no useful place to break its line. */
const UNBREAKABLE_LENGTH = 110;

const LONG_STRING = new RegExp(`(["'])[^"']{${UNBREAKABLE_LENGTH},}\\1`);

export function isTooLong(line: string): boolean {
  if (line.length <= MAX_LINE_LENGTH || [...line].length <= MAX_LINE_LENGTH) return false;
  if (/^\s*(DESCRIPTION|KEYWORDS|IUSE)=/.test(line)) return false;
  return line.split(/\s/).every((word) => word.length <= UNBREAKABLE_LENGTH) && !LONG_STRING.test(line);
}

export interface TextMatch extends Span {
  readonly text: string;
  readonly groups: Readonly<Record<string, string | undefined>>;
}

/** The matches of a global `pattern` in `text`, or in its part `within`. */
export function matchesIn(text: string, pattern: RegExp, within: Span = { pos: 0, end: text.length }): TextMatch[] {
  return Array.from(text.slice(within.pos, within.end).matchAll(pattern), (match) => {
    const pos = within.pos + match.index;
    return { pos, end: pos + match[0].length, text: match[0], groups: match.groups ?? {} };
  });
}
