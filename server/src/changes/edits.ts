import type * as bash from "unbash";
import { lineAt } from "../base/positions";
import type { Span, SpanEdit } from "../base/source-file";
import type { Syntax } from "../shell/syntax-model";

/** The order in which ebuilds conventionally assign their metadata. */
const VARIABLE_ORDER = [
  ...["DESCRIPTION", "HOMEPAGE", "SRC_URI", "S", "LICENSE", "SLOT", "KEYWORDS", "IUSE", "PROPERTIES", "RESTRICT"],
  ...["REQUIRED_USE", "DEPEND", "RDEPEND", "BDEPEND", "IDEPEND", "PDEPEND"],
];

export function replace({ pos, end }: Span, text: string): SpanEdit {
  return { pos, end, text };
}

export function insertAt(offset: number, text: string): SpanEdit {
  return { pos: offset, end: offset, text };
}

/** Removes the whole lines that `span` lies on, and one of two empty lines that would meet. */
export function removeLines(text: string, span: Span): SpanEdit {
  const { pos } = lineAt(text, span.pos);
  const end = Math.min(lineAt(text, span.end).end + 1, text.length);
  const followsEmptyLine = text.endsWith("\n\n", pos);
  if (followsEmptyLine && end === text.length) return { pos: pos - 1, end, text: "" };
  return { pos, end: followsEmptyLine && text[end] === "\n" ? end + 1 : end, text: "" };
}

/** Removes a word of a list with the blanks on one side, or its line if it stands alone there. */
export function removeWord(text: string, word: Span): SpanEdit {
  const before = text.slice(lineAt(text, word.pos).pos, word.pos);
  const after = text.slice(word.end, lineAt(text, word.end).end);
  const isFirst = before.trim() === "";
  if (isFirst && after.trim() === "") return removeLines(text, word);
  const blanksBefore = before.length - before.trimEnd().length;
  if (!isFirst && blanksBefore > 0) return { pos: word.pos - blanksBefore, end: word.end, text: "" };
  return { pos: word.pos, end: word.end + after.length - after.trimStart().length, text: "" };
}

export function indentationAt(text: string, offset: number): string {
  const line = lineAt(text, offset);
  return /^[ \t]*/.exec(text.slice(line.pos, line.end))?.[0] ?? "";
}

/** The assignments of `name` that always run when the file is sourced. */
function globalAssignments(syntax: Syntax, name: string): bash.Assignment[] {
  return syntax
    .assignmentsOf(name)
    .flatMap(({ kind, node, inFunction, isConditional }) =>
      kind === "plain" && node && !inFunction && !isConditional ? [node] : [],
    );
}

/**
 * Adds `word`, which must need no escaping, to a list such as IUSE or BDEPEND, in the list's own layout. A variable
 * that the file lacks is assigned at its usual place. Undefined when there is no sure way.
 */
export function addWordToVariable(syntax: Syntax, name: string, word: string): SpanEdit | undefined {
  const assignments = globalAssignments(syntax, name);
  const assignment = assignments.findLast(({ append }) => !append) ?? assignments[0];
  if (!assignment) {
    const isSetElsewhere = syntax.assignmentsOf(name).some(({ node }) => !node?.append);
    return isSetElsewhere ? undefined : addAssignment(syntax, name, word);
  }
  const { value } = assignment;
  if (value.type !== "Word") return undefined;
  const isQuoted = value.parts?.length === 1 && /^["']/.test(value.text);
  if (isQuoted) return addToList(syntax.text, { pos: value.pos + 1, end: value.end - 1 }, word);
  return /["'\\]/.test(value.text) ? undefined : replace(value, `"${`${value.text} ${word}`.trim()}"`);
}

function addToList(text: string, list: Span, word: string): SpanEdit {
  const content = text.slice(list.pos, list.end);
  if (content.trim() === "") return replace(list, word);
  const words = [...content.matchAll(/\S+/g)];
  const isFlat = !/[()$`]/.test(content + word);
  const sortKey = (item: string) => item.replace(/^[^A-Za-z0-9]+/, "");
  const next = isFlat ? words.find(([item]) => sortKey(item) > sortKey(word)) : undefined;
  const offset = list.pos + (next?.index ?? content.trimEnd().length);
  const lines = content.trim().split("\n");
  const isLineEach = content.includes("\n") && (!isFlat || lines.length === words.length);
  const separator = isLineEach ? `\n${/\n([ \t]*)\S/.exec(content)?.[1] ?? "\t"}` : " ";
  return insertAt(offset, next ? word + separator : separator + word);
}

function addAssignment(syntax: Syntax, name: string, value: string): SpanEdit | undefined {
  const earlier = VARIABLE_ORDER.slice(0, Math.max(VARIABLE_ORDER.indexOf(name), 0));
  const firstAppend = Math.min(...syntax.assignmentsOf(name).map(({ nameSpan }) => nameSpan.pos));
  const ends = earlier.flatMap((other) => globalAssignments(syntax, other).map(({ end }) => end));
  const end = Math.max(...ends.filter((candidate) => candidate < firstAppend));
  if (end < 0) return undefined;
  const lineEnd = lineAt(syntax.text, end).end;
  return /^\s*(#|$)/.test(syntax.text.slice(end, lineEnd)) ? insertAt(lineEnd, `\n${name}="${value}"`) : undefined;
}
