import { TextDocument, type Position, type Range, type TextEdit } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { memoize } from "./lazy";
import { normalizePath } from "./paths";
import type { SourceFile, Span, SpanEdit } from "./source-file";

const linesOf = memoize(({ text }: SourceFile) => TextDocument.create("", "", 0, text));

/** Zero-based, and clamped to the text. */
export function positionAt(source: SourceFile, offset: number): Position {
  return linesOf(source).positionAt(offset);
}

export function offsetAt(source: SourceFile, position: Position): number {
  return linesOf(source).offsetAt(position);
}

export function rangeOf(source: SourceFile, span: Span): Range {
  return { start: positionAt(source, span.pos), end: positionAt(source, span.end) };
}

/** The line that holds `offset`, without its newline. */
export function lineAt(text: string, offset: number): Span {
  const end = text.indexOf("\n", offset);
  return { pos: offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? text.length : end };
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}

export function pathOf(uri: string): string {
  return normalizePath(URI.parse(uri).fsPath);
}

export function textEditsOf(source: SourceFile, edits: readonly SpanEdit[]): TextEdit[] {
  return edits.map((edit) => ({ range: rangeOf(source, edit), newText: edit.text }));
}
