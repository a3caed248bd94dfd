import { lineAt } from "../../base/positions";
import { encloses, type Span, type SpanEdit } from "../../base/source-file";
import type { Syntax } from "../../shell/syntax-model";
import { insertAt, removeLines } from "../../changes/edits";

/** A statement's lines with the comment above them; undefined if it shares a line with other code. */
export function linesWithComment(text: string, statement: Span): Span | undefined {
  const { end } = lineAt(text, statement.end);
  let { pos } = lineAt(text, statement.pos);
  if (text.slice(pos, statement.pos).trim() !== "" || !/^\s*(#|$)/.test(text.slice(statement.end, end)))
    return undefined;
  while (pos > 0 && text[lineAt(text, pos - 1).pos] === "#") pos = lineAt(text, pos - 1).pos;
  return { pos, end };
}

/** The statement of the file itself that holds `inner`, such as a whole `if`. */
export function statementAround(syntax: Syntax, inner: Span): Span {
  return syntax.script.commands.find((statement) => encloses(statement, inner)) ?? inner;
}

/**
 * Moves a statement that is in no block above the statement that holds `anchor`. No edit if it reads a variable that
 * is assigned in between.
 */
export function moveAbove(syntax: Syntax, moved: Span, anchor: Span): SpanEdit[] {
  const { text } = syntax;
  const lines = encloses(moved, statementAround(syntax, moved)) && linesWithComment(text, moved);
  const target = linesWithComment(text, statementAround(syntax, anchor));
  if (!lines || !target) return [];
  const crossed = { pos: target.pos, end: lines.pos };
  const readsCrossed = syntax.references.some(
    ({ name, nameSpan }) =>
      encloses(moved, nameSpan) && syntax.assignmentsOf(name).some((other) => encloses(crossed, other.nameSpan)),
  );
  return readsCrossed ? [] : [insertAt(target.pos, `${text.slice(lines.pos, lines.end)}\n`), removeLines(text, lines)];
}
