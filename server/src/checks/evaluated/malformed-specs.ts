import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { encloses } from "../../base/source-file";
import { DEPENDENCY_VARIABLES, isDependencyVariable, type SpecVariable } from "../../pms/dependency-spec";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import type { Finding, Rule } from "../rule";
import { findingOn, specOf } from "./values";

const OF_DEPENDENCIES = {
  check: "DependencyCheck",
  advice:
    "Write atoms such as `dev-libs/alpha` or `>=dev-libs/alpha-1.2:=[ssl]`, and groups such as `flag? ( ... )` " +
    "or `|| ( ... )` with spaces around each parenthesis.",
};

const WORDS_HELP = "It may hold plain words, and groups of the form `flag? ( ... )`.";

interface Spec extends Pick<Rule, "code" | "example" | "reference"> {
  readonly variable: SpecVariable;
  readonly check: string;
  readonly advice: string;
}

const SPECS: readonly Spec[] = [
  {
    code: "InvalidDepend",
    variable: "DEPEND",
    ...OF_DEPENDENCIES,
    example: { wrong: 'DEPEND="libgadget"', right: 'DEPEND="dev-libs/libgadget"' },
  },
  {
    code: "InvalidRdepend",
    variable: "RDEPEND",
    ...OF_DEPENDENCIES,
    example: { wrong: 'RDEPEND="dev-libs/libgadget-2"', right: 'RDEPEND=">=dev-libs/libgadget-2"' },
  },
  {
    code: "InvalidBdepend",
    variable: "BDEPEND",
    ...OF_DEPENDENCIES,
    example: {
      wrong: 'IUSE="doc"\nBDEPEND="doc? (app-text/doxygen)"',
      right: 'IUSE="doc"\nBDEPEND="doc? ( app-text/doxygen )"',
    },
  },
  {
    code: "InvalidPdepend",
    variable: "PDEPEND",
    ...OF_DEPENDENCIES,
    example: { wrong: 'PDEPEND=">=dev-libs/libgadget"', right: 'PDEPEND=">=dev-libs/libgadget-2"' },
  },
  {
    code: "InvalidIdepend",
    variable: "IDEPEND",
    ...OF_DEPENDENCIES,
    example: {
      wrong: 'IDEPEND="dev-libs/libgadget, dev-libs/libgizmo"',
      right: 'IDEPEND="dev-libs/libgadget dev-libs/libgizmo"',
    },
  },
  {
    code: "InvalidLicense",
    variable: "LICENSE",
    check: "LicenseCheck",
    advice: "It may hold the names of licences, and groups of the form `flag? ( ... )` or `|| ( ... )`.",
    example: { wrong: 'LICENSE="MIT || GPL-2"', right: 'LICENSE="|| ( MIT GPL-2 )"' },
  },
  {
    code: "InvalidSrcUri",
    variable: "SRC_URI",
    check: "SrcUriCheck",
    advice: "It may hold URLs, each with an optional `-> name`, and groups of the form `flag? ( ... )`.",
    example: {
      wrong: 'SRC_URI="https://example.org/v${PV}.tar.gz ->"',
      right: 'SRC_URI="https://example.org/v${PV}.tar.gz -> ${P}.tar.gz"',
    },
    reference: devmanualLink("ebuild-writing/variables", "src_uri"),
  },
  {
    code: "InvalidRestrict",
    variable: "RESTRICT",
    check: "RestrictCheck",
    advice: WORDS_HELP,
    example: { wrong: 'IUSE="test"\nRESTRICT="!test ( test )"', right: 'IUSE="test"\nRESTRICT="!test? ( test )"' },
  },
  {
    code: "InvalidProperties",
    variable: "PROPERTIES",
    check: "PropertiesCheck",
    advice: WORDS_HELP,
    example: {
      wrong: 'IUSE="test"\nPROPERTIES="test? ( test_network"',
      right: 'IUSE="test"\nPROPERTIES="test? ( test_network )"',
    },
  },
  {
    code: "InvalidRequiredUse",
    variable: "REQUIRED_USE",
    check: "RequiredUseCheck",
    advice: "It may hold `flag`, `!flag`, and groups in parentheses that follow `flag?`, `||`, `^^` or `??`.",
    example: {
      wrong: 'IUSE="+gtk qt6"\nREQUIRED_USE="gtk || qt6"',
      right: 'IUSE="+gtk qt6"\nREQUIRED_USE="|| ( gtk qt6 )"',
    },
    reference: devmanualLink("ebuild-writing/variables", "required_use"),
  },
];

export const malformedSpecRules: readonly Rule[] = SPECS.map(({ variable, check, advice, ...description }) => ({
  reference: pmsLink("dependency-specification-format"),
  ...description,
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
  return [...alike.values()].map((copies) => copies.find(isTypedInOwner) ?? copies[0]);
});
