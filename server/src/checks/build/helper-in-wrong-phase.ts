import { groupBy } from "../../base/lists";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { callOf, findingOfProblem, isWrittenInEbuild } from "./findings";
import { problemsOf } from "./runs";

const CHANGES_IMAGE = /^(?!docinto|docompress|dostrip)(do|new|keepdir|fperms|fowners)/;

export const helperInWrongPhase: Rule = {
  code: "HelperInWrongPhase",
  severity: "error",
  needs: "dry-run",
  help:
    "A helper is called in a phase where it cannot do its work, either by the ebuild or by an eclass's function. " +
    "The install image is emptied just before `src_install` and is merged before `pkg_postinst`, so a file that is " +
    "installed earlier or later is lost. Other helpers may happen to work in the wrong phase although the " +
    "specification forbids it, and for those the finding is a warning.",
  example: {
    wrong: "src_compile() {\n\temake\n\tdobin widget\n}",
    right: "src_compile() {\n\temake\n}\n\nsrc_install() {\n\tdobin widget\n}",
  },
  reference: devmanualLink("ebuild-writing/functions"),
  *ebuild(analysis) {
    // `emake` serves in any phase to build a small probe.
    const misplaced = problemsOf(analysis, "phase").filter(({ step }) => step.command[0] !== "emake");
    // The helpers of one phase belong together, as `insinto` and `doins` do.
    for (const problems of groupBy(misplaced, ({ step }) => step.phase).values()) {
      const harmful = problems.find(({ isFatal, step }) => isFatal || CHANGES_IMAGE.test(step.command[0] ?? ""));
      const problem = harmful ?? problems[0];
      const caller = !isWrittenInEbuild(analysis, problem.step) && callOf(analysis, problem.step)?.name;
      const advice = caller ? ` \`${caller}\` calls it.` : "";
      yield { ...findingOfProblem(analysis, problem, advice), severity: harmful ? "error" : "warning" };
    }
  },
};
