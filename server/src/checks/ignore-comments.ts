import { memoize } from "../base/lazy";
import { lineAt } from "../base/positions";
import { encloses, type SourceFile, type Span, type SpanEdit } from "../base/source-file";
import { parseSyntax } from "../shell/syntax";
import type { Syntax } from "../shell/syntax-model";
import { indentationAt, insertAt } from "../changes/edits";

const DIRECTIVE = /(?:\{#-?|#|<!--|\/\/)[ \t]*ebuildkit:[ \t]*ignore(-file)?[ \t]+(\w+(?:,[ \t]*\w+)*)/g;

const COMMENT_STYLES: readonly (readonly [RegExp, string, string])[] = [
  [/\.(ebuild|eclass|ya?ml|py)$/, "# ", ""],
  [/\.xml$/, "<!-- ", " -->"],
  // The dash swallows the newline, so the comment leaves no trace in the rendered file.
  [/\.tmpl$/, "{# ", " -#}"],
  [/\.jsonc$/, "// ", ""],
];

interface IgnoreComment {
  readonly codes: readonly string[];
  readonly codesEnd: number;
  /** Undefined for the whole file. */
  readonly covers: Span | undefined;
  readonly standsAlone: boolean;
}

/** Whether a comment in `source` switches off the finding of `code` at `span`. */
export function isIgnoredByComment(source: SourceFile, code: string, span: Span | undefined): boolean {
  return commentsOf(source).some(
    ({ codes, covers }) => codes.includes(code) && (!covers || (span !== undefined && startsWithin(covers, span))),
  );
}

/** Undefined for a file that takes no comments. */
export function addIgnoreComment(source: SourceFile, code: string, span: Span | undefined): SpanEdit | undefined {
  const [, opening, closing] = COMMENT_STYLES.find(([pattern]) => pattern.test(source.path)) ?? [];
  if (opening === undefined) return undefined;
  const { text } = source;
  const existing = commentsOf(source).find(({ covers, standsAlone }) =>
    span ? covers && standsAlone && startsWithin(covers, span) : !covers,
  );
  if (existing) return insertAt(existing.codesEnd, `, ${code}`);
  // A file's first line has a meaning of its own: the copyright, or the XML declaration.
  const line = span && statementLines(source, span.pos);
  if (!line || line.pos === 0) {
    const comment = `${opening}ebuildkit: ignore-file ${code}${closing}`;
    return insertAt(text.length, text.endsWith("\n") ? `${comment}\n` : `\n${comment}`);
  }
  return insertAt(line.pos, `${indentationAt(text, line.pos)}${opening}ebuildkit: ignore ${code}${closing}\n`);
}

function startsWithin(covered: Span, { pos }: Span): boolean {
  return encloses(covered, { pos, end: pos });
}

const bashSyntaxOf = memoize((source: SourceFile): Syntax | undefined =>
  /\.(ebuild|eclass)$/.test(source.path) ? parseSyntax(source.text).recovered : undefined,
);

const commentsOf = memoize((source: SourceFile): IgnoreComment[] => {
  const { text } = source;
  if (!text.includes("ebuildkit:")) return [];
  const bashComments = bashSyntaxOf(source)?.comments;
  return [...text.matchAll(DIRECTIVE)].flatMap(({ 0: directive, 1: forFile, 2: codes = "", index }) => {
    const codesEnd = index + directive.length;
    if (bashComments && !bashComments.some((comment) => encloses(comment, { pos: index, end: codesEnd }))) return [];
    const line = lineAt(text, index);
    const standsAlone = text.slice(line.pos, index).trim() === "";
    const target = standsAlone ? nextCodeAfter(text, line.end) : line.pos + indentationAt(text, index).length;
    const covers = forFile ? undefined : statementLines(source, target);
    return [{ codes: codes.split(/,\s*/), codesEnd, covers, standsAlone }];
  });
});

function nextCodeAfter(text: string, offset: number): number {
  let line = { pos: offset, end: offset };
  do line = lineAt(text, Math.min(line.end + 1, text.length));
  while (
    line.end < text.length &&
    text.slice(line.pos, line.end).search(DIRECTIVE) === indentationAt(text, line.pos).length
  );
  return line.pos + indentationAt(text, line.pos).length;
}

/** The line at `offset`, widened in bash to the command there: no comment can stand inside a string or a here-document. */
function statementLines(source: SourceFile, offset: number): Span {
  const { text } = source;
  const nodes = bashSyntaxOf(source)?.nodesAt(offset) ?? [];
  const command = nodes.find(({ type }) => type === "Command" || type === "TestCommand");
  const hereDocuments = command?.type === "Command" ? command.suffix.filter((item) => item.type === "HereDoc") : [];
  const end = Math.max(offset, command?.end ?? 0, ...hereDocuments.map(({ body }) => body.end));
  let { pos } = lineAt(text, command?.pos ?? offset);
  while (text.endsWith("\\\n", pos)) pos = lineAt(text, pos - 1).pos;
  return { pos, end: lineAt(text, end).end };
}
