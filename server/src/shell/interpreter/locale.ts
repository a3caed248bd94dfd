import { type Shell } from "./state";
import { readScalar } from "./variables";

const NOT_ASCII = /[\x80-\ufffe]/;
const TWO_UNITS = /[\ud800-\udbff]/;

/** Characters that no locale counts among a class, such as `[:upper:]`. */
const NEVER_IN_CLASS = new Map([
  ["upper", /\p{Ll}/u],
  ["lower", /\p{Lu}/u],
  ...["blank", "digit", "space", "xdigit"].map((name) => [name, /\p{Lu}|\p{Ll}/u] as const),
]);

/** Text is taken to be UTF-8. Where the script chooses another locale, bash counts what is not ASCII in bytes. */
export function countsBytes(shell: Shell, text: string): boolean {
  if (!NOT_ASCII.test(text)) return false;
  const locale = ["LC_ALL", "LC_CTYPE", "LANG"].map((name) => readScalar(shell, name)?.text).find(Boolean);
  return locale !== undefined && !/utf-?8/i.test(locale);
}

/** Whether a pattern may see other characters in `text` than the matcher here does. */
export function dependsOnLocale(shell: Shell, text: string, pattern: string): boolean {
  if (!NOT_ASCII.test(text) || !/[?[.]/.test(pattern)) return false;
  return mayMatchClass(text, pattern) || TWO_UNITS.test(text) || countsBytes(shell, text);
}

/** Whether some locale may put a character of `text` that is not ASCII in one of the pattern's classes. */
function mayMatchClass(text: string, pattern: string): boolean {
  const beyondAscii = Array.from(text).filter((character) => NOT_ASCII.test(character));
  return Array.from(pattern.matchAll(/\[:(\w*)/g)).some(([, name = ""]) =>
    beyondAscii.some((character) => !NEVER_IN_CLASS.get(name)?.test(character)),
  );
}

export function characterCount(text: string): number {
  return TWO_UNITS.test(text) ? Array.from(text).length : text.length;
}
