/** Half-open UTF-16 offsets into a file's clean text. Syntax nodes have this shape too. */
export interface Span {
  readonly pos: number;
  readonly end: number;
}

export interface SpanEdit extends Span {
  readonly text: string;
}

export type Charset = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** How a file was saved, which its clean text no longer shows. */
export interface Encoding {
  readonly charset: Charset;
  readonly hasByteOrderMark: boolean;
  readonly lineEnd: "\n" | "\r\n" | "\r";
}

/** A file's clean text: decoded, without a byte-order mark, with LF line ends. Lines and columns match the editor's. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly encoding: Encoding;
}

export const PLAIN_UTF8: Encoding = { charset: "utf-8", hasByteOrderMark: false, lineEnd: "\n" };

/** Larger files are not read as text. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

const BYTE_ORDER_MARK = "\uFEFF";
const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function sourceFromText(path: string, text: string, encoding: Charset = "utf-8"): SourceFile {
  const hasByteOrderMark = text.startsWith(BYTE_ORDER_MARK);
  // Among LF line ends, a lone CR is just a character.
  const lineEnd = text.includes("\r\n") ? "\r\n" : text.includes("\r") && !text.includes("\n") ? "\r" : "\n";
  const body = hasByteOrderMark ? text.slice(1) : text;
  return {
    path,
    text: lineEnd === "\n" ? body : body.replaceAll(lineEnd, "\n"),
    encoding: { charset: encoding, hasByteOrderMark, lineEnd },
  };
}

export function sourceFromBytes(path: string, bytes: Uint8Array): SourceFile {
  const utf16 = detectUtf16(bytes);
  if (utf16) return sourceFromText(path, new TextDecoder(utf16, { ignoreBOM: true }).decode(bytes), utf16);
  try {
    return sourceFromText(path, strictUtf8.decode(bytes));
  } catch {
    return sourceFromText(path, Buffer.from(bytes).toString("latin1"), "latin1");
  }
}

interface ReadableFiles {
  stat(path: string): { readonly kind: string; readonly size: number } | undefined;
  read(path: string): Uint8Array | undefined;
}

/** The file on disk; undefined when it is missing, unreadable or over `MAX_SOURCE_BYTES`. */
export function readSource(files: ReadableFiles, path: string): SourceFile | undefined {
  const info = files.stat(path);
  const bytes = info?.kind === "file" && info.size <= MAX_SOURCE_BYTES ? files.read(path) : undefined;
  return bytes && sourceFromBytes(path, bytes);
}

/** The bytes of clean `text` when saved in `form`. */
export function encodeText(text: string, form: Encoding = PLAIN_UTF8): Uint8Array {
  const saved = (form.hasByteOrderMark ? BYTE_ORDER_MARK : "") + text.replaceAll("\n", form.lineEnd);
  if (form.charset === "utf-16be") return Buffer.from(saved, "utf16le").swap16();
  return Buffer.from(saved, form.charset);
}

/** The clean text of the same bytes in another encoding, named as `TextDecoder` takes it. */
export function decodedAs({ text, encoding: form }: SourceFile, label: string): string {
  return new TextDecoder(label).decode(encodeText(text, { ...form, lineEnd: "\n" }));
}

/** Edits must not overlap; insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly SpanEdit[]): string {
  let result = "";
  let copiedUpTo = 0;
  for (const edit of edits.toSorted((left, right) => left.pos - right.pos || left.end - right.end)) {
    result += text.slice(copiedUpTo, edit.pos) + edit.text;
    copiedUpTo = edit.end;
  }
  return result + text.slice(copiedUpTo);
}

/** True at either end too, as a cursor touches a word. */
export function touches(span: Span, offset: number): boolean {
  return span.pos <= offset && offset <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

// Without a mark, the zero bytes of the first two ASCII characters give it away.
export function detectUtf16([first, second, third, fourth]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return "utf-16be";
  return undefined;
}

export interface TextMatch extends SpanEdit {
  readonly groups: Readonly<Record<string, string | undefined>>;
}

/** The matches of a global `pattern` within `span` of the text, each with its place in the whole. */
export function matchesIn(
  text: string,
  pattern: RegExp,
  { pos, end }: Span = { pos: 0, end: text.length },
): TextMatch[] {
  return Array.from(text.slice(pos, end).matchAll(pattern), ({ 0: match, index, groups = {} }) => {
    return { text: match, pos: pos + index, end: pos + index + match.length, groups };
  });
}
