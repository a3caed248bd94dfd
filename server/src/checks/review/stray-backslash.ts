import type { Analysis } from "../../analysis/model";
import { findCommand } from "../../pms/commands";
import { devmanualLink } from "../../pms/reference-links";
import { indentationAt, replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRedefined } from "../source/queries";

/** These run no command that is given to them, as `edo`, `xargs` or an eclass's function may. */
const PLAIN_PROGRAM = /^(sed|rm|mv|cp|ln|cd|mkdir|rmdir|chmod|touch|pushd|popd|local|export)$/;
const WRAPPER = /^(nonfatal|edo)$/;
const ECLASS_STEP = /_(src|pkg)_[a-z]+$|^(append|filter|replace)-\w+$|^eautoreconf$/;

export const strayBackslash: Rule = {
  code: "StrayBackslash",
  severity: "error",
  help:
    "The last line of a command ends in a backslash, so the next command becomes more arguments of it and never " +
    "runs. This is often left over when the last option is removed.",
  fixHelp: "Removes the backslash.",
  example: {
    wrong: 'src_install() {\n\temake DESTDIR="${D}" install \\\n\tdodoc README\n}',
    right: 'src_install() {\n\temake DESTDIR="${D}" install\n\tdodoc README\n}',
  },
  reference: devmanualLink("tools-reference/bash"),
  *ebuild(analysis) {
    const { text, commands } = analysis.syntax;
    for (const { name, node, inFunction } of commands) {
      if (!name || !inFunction || !takesNoCommand(name)) continue;
      let { end } = node.name ?? node;
      for (const word of node.suffix) {
        const gap = { pos: end, end: word.pos };
        end = word.end;
        const backslash = text.slice(gap.pos, gap.end).lastIndexOf("\\\n");
        if (backslash < 0 || word.type !== "Word" || !isCommandName(analysis, word.text)) continue;
        const indentation = indentationAt(text, word.pos);
        if (indentation !== indentationAt(text, node.pos) || text.endsWith(`\\\n${indentation}`, node.pos)) continue;
        yield {
          span: { pos: gap.pos + backslash, end: gap.pos + backslash + 1 },
          message: `This backslash makes \`${word.text}\` on the next line an argument of \`${name}\`. Remove it.`,
          fixes: () => offer("Remove the backslash", [replace(gap, `\n${indentation}`)]),
        };
      }
    }
  },
};

function takesNoCommand(name: string): boolean {
  return PLAIN_PROGRAM.test(name) || ECLASS_STEP.test(name) || (findCommand(name) !== undefined && !WRAPPER.test(name));
}

function isCommandName(analysis: Analysis, word: string): boolean {
  return PLAIN_PROGRAM.test(word) || findCommand(word) !== undefined || isRedefined(analysis, word);
}
