import { devmanualLink } from "../../pms/reference-links";
import { replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { isRedefined } from "../source/queries";
import { dieAfter, isOutcomeUsed, removeDie } from "./statements";

export const bareMake: Rule = {
  code: "BareMake",
  severity: "warning",
  help:
    "The ebuild calls `make` directly, which ignores the user's MAKEOPTS and does not stop the build when it fails. " +
    "Call `emake`, with `-j1` if the makefile cannot run in parallel. A call whose exit status or output is used is " +
    "not reported.",
  fixHelp: "Calls `emake`, and drops a `|| die` that it makes needless.",
  example: { wrong: "src_compile() {\n\tmake all\n}", right: "src_compile() {\n\temake all\n}" },
  reference: devmanualLink("ebuild-writing/functions/src_compile/building"),
  *ebuild(analysis) {
    const { syntax, eapi } = analysis;
    for (const { node, nameSpan, inFunction } of syntax.callsOf("make")) {
      const die = dieAfter(syntax, node);
      if (!inFunction || inFunction.name === "emake" || isRedefined(analysis, "make")) continue;
      if (/MAKEOPTS|makeopts_jobs/.test(syntax.text.slice(node.pos, node.end))) continue;
      if (isOutcomeUsed(syntax, (die && syntax.parentOf(node)) ?? node)) continue;
      const removal = die && eapi?.helpersDie ? [removeDie(node, die)] : [];
      yield {
        span: nameSpan,
        message: `\`make\` ignores MAKEOPTS${die ? "" : ", and the build goes on if it fails"}. Call \`emake\`.`,
        fixes: () => offer("Call `emake`", [replace(nameSpan, "emake"), ...removal]),
      };
    }
  },
};
