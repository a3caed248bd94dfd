import type * as bash from "unbash";
import { memoize } from "../../base/lazy";
import { matchesIn, type Span } from "../../base/source-file";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";

/** A piece of a shell word between white space or quotes, such as one atom of a dependency string. */
export interface Token extends Span {
  /** As long as the span: each character of an expansion is `UNKNOWN_MARK`. */
  readonly text: string;
}

/** `${PYTHON_USEDEP}` in single quotes or behind a backslash, which an eclass function replaces later. */
const DEFERRED_EXPANSION = /\\?\$\{\w+\}/g;

export const tokensOf = memoize((word: bash.Word): readonly Token[] => {
  const text = maskParts(word).replace(DEFERRED_EXPANSION, mask).replaceAll("\\\n", "  ");
  return matchesIn(text, /\S+/g).map(({ text, pos, end }) => ({ text, pos: word.pos + pos, end: word.pos + end }));
});

function mask(text: string): string {
  return UNKNOWN_MARK.repeat(text.length);
}

function maskParts({ parts, text }: Pick<bash.Word, "parts" | "text">): string {
  return parts?.map(maskPart).join("") ?? text;
}

function maskPart(part: bash.WordPart): string {
  switch (part.type) {
    case "Literal":
    case "Glob":
      return part.text;
    case "SingleQuoted":
      return part.text.replaceAll("'", " ");
    case "DoubleQuoted":
      return ` ${maskParts(part)}`.padEnd(part.text.length);
    default:
      return mask(part.text);
  }
}

interface AtomParts {
  /** All but the USE dependencies. */
  readonly target: Span;
  readonly flags: readonly { name: string; span: Span; item: Span; prefix: string; assumed: string; suffix: string }[];
}

/** The parts of a token that is, or is becoming, an atom. Spans are offsets into the file. */
export function atomPartsOf({ text, pos }: Token): AtomParts {
  const bracket = text.indexOf("[");
  const target = bracket < 0 ? text : text.slice(0, bracket);
  const listed =
    bracket < 0
      ? []
      : text.slice(bracket).matchAll(/(?<=[[,])([!-]?)([A-Za-z0-9][\w+@-]*)(\([+-]\))?([?=]?)(?=[,\]]|$)/g);
  return {
    target: { pos, end: pos + target.length },
    flags: Array.from(listed, ({ 0: item, 1: prefix = "", 2: name = "", 3: assumed = "", 4: suffix = "", index }) => {
      const start = pos + bracket + index;
      const span = { pos: start + prefix.length, end: start + prefix.length + name.length };
      return { name, span, item: { pos: start, end: start + item.length }, prefix, assumed, suffix };
    }),
  };
}
