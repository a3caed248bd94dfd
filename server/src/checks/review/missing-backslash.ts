import { devmanualLink } from "../../pms/reference-links";
import { indentationAt, replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { cutsOf } from "./continuations";

export const missingBackslash: Rule = {
  code: "MissingBackslash",
  severity: "error",
  help:
    "A line holds more arguments for the command above it, but the line above does not end in a backslash. The " +
    "command runs without those arguments, and the build usually goes on.",
  fixHelp: "Joins the lines with a backslash.",
  example: {
    wrong: "src_configure() {\n\teconf \\\n\t\t--enable-shared\n\t\t--disable-updates\n}",
    right: "src_configure() {\n\teconf \\\n\t\t--enable-shared \\\n\t\t--disable-updates\n}",
  },
  reference: devmanualLink("tools-reference/bash"),
  *ebuild({ syntax }) {
    for (const { cause, head, after, gap } of cutsOf(syntax)) {
      if (cause !== "no-backslash") continue;
      const joint = ` \\\n${indentationAt(syntax.text, after.pos)}`;
      yield {
        span: after.prefix[0] ?? after.name,
        message: `This never reaches \`${head.name?.text ?? "the command"}\`, as no backslash continues the line above. Add one.`,
        fixes: () => offer("Continue the line above", [replace(gap, joint)]),
      };
    }
  },
};
