import { buildDirectoryOf } from "../../analysis/dry-run/environment";
import { explorationOf } from "../../analysis/dry-run/explore";
import { uniqueBy } from "../../base/lists";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { removeLeading, stepsThatRepeat } from "./doubled-paths";
import { findingAt, findingOfProblem } from "./findings";
import { commandKeyOf, problemsOf } from "./runs";

export const doubledImagePath: Rule = {
  code: "DoubledImagePath",
  severity: "error",
  needs: "dry-run",
  help:
    "An install helper is given a path that starts with `${D}` or `${ED}`. `insinto`, `dodir`, `dosym`, `fperms` " +
    "and similar helpers take the path that the file will have on the user's system, and put `${ED}` before it " +
    "themselves. The file would therefore be installed under a copy of the build folder's path.",
  fixHelp: "Removes the `${D}` or `${ED}`.",
  example: {
    wrong: 'src_install() {\n\tinsinto "${D}"/usr/share/widget\n\tdoins colours.ini\n}',
    right: "src_install() {\n\tinsinto /usr/share/widget\n\tdoins colours.ini\n}",
  },
  reference: devmanualLink("function-reference/install-functions"),
  *ebuild(analysis) {
    const problems = uniqueBy(problemsOf(analysis, "doubled-path"), ({ step }) => commandKeyOf(step));
    for (const problem of problems) {
      yield {
        ...findingOfProblem(analysis, problem, " Pass the path without `${D}` or `${ED}`."),
        fixes: () => offer("Remove the image's path", removeLeading(analysis, problem.step, ["D", "ED"])),
      };
    }
    // What follows such a helper repeats its mistake.
    if (problems.length > 0) return;
    const steps = stepsThatRepeat(explorationOf(analysis).runs, `${buildDirectoryOf(analysis)}/image`);
    for (const step of uniqueBy(steps, commandKeyOf)) {
      yield findingAt(analysis, step, `\`${step.command[0]}\` gets a path that holds \`\${D}\` twice. Remove one.`);
    }
  },
};
