import type { ParsedScript, SyntaxNode } from "unbash";
import { lineAt } from "../base/positions";
import type { Span } from "../base/source-file";
import { visitNodes } from "./syntax-index";

/** The tree leaves comments out, so they are the `#` that no word holds. */
export function findComments(script: ParsedScript, text: string): Span[] {
  const covered: Span[] = [];
  visitNodes(script, (node) => {
    if (holdsText(node)) covered.push(node);
  });
  covered.sort((left, right) => left.pos - right.pos);

  const comments: Span[] = [];
  let next = 0;
  let coveredUpTo = 0;
  for (let pos = text.indexOf("#"); pos >= 0; pos = text.indexOf("#", pos + 1)) {
    for (let span = covered[next]; span && span.pos <= pos; span = covered[++next]) {
      coveredUpTo = Math.max(coveredUpTo, span.end);
    }
    if (pos < coveredUpTo || /[^\s;&|()]/.test(text[pos - 1] ?? "")) continue;
    const { end } = lineAt(text, pos);
    comments.push({ pos, end });
    pos = end;
  }
  return comments;
}

function holdsText(node: SyntaxNode): boolean {
  switch (node.type) {
    case "Word":
    case "HereDocBody":
      return !node.parts;
    case "Literal":
    case "SingleQuoted":
    case "AnsiCQuoted":
    case "ParameterExpansion":
    case "ArithmeticExpansion":
    case "ArithmeticCommand":
    case "ExtendedGlob":
    case "HereDocDelimiter":
      return true;
    default:
      return false;
  }
}
