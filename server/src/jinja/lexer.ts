import type { Span } from "../base/source-file";
import { JinjaError } from "./errors";

export interface Token extends Span {
  readonly kind: "name" | "string" | "integer" | "float" | "operator";
  readonly text: string;
}

/** `{{ ... }}` or `{% ... %}`, with its delimiters. */
export interface Tag extends Span {
  readonly kind: "output" | "statement";
  readonly inner: Span;
  readonly tokens: readonly Token[];
  /** Set when the tag is not closed or holds something that is no token. It then ends within its first line. */
  readonly error: JinjaError | undefined;
}

/** Text that is copied to the output, after whitespace control. */
export interface Text extends Span {
  readonly kind: "text";
}

/** A comment, or either marker of a raw block. */
export interface Silent extends Span {
  readonly kind: "comment" | "raw";
  readonly error: JinjaError | undefined;
}

export type Piece = Text | Tag | Silent;

const OPENER = /\{[{%#][-+]?/g;
const RAW_START = /\s*raw\s*(?:-%\}|%\})/y;
const RAW_END = /\{%([-+]?)\s*endraw\s*[-+]?%\}/g;
const SPACE = /\s*/y;
const CLOSERS = { output: /-?\}\}/y, statement: /[-+]?%\}/y };
const DIGITS = String.raw`\d+(?:_\d+)*`;
const TOKEN_PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["name", /[\p{L}_][\p{L}\p{N}\p{Mn}_]*/uy],
  ["float", new RegExp(String.raw`(?<!\.)${DIGITS}(?:(?:\.${DIGITS})?e[+-]?${DIGITS}|\.${DIGITS})`, "iy")],
  ["integer", /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ["string", /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy],
  ["operator", /\/\/|\*\*|[=!<>]=|[-+*/%~[\](){}<>=.:|,;]/y],
];
const MAX_BROKEN_TAGS = 50;

/** Cuts a template into pieces. It goes on after an error, so that editing features work in an unfinished file. */
export function splitTemplate(text: string): Piece[] {
  const pieces: Piece[] = [];
  let offset = 0;
  let brokenTags = 0;
  const copyUpTo = (end: number, trims: boolean) => {
    const kept = trims ? offset + text.slice(offset, end).trimEnd().length : end;
    if (kept > offset) pieces.push({ kind: "text", pos: offset, end: kept });
  };
  const add = (piece: Tag | Silent) => {
    pieces.push(piece);
    if (piece.error) brokenTags++;
    const trims = !piece.error && text[piece.end - 3] === "-" && text.slice(piece.pos, piece.end) !== "{#-#}";
    offset = trims ? skipSpace(text, piece.end) : piece.end;
  };

  while (brokenTags < MAX_BROKEN_TAGS) {
    const opener = matchAt(OPENER, text, offset);
    if (!opener) break;
    const start = { pos: opener.index, end: opener.index + opener[0].length };
    copyUpTo(start.pos, opener[0].endsWith("-"));
    const raw = opener[0][1] === "%" && matchAt(RAW_START, text, start.end);
    if (raw) {
      const marker = { pos: start.pos, end: start.end + raw[0].length };
      const close = matchAt(RAW_END, text, marker.end);
      add({ kind: "raw", ...marker, error: close ? undefined : syntaxError("`raw` has no `endraw`.", marker) });
      if (!close) continue;
      copyUpTo(close.index, close[1] === "-");
      add({ kind: "raw", pos: close.index, end: close.index + close[0].length, error: undefined });
    } else if (opener[0][1] === "#") {
      const close = text.indexOf("#}", start.end);
      const error = close < 0 ? syntaxError("This comment has no `#}`.", start) : undefined;
      add({ kind: "comment", pos: start.pos, end: error ? start.end : close + 2, error });
    } else {
      add(readTag(text, opener[0][1] === "{" ? "output" : "statement", start));
    }
  }
  copyUpTo(text.endsWith("\n") ? text.length - 1 : text.length, false);
  return pieces;
}

export function isTag(piece: Piece): piece is Tag {
  return piece.kind === "output" || piece.kind === "statement";
}

function readTag(text: string, kind: Tag["kind"], start: Span): Tag {
  const tokens: Token[] = [];
  const awaited: string[] = [];
  const closer = kind === "output" ? "}}" : "%}";
  const broken = (message: string, at: Span): Tag => {
    const newline = text.indexOf("\n", start.end);
    const line = text.slice(start.end, newline < 0 ? text.length : newline);
    const closerAt = line.indexOf(closer);
    const inner = { pos: start.end, end: start.end + (closerAt < 0 ? line.length : closerAt) };
    const error =
      closerAt < 0 && (at.pos >= inner.end || awaited.length === 0)
        ? syntaxError(`This tag has no \`${closer}\`.`, start)
        : syntaxError(message, at);
    const end = inner.end + (closerAt < 0 ? 0 : closer.length);
    return { kind, pos: start.pos, end, inner, tokens: tokens.filter((token) => token.end <= inner.end), error };
  };

  for (let offset = skipSpace(text, start.end); offset < text.length;) {
    const close = awaited.length === 0 && matchAt(CLOSERS[kind], text, offset);
    if (close) {
      const inner = { pos: start.end, end: offset };
      return { kind, pos: start.pos, end: offset + close[0].length, inner, tokens, error: undefined };
    }
    const token = readToken(text, offset);
    if (!token) {
      const character = text.charAt(offset);
      const message = `'"`.includes(character) ? "This string is not closed." : `Jinja does not know \`${character}\`.`;
      return broken(message, { pos: offset, end: offset + 1 });
    }
    if (token.kind === "operator" && "([{".includes(token.text)) awaited.push(")]}".charAt("([{".indexOf(token.text)));
    else if (token.kind === "operator" && ")]}".includes(token.text)) {
      const expected = awaited.at(-1);
      if (expected !== token.text) {
        return broken(expected ? `A \`${expected}\` is missing.` : `This \`${token.text}\` closes nothing.`, token);
      }
      awaited.pop();
    }
    tokens.push(token);
    offset = skipSpace(text, token.end);
  }
  return broken(`This tag has no \`${closer}\`.`, start);
}

function readToken(text: string, pos: number): Token | undefined {
  for (const [kind, pattern] of TOKEN_PATTERNS) {
    const match = matchAt(pattern, text, pos);
    if (match) return { kind, text: match[0], pos, end: pos + match[0].length };
  }
  return undefined;
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function skipSpace(text: string, offset: number): number {
  return offset + (matchAt(SPACE, text, offset)?.[0].length ?? 0);
}

export function syntaxError(message: string, span: Span): JinjaError {
  return new JinjaError("syntax", message, span);
}
