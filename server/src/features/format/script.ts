import { forEachChild } from "unbash";
import type * as bash from "unbash";
import type { SourceFile, Span, SpanEdit } from "../../base/source-file";
import { parseSyntax } from "../../shell/syntax";
import { visitNodes } from "../../shell/syntax-index";
import type { Syntax } from "../../shell/syntax-model";
import { placeLinesOf, type Layout } from "./blocks";
import { placeComments } from "./comments";
import { placeDependencyBlock } from "./dependency-blocks";
import { Indentation } from "./indentation";
import { Lines, refusal, type Line } from "./lines";
import { findWordLists } from "./word-lists";

/** The edits that format an ebuild or eclass. Throws a `UserError` if it does not parse. */
export function formatScript(source: SourceFile): SpanEdit[] {
  if (source.text.includes("\0")) throw refusal(source, "It holds a NUL character, so it is not text.");
  const syntax = parseSyntax(source.text);
  const [problem] = syntax.problems;
  if (problem) throw refusal(source, problem.message, problem);
  const lines = new Lines(source.text);
  const layout: Layout = { lines, indentation: new Indentation(lines), isEclass: source.path.endsWith(".eclass") };
  layOut(layout, syntax);
  placeComments(layout, syntax.comments);
  return lines.edits((line) => indentOf(layout, line));
}

function layOut(layout: Layout, syntax: Syntax): void {
  const { lines } = layout;
  const wordLists = findWordLists(syntax);
  const visit = (node: bash.SyntaxNode): void => {
    if (node.type === "Word" && wordLists.has(node)) return placeDependencyBlock(layout, node);
    if (isOpaque(node)) return lines.freeze(node);
    if (node.type === "Word") lines.freeze(withoutContinuation(node));
    if (node.type === "CommandExpansion" || node.type === "ProcessSubstitution") lines.thaw(node);
    placeLinesOf(layout, node);
    forEachChild(node, visit);
  };
  visit(syntax.script);

  // Last, as a here-document may lie in the middle of something else.
  visitNodes(syntax.script, (node) => {
    if (node.type !== "HereDoc") return;
    lines.freeze({ pos: lines.at(node.body.pos).pos - 1, end: node.closing?.end ?? lines.text.length + 1 });
  });
  // Without the blank after it, or with a line end, a backslash would join two lines.
  const commentEnds = new Set(syntax.comments.map(({ end }) => end));
  for (const { content, contentPos, end } of lines.all) {
    const pos = contentPos + content.length;
    if (!content.endsWith("\\") || commentEnds.has(end)) continue;
    if (pos < end || end === lines.text.length) lines.freeze({ pos, end: pos + 1 });
  }
}

/** The parser counts a backslash and line end right after a word as part of it. */
function withoutContinuation({ pos, end, text }: bash.Word): Span {
  return { pos, end: text.endsWith("\\\n") ? end - 2 : end };
}

/** After `word\`, whether the next line is indented at all decides where the word ends. */
function indentOf({ lines, indentation }: Layout, line: Line): string {
  const indent = indentation.of(line);
  if (!/[^ \t]\\\n$/.test(lines.text.slice(Math.max(line.pos - 3, 0), line.pos))) return indent;
  return line.indent === "" ? "" : indent || "\t";
}

/** Bash keeps these as they are written. */
function isOpaque(node: bash.SyntaxNode): boolean {
  switch (node.type) {
    case "DoubleQuoted":
    case "LocaleString":
    case "ParameterExpansion":
    case "ArithmeticExpansion":
    case "ArithmeticCommand":
    case "ExtendedGlob":
    case "BraceExpansion":
    case "HereDocBody":
      return true;
    case "CommandExpansion":
      return !/^\$\((?!\()/.test(node.text);
    default:
      return false;
  }
}
