import type { Analysis } from "../../analysis/model";
import { groupBy, memoize } from "../../base/lazy";
import { encloses } from "../../base/source-file";
import { DEPENDENCY_VARIABLES, isDependencyVariable, type SpecVariable } from "../../pms/dependency-spec";
import type { Finding, Rule } from "../rule";
import { findingOn, specOf } from "./values";

const DEPENDENCY_HELP =
  "Write atoms such as `dev-libs/alpha` or `>=dev-libs/alpha-1.2:=[ssl]`, and groups such as `flag? ( ... )` " +
  "or `|| ( ... )` with spaces around each parenthesis.";

const SPECS: readonly (readonly [variable: SpecVariable, code: string, check: string, advice: string])[] = [
  ["DEPEND", "InvalidDepend", "DependencyCheck", DEPENDENCY_HELP],
  ["RDEPEND", "InvalidRdepend", "DependencyCheck", DEPENDENCY_HELP],
  ["BDEPEND", "InvalidBdepend", "DependencyCheck", DEPENDENCY_HELP],
  ["PDEPEND", "InvalidPdepend", "DependencyCheck", DEPENDENCY_HELP],
  ["IDEPEND", "InvalidIdepend", "DependencyCheck", DEPENDENCY_HELP],
  ["LICENSE", "InvalidLicense", "LicenseCheck", "It takes licence names, `flag? ( ... )` and `|| ( ... )`."],
  ["SRC_URI", "InvalidSrcUri", "SrcUriCheck", "It takes URIs, each with an optional `-> name`, and `flag? ( ... )`."],
  ["RESTRICT", "InvalidRestrict", "RestrictCheck", "It takes words and `flag? ( ... )`."],
  ["PROPERTIES", "InvalidProperties", "PropertiesCheck", "It takes words and `flag? ( ... )`."],
  [
    "REQUIRED_USE",
    "InvalidRequiredUse",
    "RequiredUseCheck",
    "It takes `flag`, `!flag`, and groups that open with `flag?`, `||`, `^^` or `??`.",
  ],
];

export const malformedSpecRules: readonly Rule[] = SPECS.map(([variable, code, check, advice]) => ({
  code,
  severity: "error",
  checks: [check],
  hidesOthers: true,
  help: `${variable} cannot be parsed, so the package manager rejects the ebuild. ${advice}`,
  ebuild(analysis) {
    if (!isDependencyVariable(variable)) return problemsOf(analysis, variable);
    return dependencyProblemsOf(analysis).filter(({ owner }) => owner === variable);
  },
}));

function problemsOf(analysis: Analysis, variable: SpecVariable): Finding[] {
  const { value, problems, leaves } = specOf(analysis, variable);
  const findings = problems.map((problem) => findingOn(value, problem, `${problem.message}.`));
  for (const { node } of leaves) {
    if (node.type !== "name" || !node.text.startsWith("!")) continue;
    findings.push(findingOn(value, node, `A condition ends in a question mark: write \`${node.text}?\`.`));
  }
  return findings;
}

// With RDEPEND="${DEPEND}" one typo breaks two variables. It is reported once, for the one it was typed in.
const dependencyProblemsOf = memoize((analysis: Analysis) => {
  const findings = DEPENDENCY_VARIABLES.flatMap((owner) =>
    problemsOf(analysis, owner).map((finding) => ({ ...finding, owner })),
  );
  const isTypedInOwner = ({ owner, span }: (typeof findings)[number]) =>
    analysis.syntax.assignmentsOf(owner).some(({ node }) => node && span && encloses(node, span));
  const alike = groupBy(findings, ({ span, message }) => `${span?.pos} ${message}`);
  return [...alike.values()].flatMap((copies) => copies.find(isTypedInOwner) ?? copies.slice(0, 1));
});
