import { isGroup, type SpecNode } from "../../pms/dependency-tree";
import { devmanualLink, pmsLink, policyLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { addition, findingOn, specOf, unknownName } from "./values";

function unknownWordRule(
  variable: "RESTRICT" | "PROPERTIES",
  check: string,
  description: Pick<Rule, "code" | "example" | "reference">,
): Rule {
  const key = `${variable.toLowerCase()}-allowed`;
  return {
    ...description,
    severity: "warning",
    checks: [check],
    help:
      `${variable} has a word that is not listed under \`${key}\` in the \`metadata/layout.conf\` of the ` +
      "repository or a master. The package manager ignores a word that it does not know.",
    fixHelp: "Replaces the unknown word with the most similar allowed word.",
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
    "The ebuild has `test` in IUSE, but lets its tests run while that flag is off, when their dependencies are not " +
    'installed. Add `RESTRICT="!test? ( test )"`.',
  fixHelp: "Adds the restriction.",
  example: { wrong: 'IUSE="test"', right: 'IUSE="test"\nRESTRICT="!test? ( test )"' },
  reference: policyLink("other-metadata", "pg0703"),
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
  unknownWordRule("RESTRICT", "RestrictCheck", {
    code: "UnknownRestrict",
    example: { wrong: 'RESTRICT="nomirror"', right: 'RESTRICT="mirror"' },
    reference: devmanualLink("ebuild-writing/variables", "restrict"),
  }),
  unknownWordRule("PROPERTIES", "PropertiesCheck", {
    code: "UnknownProperties",
    example: { wrong: 'PROPERTIES="test-network"', right: 'PROPERTIES="test_network"' },
    reference: pmsLink("properties"),
  }),
  missingTestRestrict,
];
