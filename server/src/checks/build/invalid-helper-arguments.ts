import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { findingOfProblem, isReportedAt, TYPOS } from "./findings";
import { problemsOf } from "./runs";

export const invalidHelperArguments: Rule = {
  code: "InvalidHelperArguments",
  severity: "error",
  needs: "dry-run",
  help:
    "After all variables are expanded, a helper of the package manager gets too few arguments, too many, or one " +
    "that it does not accept. A common cause is a variable that is empty with some USE flags.",
  example: {
    wrong: "src_install() {\n\tdosym widget /usr/bin/\n}",
    right: "src_install() {\n\tdosym widget /usr/bin/gadget\n}",
  },
  reference: devmanualLink("function-reference/install-functions"),
  ebuild: (analysis) =>
    problemsOf(analysis, "arguments")
      .filter(({ step }) => !isReportedAt(analysis, step.origin, "BannedEapiCommand", ...TYPOS))
      .map((problem) => ({ ...findingOfProblem(analysis, problem), severity: problem.isFatal ? "error" : "warning" })),
};
