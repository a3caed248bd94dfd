import type * as bash from "unbash";
import { lineAt } from "../../base/positions";
import { parseSyntax } from "../../shell/syntax";
import type { Syntax } from "../../shell/syntax-model";

/** Stands for the rest of the word being typed, so that there is a word at the cursor even before its first letter. */
export const PLACEHOLDER = "x";

const CLOSERS: Partial<Record<bash.SyntaxNode["type"], string>> = {
  DoubleQuoted: '"',
  SingleQuoted: "'",
  CommandExpansion: "\n)",
  ParameterExpansion: "}",
};

/**
 * The function or statement that `offset` lies in, cut off there and ended with `ending`. What follows the cursor
 * cannot mislead then, whatever is still open. Offsets are those of the whole file.
 */
export function syntaxUpTo(syntax: Syntax, offset: number, ending: string): Syntax {
  const { recovered } = syntax;
  const unfinished = startOfUnfinishedText(syntax, offset);
  const start = startOfStatement(recovered, unfinished);
  const text =
    " ".repeat(start) + recovered.text.slice(start, unfinished) + syntax.text.slice(unfinished, offset) + ending;
  const cut = parseSyntax(text);
  // The parser reads on in an open quote or block, but not in an open array.
  const [assignment, value] = cut.nodesAt(text.length - 1).slice(-2);
  if (assignment?.type !== "Assignment" || value?.type !== "Word" || !value.text.startsWith("(")) return cut;
  const elements = value.text.slice(1);
  const open = parseSyntax(elements).nodesAt(elements.length - 1);
  return parseSyntax(
    `${text}${open
      .map(({ type }) => CLOSERS[type] ?? "")
      .reverse()
      .join("")}\n)`,
  );
}

/** A syntax tree that holds the word at `offset`, even if its statement is unfinished. */
export function syntaxAround(syntax: Syntax, offset: number): Syntax {
  if (syntax.recovered === syntax) return syntax;
  const end = offset + syntax.text.slice(offset).search(/\s|$/);
  return startOfUnfinishedText(syntax, end) === end ? syntax.recovered : syntaxUpTo(syntax, end, ` ${PLACEHOLDER}`);
}

/** Where the unfinished statement that runs up to `offset` starts; `offset` itself if there is none. */
function startOfUnfinishedText({ text, recovered }: Syntax, offset: number): number {
  if (recovered.text === text) return offset;
  let lastBlanked = offset - 1;
  while (lastBlanked >= 0 && text[lastBlanked] === recovered.text[lastBlanked]) lastBlanked--;
  if (lastBlanked < 0) return offset;
  const start = recovered.text.slice(0, lastBlanked).trimEnd().length;
  const lineEnd = lineAt(text, lastBlanked).end;
  const indentation = /^[ \t]*/.exec(text.slice(lineAt(text, lastBlanked).pos, lineEnd))?.[0].length ?? 0;
  const laterLines = text.slice(lineEnd, offset).split("\n");
  return laterLines.every((line) => line.trim() === "" || line.search(/\S/) > indentation) ? start : offset;
}

// An eclass is often one large `if`, so the function is tried first.
function startOfStatement({ functions, script }: Syntax, offset: number): number {
  const around = functions.find(({ node }) => node.pos <= offset && offset < node.end);
  return around?.node.pos ?? script.commands.findLast(({ pos }) => pos <= offset)?.pos ?? 0;
}
