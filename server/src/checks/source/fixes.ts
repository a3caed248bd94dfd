import type * as bash from "unbash";
import { lineAt } from "../../base/positions";
import { applyEdits, type SpanEdit } from "../../base/source-file";
import { insertAt } from "../../changes/edits";
import type { Fix } from "../rule";
import { isTooLong } from "./lines";
import { nameSpanOf } from "./queries";

/** A fix that wants a look afterwards; none without edits. */
export function offer(title: string, edits: readonly SpanEdit[], isSafe = false): Fix[] {
  return edits.length > 0 ? [{ title, isSafe, edits }] : [];
}

/** A fix that changes no meaning. It is still left to the user if it would make a line too long. */
export function rewrite(text: string, title: string, edits: readonly SpanEdit[]): Fix[] {
  const pos = lineAt(text, Math.min(...edits.map((edit) => edit.pos))).pos;
  const before = text.slice(pos, lineAt(text, Math.max(...edits.map((edit) => edit.end))).end);
  const after = applyEdits(
    before,
    edits.map((edit) => ({ ...edit, pos: edit.pos - pos, end: edit.end - pos })),
  );
  const longLines = (lines: string) => lines.split("\n").filter(isTooLong).length;
  return offer(title, edits, longLines(after) <= longLines(before));
}

export function appendToString(assignment: bash.Assignment): SpanEdit[] {
  const { value } = assignment;
  if (value.type !== "Word" || !/^["']/.test(value.text)) return [];
  const blank = /^.\s/.test(value.text) ? [] : [insertAt(value.pos + 1, " ")];
  return [insertAt(nameSpanOf(assignment).end, "+"), ...blank];
}
