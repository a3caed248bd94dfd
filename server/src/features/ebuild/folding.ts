import type * as bash from "unbash";
import { FoldingRangeKind, type FoldingRange } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { lineAt, positionAt } from "../../base/positions";
import type { Span } from "../../base/source-file";
import { visitNodes } from "../../shell/syntax-index";
import { tokensOf } from "./word-tokens";

/** Blocks, arrays, strings and the groups in them, here-documents, and runs of comment lines. */
export function folding({ source, syntax: { recovered } }: Analysis): FoldingRange[] {
  const { text } = recovered;
  const lineOf = (offset: number) => positionAt(source, offset).line;
  const isFirstOnLine = (offset: number) => text.slice(lineAt(text, offset).pos, offset).trim() === "";
  const ranges = new Map<number, FoldingRange>();
  function add(startLine: number, endLine: number, kind?: FoldingRangeKind): void {
    if (endLine > startLine && !ranges.has(startLine))
      ranges.set(startLine, { startLine, endLine, ...(kind && { kind }) });
  }

  visitNodes(recovered.script, (node) => {
    for (const { pos, end } of foldsOf(node, text)) {
      // A line that starts with the closer stays in view.
      const line = lineAt(text, end);
      const closesOnOwnLine = /^\s*(?:["')}]+|fi|done|esac|;;)?$/.test(text.slice(line.pos, end));
      add(lineOf(pos), lineOf(end) - (closesOnOwnLine ? 1 : 0));
    }
  });
  const lines = recovered.comments.filter(({ pos }) => isFirstOnLine(pos)).map(({ pos }) => lineOf(pos));
  let first = 0;
  for (const [index, line] of lines.entries()) {
    if (lines[index - 1] !== line - 1) first = line;
    if (lines[index + 1] !== line + 1) add(first, line, FoldingRangeKind.Comment);
  }
  return [...ranges.values()].sort((left, right) => left.startLine - right.startLine);
}

function foldsOf(node: bash.SyntaxNode, text: string): Span[] {
  switch (node.type) {
    case "Function":
    case "BraceGroup":
    case "Subshell":
    case "For":
    case "ArithmeticFor":
    case "While":
    case "Case":
    case "CaseItem":
    case "ArrayValue":
      return [node];
    case "If": {
      const elsePos = node.else ? [text.lastIndexOf("else", node.else.pos - 1)] : [];
      const starts = [node.pos, ...node.elif.map(({ pos }) => pos), ...elsePos];
      return starts.map((pos, index) => ({ pos, end: starts[index + 1] ?? node.end }));
    }
    case "HereDoc":
      return [{ pos: node.pos, end: node.body.end }];
    case "Word":
      return node.text.includes("\n") ? [node, ...groupsIn(node)] : [];
    default:
      return [];
  }
}

function groupsIn(word: bash.Word): Span[] {
  const open: number[] = [];
  return tokensOf(word).flatMap(({ text, pos, end }) => {
    if (text === "(") open.push(pos);
    const start = text === ")" ? open.pop() : undefined;
    return start === undefined ? [] : [{ pos: start, end }];
  });
}
