import { lineAt } from "../../base/positions";
import type { Span, SpanEdit } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import type { Syntax } from "../../shell/syntax-model";
import { indentationAt, insertAt, replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { escapedBlanksOf } from "./continuations";

export const commentAfterBackslash: Rule = {
  code: "CommentAfterBackslash",
  severity: "error",
  help:
    "A comment follows the backslash that should continue a line. A backslash only does that as the very last " +
    "character of the line. Here it turns the space after it into an argument, and the command ends with this line. " +
    "Move the comment above the command.",
  fixHelp: "Moves the comment above the command.",
  example: {
    wrong: "src_configure() {\n\teconf \\ # Needs a network.\n\t\t--disable-updates\n}",
    right: "src_configure() {\n\t# Needs a network.\n\teconf \\\n\t\t--disable-updates\n}",
  },
  reference: devmanualLink("tools-reference/bash"),
  ebuild: ({ syntax }) =>
    escapedBlanksOf(syntax)
      .filter(({ pos, end }) => syntax.text.slice(pos, end).includes("#"))
      .map((span) => ({
        span,
        message: "Because of the comment, this backslash does not continue the line. Move it above the command.",
        fixes: () => offer("Move the comment above the command", endLineAtBackslash(syntax, span)),
      })),
};

function endLineAtBackslash({ text }: Syntax, span: Span): SpanEdit[] {
  const comment = text.slice(span.pos + 1, span.end).trim();
  let { pos } = lineAt(text, span.pos);
  while (pos > 0 && /\\[ \t]*(#.*)?$/.test(text.slice(lineAt(text, pos - 1).pos, pos - 1)))
    pos = lineAt(text, pos - 1).pos;
  return [insertAt(pos, `${indentationAt(text, pos)}${comment}\n`), replace(span, "\\")];
}
