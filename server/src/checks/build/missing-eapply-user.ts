import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { findingAt, underFlags } from "./findings";
import { addCommand, callsIn, ownFunction } from "./phase-edits";
import { problemsOf } from "./runs";

export const missingEapplyUser: Rule = {
  code: "MissingEapplyUser",
  severity: "error",
  needs: "dry-run",
  help:
    "`src_prepare` does not apply the user's patches, which stops the build in EAPI 6 and later. Call `default`, " +
    "the `src_prepare` of the eclass, or `eapply_user`.",
  fixHelp: "Adds the call at the start of the function.",
  example: {
    wrong: "src_prepare() {\n\trm -r vendor || die\n}",
    right: "src_prepare() {\n\tdefault\n\trm -r vendor || die\n}",
  },
  reference: devmanualLink("ebuild-writing/functions/src_prepare"),
  *ebuild(analysis) {
    const { syntax, evaluation } = analysis;
    for (const { step, use } of problemsOf(analysis, "user-patches")) {
      const own = ownFunction(analysis, "src_prepare");
      const inherited = evaluation.exportedPhases.get("src_prepare");
      const fault = "never applies the user's patches, which stops the build.";
      if (!own) {
        yield findingAt(analysis, step, `\`${inherited}\` ${fault}${underFlags(use)}`);
        continue;
      }
      const called = callsIn(syntax, own).map(({ name = "" }) => name);
      // The call was meant to do it, and is reported as undefined.
      if (
        called.some(
          (name) => /_prepare/.test(name) && name !== "default_src_prepare" && !evaluation.definesFunction(name),
        )
      )
        continue;
      const call = inherited && !called.includes(inherited) ? inherited : "default";
      const isSkipped = called.some((name) => /^(default(_src_prepare)?|eapply_user)$/.test(name));
      yield {
        span: own.nameSpan,
        message: `\`src_prepare\` ${fault} Call \`${call}\`${isSkipped ? " whatever the conditions" : ""}.${underFlags(use)}`,
        fixes: () => (isSkipped ? [] : offer(`Call \`${call}\``, addCommand(syntax.text, own, call, "start"))),
      };
    }
  },
};
