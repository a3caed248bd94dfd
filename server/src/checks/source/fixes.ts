import type * as bash from "unbash";
import { lineAt } from "../../base/positions";
import { applyEdits, type Span, type SpanEdit } from "../../base/source-file";
import { insertAt, replace } from "../../changes/edits";
import type { Fix } from "../rule";
import { isTooLong } from "./lines";
import { nameSpanOf } from "./queries";

/** A fix that wants a look afterwards; none without edits. */
export function offer(title: string, edits: readonly SpanEdit[], isSafe = false): Fix[] {
  return edits.length > 0 ? [{ title, isSafe, edits }] : [];
}

/** None without a text. */
export function offerToWrite(span: Span | undefined, text: string | undefined, isSafe = false): Fix[] {
  return span && text ? offer(`Write \`${text}\``, [replace(span, text)], isSafe) : [];
}

/** None without a successor. */
export function offerSuccessor(span: Span, successor: string | undefined, isSafe = false): Fix[] {
  return successor ? offer(`Replace with \`${successor}\``, [replace(span, successor)], isSafe) : [];
}

/** Safe if it keeps the meaning, unless it would make a line too long. */
export function rewrite(text: string, title: string, edits: readonly SpanEdit[], keepsMeaning = true): Fix[] {
  const pos = lineAt(text, Math.min(...edits.map((edit) => edit.pos))).pos;
  const before = text.slice(pos, lineAt(text, Math.max(...edits.map((edit) => edit.end))).end);
  const after = applyEdits(
    before,
    edits.map((edit) => ({ ...edit, pos: edit.pos - pos, end: edit.end - pos })),
  );
  const longLines = (lines: string) => lines.split("\n").filter(isTooLong).length;
  return offer(title, edits, keepsMeaning && longLines(after) <= longLines(before));
}

export function appendToString(assignment: bash.Assignment): SpanEdit[] {
  const { value } = assignment;
  if (value.type !== "Word" || !/^["']/.test(value.text)) return [];
  const blank = /^.\s/.test(value.text) ? [] : [insertAt(value.pos + 1, " ")];
  return [insertAt(nameSpanOf(assignment).end, "+"), ...blank];
}
