import type * as bash from "unbash";
import { encloses } from "../base/source-file";
import type { Syntax } from "./syntax-model";

export function isVariableName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** The word without its quotes; undefined when it holds a parameter, command, arithmetic or brace expansion. */
export function literalOf(word: bash.Word): string | undefined {
  return !word.parts || word.parts.every(isLiteralPart) ? word.value : undefined;
}

function isLiteralPart(part: bash.WordPart): boolean {
  switch (part.type) {
    case "Literal":
    case "SingleQuoted":
    case "AnsiCQuoted":
      return true;
    case "DoubleQuoted":
    case "LocaleString":
    case "Glob":
    case "ExtendedGlob":
      return part.parts?.every(isLiteralPart) ?? true;
    default:
      return false;
  }
}

export function wordAround(syntax: Syntax, node: bash.SyntaxNode | undefined): bash.Word | undefined {
  return !node || node.type === "Word" ? node : wordAround(syntax, syntax.parentOf(node));
}

/** Whether the word's variables hold, where it runs, what they hold at the end of the global scope. */
export function isSettled(syntax: Syntax, word: bash.Word): boolean {
  return syntax.references.every(({ name, nameSpan, inFunction }) => {
    if (!encloses(word, nameSpan)) return true;
    const isLater = (pos: number) => !inFunction && pos > word.pos;
    return syntax
      .assignmentsOf(name)
      .every((each) => !each.inFunction && each.kind !== "loop" && !isLater(each.nameSpan.pos));
  });
}
