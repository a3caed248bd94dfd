import { isGroup, type SpecNode } from "../../pms/dependency-tree";
import type { Rule } from "../rule";
import { addition, findingOn, specOf, unknownName } from "./values";

function unknownWordRule(variable: "RESTRICT" | "PROPERTIES", code: string, check: string): Rule {
  const key = `${variable.toLowerCase()}-allowed`;
  return {
    code,
    severity: "warning",
    checks: [check],
    help: `The word is not under \`${key}\` in the \`metadata/layout.conf\` of the repository or a master, so it has no effect.`,
    fixHelp: "Changes it to the closest allowed word.",
    *ebuild(analysis) {
      const { repository } = analysis;
      const allowed = repository?.isComplete ? repository.lineage.flatMap(({ layout }) => layout.words(key) ?? []) : [];
      if (allowed.length === 0) return;
      const { value, leaves } = specOf(analysis, variable);
      for (const { node } of leaves) {
        if (node.type !== "name" || allowed.includes(node.text) || node.text.startsWith("!")) continue;
        yield unknownName(value, node, `${variable} takes no \`${node.text}\` in this repository.`, allowed);
      }
    },
  };
}

const TEST_RESTRICTION = "!test? ( test )";

function restrictsTests(node: SpecNode): boolean {
  if (!isGroup(node)) return node.text === "test";
  const appliesWithoutTests = !node.condition || (node.condition.flag === "test" && node.condition.isNegated);
  return appliesWithoutTests && node.children.some(restrictsTests);
}

const missingTestRestrict: Rule = {
  code: "MissingTestRestrict",
  severity: "warning",
  checks: ["RestrictTestCheck"],
  help:
    "With `test` in IUSE, the tests must not run while that flag is off, since their dependencies are missing then. " +
    `Write \`RESTRICT="${TEST_RESTRICTION}"\`.`,
  fixHelp: "Adds the restriction.",
  *ebuild(analysis) {
    const { IUSE } = analysis.evaluation.metadata;
    const flag = IUSE.words.find(({ text }) => text === "test");
    const { nodes, isWhole } = specOf(analysis, "RESTRICT");
    if (!flag || !isWhole || nodes.some(restrictsTests)) return;
    const message = `The tests would run even with the \`test\` flag off. Add \`${TEST_RESTRICTION}\` to RESTRICT.`;
    yield { ...findingOn(IUSE, flag, message), fixes: () => addition(analysis, "RESTRICT", TEST_RESTRICTION, true) };
  },
};

export const restrictionRules: readonly Rule[] = [
  unknownWordRule("RESTRICT", "UnknownRestrict", "RestrictCheck"),
  unknownWordRule("PROPERTIES", "UnknownProperties", "PropertiesCheck"),
  missingTestRestrict,
];
