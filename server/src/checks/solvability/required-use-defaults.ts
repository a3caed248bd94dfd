import type { Computed } from "../../analysis/model";
import { groupBy } from "../../base/lists";
import { insertAt } from "../../changes/edits";
import { isGroup, ownFlagsOf, type SpecNode } from "../../pms/dependency-tree";
import { withoutDefault } from "../../pms/names";
import { devmanualLink } from "../../pms/reference-links";
import { unmetConstraintsOf } from "../../pms/required-use";
import { constraintsBrokenByDefaults, type UnmetConstraints } from "../../query/solvability/required-use";
import { unionOf } from "../../query/solvability/targets";
import { findingOn, specOf, whereVerbatim, wholeValue } from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { subjectOf } from "./subject";
import { targetsIn } from "./wording";

/** No profile can know the processor, so an ebuild may well require one of its flags. */
function isAboutProcessor(node: SpecNode): boolean {
  return isGroup(node) ? node.children.every(isAboutProcessor) : node.text.startsWith("cpu_flags_");
}

/** A `+` for each flag of IUSE that would meet the constraint by itself. */
function defaultFixes(iuse: Computed, constraint: SpecNode, failures: readonly UnmetConstraints[]): Fix[] {
  const mentioned = new Set(ownFlagsOf([constraint]).map(({ flag }) => flag));
  return iuse.words.flatMap((word) => {
    const isMet = ({ values }: UnmetConstraints) =>
      unmetConstraintsOf([constraint], (flag) => flag === word.text || values.get(flag)).length === 0;
    if (!mentioned.has(word.text) || !failures.every(isMet)) return [];
    return whereVerbatim(iuse, word, ({ pos }) => offer(`Turn \`${word.text}\` on by default`, [insertAt(pos, "+")]));
  });
}

export const requiredUseDefaults: Rule = {
  code: "RequiredUseDefaults",
  severity: "warning",
  checks: ["RequiredUseCheck"],
  needs: "profiles",
  help:
    "The USE flags that are on by default, through the profile and IUSE, do not satisfy REQUIRED_USE. Users must " +
    "therefore edit package.use before they can install the package. Turn one of the flags on by default with a `+` " +
    "in IUSE.",
  fixHelp: "Turns a flag on by default.",
  example: {
    wrong: 'KEYWORDS="~amd64"\nIUSE="gtk qt6"\nREQUIRED_USE="|| ( gtk qt6 )"',
    right: 'KEYWORDS="~amd64"\nIUSE="+gtk qt6"\nREQUIRED_USE="|| ( gtk qt6 )"',
  },
  reference: devmanualLink("general-concepts/use-flags", "iuse-defaults"),
  *ebuild(analysis) {
    const { nodes, value, isWhole } = specOf(analysis, "REQUIRED_USE");
    const iuse = wholeValue(analysis, "IUSE");
    const subject = isWhole && nodes.length > 0 ? subjectOf(analysis, "stable") : undefined;
    if (!subject || !iuse) return;
    const { solver, version, visible } = subject;
    const written = groupBy(iuse.words, ({ text }) => withoutDefault(text));
    const defaultOf = (flag: string) => written.get(flag)?.some(({ text }) => text.startsWith("+"));
    const checked = nodes.filter((node) => !isAboutProcessor(node));
    const broken = constraintsBrokenByDefaults(solver, version, checked, visible, defaultOf);
    for (const constraint of checked) {
      const failures = broken.filter(({ constraints }) => constraints.includes(constraint));
      if (failures.length === 0) continue;
      const text = value.text.slice(constraint.pos, constraint.end).replace(/\s+/g, " ");
      const where = targetsIn(solver.targets, unionOf(failures.map((each) => each.where)));
      const finding = findingOn(value, constraint, `The default flags break \`${text}\` on ${where}.`);
      yield { ...finding, fixes: () => defaultFixes(iuse, constraint, failures) };
    }
  },
};
