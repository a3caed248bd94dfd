import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import type { Span, SpanEdit } from "../../../base/source-file";
import { removeLines, removeWord } from "../../../changes/edits";
import { buildPathOf } from "./series";

/** Takes a patch out of PATCHES, with the comment that is about it alone. None unless one word names just that file. */
export function removalOf({ syntax, evaluation }: Analysis, path: string): SpanEdit[] {
  const { text } = syntax;
  return syntax.assignmentsOf("PATCHES").flatMap(({ node, inFunction, isConditional }) => {
    if (!node || node.value.type === "Word") return [];
    const items = node.value.elements;
    const item = items.find(({ pos, end }) => {
      const [word, ...others] = evaluation.expand(text.slice(pos, end).replaceAll('"', ""));
      return word?.isKnown && others.length === 0 && buildPathOf(word.text) === path;
    });
    if (!item) return [];
    // An `if` or a function may not be left empty.
    if (items.length === 1)
      return !inFunction && !isConditional && standsAlone(text, node) ? removeLines(text, node) : [];
    return standsAlone(text, item) ? removeLines(text, withOwnComment(text, item)) : removeWord(text, item);
  });
}

function standsAlone(text: string, { pos, end }: Span): boolean {
  const [before, after] = [text.slice(lineAt(text, pos).pos, pos), text.slice(end, lineAt(text, end).end)];
  return before.trim() === "" && /^\s*(?:#|$)/.test(after);
}

/** A comment above several patches in a row may be about all of them. */
function withOwnComment(text: string, item: Span): Span {
  if (!/^\n[ \t]*[#)\n]/.test(text.slice(lineAt(text, item.end).end))) return item;
  let { pos } = lineAt(text, item.pos);
  while (/^[ \t]*#/.test(text.slice(lineAt(text, pos - 1).pos, pos))) pos = lineAt(text, pos - 1).pos;
  return { pos, end: item.end };
}
