import { UNKNOWN_MARK } from "../../unknown-mark";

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

const NUMBERS = String.raw`x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})`;
const escapes = (octal: string, letters: string): RegExp =>
  new RegExp(String.raw`\\(?:(${octal})|${NUMBERS}|([abeEfnrtv\\]|${letters}))`, "gs");

/** They differ in how they write octal, and in quotes and `\c`. */
const ESCAPES = {
  format: escapes("[0-7]{1,3}", `["'?]`),
  quoted: escapes("[0-7]{1,3}", String.raw`["'?]|c\\\\|c.|x\{[\da-fA-F]*\}?`),
  argument: escapes("0?[0-7]{1,3}", "c"),
  echo: escapes("0[0-7]{0,3}", "c"),
};

/** A byte above 127 is kept as a lone surrogate from here up, until its neighbours are known. */
const RAW_BYTE = 0xdc00;
const RAW_BYTES = /[\udc80-\udcff]+/gu;

function byteText(code: number): string {
  const byte = code & 0xff;
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte);
}

/** Bytes that are no UTF-8 cannot be held, so they are unknown. */
function withBytesDecoded(text: string): string {
  return text.replace(RAW_BYTES, (run) =>
    Buffer.from(Array.from(run, (byte) => byte.charCodeAt(0) - RAW_BYTE))
      .toString()
      .replaceAll("\ufffd", UNKNOWN_MARK),
  );
}

function decodeLetter(letter: string): string {
  if (letter.startsWith("x")) return byteText(parseInt(letter.replace(/\W|x/g, "").slice(-2), 16) || 0);
  if (letter.startsWith("c")) return letter === "c?" ? "\x7f" : byteText(letter.charCodeAt(1) & 0x1f);
  return LETTERS[letter] ?? letter;
}

function decodeCodePoint(code: number): string {
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? UNKNOWN_MARK : String.fromCodePoint(code);
}

/** `stops` is set by `\c`, which ends all output. */
export function decodeEscapes(source: string, dialect: keyof typeof ESCAPES): { text: string; stops: boolean } {
  let text = "";
  let copied = 0;
  for (const match of source.matchAll(ESCAPES[dialect])) {
    const [whole, octal, byte, short, long, letter] = match;
    text += source.slice(copied, match.index);
    copied = match.index + whole.length;
    if (letter === "c") return { text: withBytesDecoded(text), stops: true };
    if (letter) text += decodeLetter(letter);
    else if (octal ?? byte) text += byteText(octal ? parseInt(octal, 8) : parseInt(byte ?? "", 16));
    else text += decodeCodePoint(parseInt(short ?? long ?? "", 16));
  }
  return { text: withBytesDecoded(text + source.slice(copied)), stops: false };
}

/** The value of a word such as `$'a\n'`. A null byte ends it. */
export function decodeAnsiQuoted(word: string): string {
  return decodeEscapes(word.slice(2, -1), "quoted").text.replace(/\0.*/s, "");
}
