import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { findingOfProblem, isReportedAt, problemsOf, TYPOS } from "./findings";

export const invalidHelperArguments: Rule = {
  code: "InvalidHelperArguments",
  severity: "error",
  needs: "dry-run",
  help:
    "A helper of the package manager gets too few or too many arguments, or one that it cannot take, once all " +
    "variables are expanded. A variable that is empty under some flags is a common cause.",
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
