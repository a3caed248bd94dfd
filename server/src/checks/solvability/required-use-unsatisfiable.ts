import { groupBy } from "../../base/lists";
import { ownFlagsOf } from "../../pms/dependency-tree";
import { devmanualLink } from "../../pms/reference-links";
import { findContradiction } from "../../pms/required-use";
import { blockedConstraintsOf, type UnmetConstraints } from "../../query/solvability/required-use";
import { unionOf } from "../../query/solvability/targets";
import { findingOn, listInCode, specOf } from "../evaluated/values";
import type { Rule } from "../rule";
import { keywordFix } from "./fixes";
import { isReportedUnder, subjectOf, type Status } from "./subject";
import { STATUS_NAMES, targetsIn } from "./wording";

function causeOf({ constraints, values }: UnmetConstraints): string {
  const flags = [...new Set(ownFlagsOf(constraints).map(({ flag }) => flag))];
  const clauses = [false, true].flatMap((isOn) => {
    const fixed = flags.filter((flag) => values.get(flag) === isOn);
    const state = `${fixed.length > 1 ? "are" : "is"} ${isOn ? "forced" : "masked"}`;
    return fixed.length > 0 ? `${listInCode(fixed)} ${state}` : [];
  });
  return clauses.join(", and ");
}

function requiredUseUnsatisfiable(code: string, status: Status): Rule {
  return {
    code,
    severity: "error",
    checks: ["RequiredUseUnsatisfiableCheck"],
    needs: "profiles",
    isOptional: status === "exp",
    help:
      `On ${STATUS_NAMES[status]}, the masked and forced USE flags leave no way to satisfy REQUIRED_USE, so nobody ` +
      "can install the ebuild there. Allow another choice of flags, drop the keyword, or mask the package on those " +
      "profiles.",
    fixHelp: "Drops the keywords.",
    example: {
      given: {
        "../gentoo/profiles/profiles.desc": `amd64 default/amd64 stable\narm64 default/arm64 ${status}`,
        "../gentoo/profiles/default/arm64/use.mask": "gtk\nqt6",
      },
      wrong: 'KEYWORDS="~amd64 ~arm64"\nIUSE="+gtk qt6"\nREQUIRED_USE="|| ( gtk qt6 )"',
      right: 'KEYWORDS="~amd64"\nIUSE="+gtk qt6"\nREQUIRED_USE="|| ( gtk qt6 )"',
    },
    reference: devmanualLink("ebuild-writing/variables", "required_use"),
    *ebuild(analysis) {
      const { nodes, value, isWhole } = specOf(analysis, "REQUIRED_USE");
      const subject = isWhole && nodes.length > 0 ? subjectOf(analysis, status) : undefined;
      if (!subject) return;
      const blocked = blockedConstraintsOf(subject.solver, subject.version, nodes, subject.visible);
      // What fails without any profile is UnsatisfiableRequiredUse.
      if (blocked.length === 0 || findContradiction(nodes).length > 0) return;
      for (const same of groupBy(blocked, (each) => `${each.constraints[0]?.pos} ${causeOf(each)}`).values()) {
        const where = unionOf(same.map((each) => each.where));
        const [first] = same;
        if (!first.constraints[0] || !isReportedUnder(subject, status, where)) continue;
        const message = `REQUIRED_USE cannot be met on ${targetsIn(subject.solver.targets, where)}: ${causeOf(first)}.`;
        yield { ...findingOn(value, first.constraints[0], message), fixes: () => keywordFix(subject, where) };
      }
    },
  };
}

export const requiredUseUnsatisfiableRules: readonly Rule[] = [
  requiredUseUnsatisfiable("RequiredUseUnsatisfiableInStable", "stable"),
  requiredUseUnsatisfiable("RequiredUseUnsatisfiableInDev", "dev"),
  requiredUseUnsatisfiable("RequiredUseUnsatisfiableInExp", "exp"),
];
