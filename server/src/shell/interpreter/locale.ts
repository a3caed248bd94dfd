import { type Shell } from "./state";
import { readScalar } from "./variables";

const NOT_ASCII = /[\x80-\ufffe]/;
const TWO_UNITS = /[\ud800-\udbff]/;

/** Text is taken to be UTF-8. Where the script chooses another locale, bash counts what is not ASCII in bytes. */
export function countsBytes(shell: Shell, text: string): boolean {
  if (!NOT_ASCII.test(text)) return false;
  const locale = ["LC_ALL", "LC_CTYPE", "LANG"].map((name) => readScalar(shell, name)?.text).find(Boolean);
  return locale !== undefined && !/utf-?8/i.test(locale);
}

/** Whether a pattern may see other characters in `text` than the matcher here does. */
export function dependsOnLocale(shell: Shell, text: string, pattern: string): boolean {
  if (!NOT_ASCII.test(text) || !/[?[.]/.test(pattern)) return false;
  return pattern.includes("[:") || TWO_UNITS.test(text) || countsBytes(shell, text);
}

export function characterCount(text: string): number {
  return TWO_UNITS.test(text) ? Array.from(text).length : text.length;
}
