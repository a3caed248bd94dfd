const LETTERS: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};

/** The three differ in how they write octal, and in quotes and `\c`. */
const ESCAPES = {
  format: /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})|([abeEfnrtv\\"'?]))/g,
  argument: /\\(?:(0?[0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})|([abeEfnrtv\\c]))/g,
  echo: /\\(?:(0[0-7]{0,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})|([abeEfnrtv\\c]))/g,
};

/** `stops` is set by `\c`, which ends all output. */
export function decodeEscapes(source: string, dialect: keyof typeof ESCAPES): { text: string; stops: boolean } {
  let text = "";
  let copied = 0;
  for (const match of source.matchAll(ESCAPES[dialect])) {
    const [whole, octal, byte, short, long, letter] = match;
    text += source.slice(copied, match.index);
    copied = match.index + whole.length;
    if (letter === "c") return { text, stops: true };
    const code = octal ? parseInt(octal, 8) & 0xff : parseInt(byte ?? short ?? long ?? "", 16);
    text += letter ? (LETTERS[letter] ?? letter) : String.fromCodePoint(Math.min(code, 0x10ffff));
  }
  return { text: text + source.slice(copied), stops: false };
}
