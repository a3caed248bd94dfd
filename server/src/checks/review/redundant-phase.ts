import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { devmanualLink } from "../../pms/reference-links";
import { removeLines } from "../../changes/edits";
import { linesWithComment } from "../edits/move";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { commentsIn } from "./continuations";

export const redundantPhase: Rule = {
  code: "RedundantPhase",
  severity: "hint",
  tag: "unnecessary",
  needs: "evaluation",
  help:
    "A phase function only calls what would run without it, which is the function that an eclass exports or else " +
    "`default`. Remove the function. It is not reported if it contains a comment, or if several eclasses export " +
    "that phase.",
  fixHelp: "Removes the function.",
  example: {
    wrong: "src_prepare() {\n\tdefault\n}",
    right: "src_prepare() {\n\tdefault\n\trm -r bundled || die\n}",
  },
  reference: devmanualLink("ebuild-writing/functions", "default-phase-functions"),
  *ebuild(analysis) {
    const { syntax, eapi } = analysis;
    for (const { command: phase } of syntax.script.commands) {
      if (phase.type !== "Function" || !eapi?.phases.some((name) => name === phase.name.value)) continue;
      const name = phase.name.value;
      const callee = soleCallOf(phase);
      if (!callee || !runsAnyway(analysis, name, callee)) continue;
      const lines = linesWithComment(syntax.text, phase);
      const isUnique = syntax.functions.filter((other) => other.name === name).length === 1;
      if (!lines || !isUnique || commentsIn(syntax, lines).length > 0 || syntax.callsOf(name).length > 0) continue;
      yield {
        span: phase.name,
        message: `\`${name}\` only calls \`${callee}\`, which runs anyway. Remove the function.`,
        fixes: () => offer(`Remove \`${name}\``, [removeLines(syntax.text, lines)]),
      };
    }
  },
};

function soleCallOf({ body }: bash.Function): string | undefined {
  const [statement, ...others] = body.type === "BraceGroup" ? body.body.commands : [];
  if (others.length > 0 || statement?.command.type !== "Command") return undefined;
  const { name, prefix, suffix } = statement.command;
  return prefix.length + suffix.length === 0 ? name?.text : undefined;
}

function runsAnyway({ evaluation }: Analysis, phase: string, callee: string): boolean {
  const offers = evaluation.eclasses.filter(
    ({ name, source }) => evaluation.definesFunction(`${name}_${phase}`) || source.text.includes(`\n${phase}()`),
  );
  const exported = evaluation.exportedPhases.get(phase);
  if (exported) return callee === exported && offers.length === 1;
  return offers.length === 0 && (callee === "default" || callee === `default_${phase}`);
}
