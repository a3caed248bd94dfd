import { escapeDoubleQuoted, singleQuote } from "../quoting";

const CONTROL_CHARACTER = /\p{Cc}/u;
const ESCAPE_LETTERS: Readonly<Record<string, string>> = {
  "\x07": "a",
  "\b": "b",
  "\x1b": "E",
  "\f": "f",
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\v": "v",
  "\\": "\\",
  "'": "'",
};
const SPECIAL_CHARACTER = /[ !"$&'()*;<>?[\\\]^`{|}]|^[#~]|(?<=[:=])~/;

/** Bash writes text that holds a control character as `$'...'`, whichever quoting was asked for. */
function ansiQuoted(text: string): string | undefined {
  if (!CONTROL_CHARACTER.test(text)) return undefined;
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => byte.toString(8).padStart(3, "0")).join("\\");
  return `$'${text.replace(/[\p{Cc}\\']/gu, (character) => `\\${ESCAPE_LETTERS[character] ?? octal(character)}`)}'`;
}

/** As `${a@Q}` writes it. */
export function inSingleQuotes(text: string): string {
  return ansiQuoted(text) ?? (text === "'" ? "\\'" : singleQuote(text));
}

/** As `declare -p` writes a value. */
export function inDoubleQuotes(text: string): string {
  return ansiQuoted(text) ?? `"${escapeDoubleQuoted(text)}"`;
}

/** As `declare -p` writes a key. */
export function asKey(text: string): string {
  return SPECIAL_CHARACTER.test(text) || CONTROL_CHARACTER.test(text) || text === "@" ? inDoubleQuotes(text) : text;
}

/** As `printf %q` writes it. */
export function withBackslashes(text: string): string {
  return text === ""
    ? "''"
    : (ansiQuoted(text) ?? text.replace(new RegExp(`,|${SPECIAL_CHARACTER.source}`, "g"), "\\$&"));
}
