import { lineAt } from "../../base/positions";
import type { SpanEdit } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import type { Syntax } from "../../shell/syntax-model";
import { indentationAt, insertAt, replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { commentsIn, cutsOf, type Cut } from "./continuations";

export const commentInContinuation: Rule = {
  code: "CommentInContinuation",
  severity: "error",
  help:
    "A comment stands between the lines of a command that is continued with backslashes. The comment ends the " +
    "command, even if it ends in a backslash itself, and the arguments below it run as a separate command. Put the " +
    "comment above the command, or keep the arguments in an array, where comments are allowed.",
  fixHelp: "Moves the comment above the command.",
  example: {
    wrong: "src_configure() {\n\teconf \\\n\t\t# Needs a network.\n\t\t--disable-updates\n}",
    right: "src_configure() {\n\t# Needs a network.\n\teconf \\\n\t\t--disable-updates\n}",
  },
  reference: devmanualLink("tools-reference/bash"),
  *ebuild({ syntax }) {
    for (const cut of cutsOf(syntax)) {
      if (cut.cause !== "comment") continue;
      yield {
        span: commentsIn(syntax, cut.gap)[0],
        message: "This comment ends the command, so the lines after it are no part of it. Move it above the command.",
        fixes: () => offer("Move the comment above the command", moveCommentsUp(syntax, cut)),
      };
    }
  },
};

function moveCommentsUp(syntax: Syntax, { head, after, gap }: Cut): SpanEdit[] {
  const { text } = syntax;
  const firstLine = lineAt(text, head.pos);
  if (text.endsWith("\\\n", firstLine.pos)) return [];
  const comments = commentsIn(syntax, gap).map(({ pos, end }) => text.slice(pos, end).replace(/\s*\\$/, ""));
  return [
    insertAt(firstLine.pos, comments.map((comment) => `${indentationAt(text, head.pos)}${comment}\n`).join("")),
    replace(gap, ` \\\n${indentationAt(text, after.pos)}`),
  ];
}
