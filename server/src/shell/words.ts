import type * as bash from "unbash";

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
