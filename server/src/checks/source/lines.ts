export const MAX_LINE_LENGTH = 120;

/** A word or quoted string of this length leaves no useful place to break its line. */
const UNBREAKABLE_LENGTH = 110;

const LONG_STRING = new RegExp(`(["'])[^"']{${UNBREAKABLE_LENGTH},}\\1`);

export function isTooLong(line: string): boolean {
  if (line.length <= MAX_LINE_LENGTH || [...line].length <= MAX_LINE_LENGTH) return false;
  if (/^\s*(DESCRIPTION|KEYWORDS|IUSE)=/.test(line)) return false;
  return line.split(/\s/).every((word) => word.length <= UNBREAKABLE_LENGTH) && !LONG_STRING.test(line);
}
