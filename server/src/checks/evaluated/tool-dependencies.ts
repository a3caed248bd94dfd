import type { Analysis } from "../../analysis/model";
import { DEPENDENCY_VARIABLES } from "../../pms/dependency-spec";
import { underConditions } from "../../pms/dependency-tree";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { hasEclass } from "../source/queries";
import { distfilesOf } from "./distfiles";
import {
  addition,
  areWhole,
  buildDependencyVariable,
  dependenciesOf,
  findingOn,
  type DependencyVariable,
} from "./values";

/** The usual package comes first. */
const UNPACKERS = new Map<string, readonly [string, ...string[]]>([
  [".zip", ["app-arch/unzip"]],
  [".7z", ["app-arch/7zip", "app-arch/p7zip"]],
  [".rar", ["app-arch/unrar", "app-arch/rar"]],
  [".lha", ["app-arch/lha"]],
  [".lzh", ["app-arch/lha"]],
]);

/** `wanted` holds packages and whole categories. */
function lacksAll(analysis: Analysis, variables: readonly DependencyVariable[], wanted: readonly string[]): boolean {
  const isMet = dependenciesOf(analysis).some(
    ({ atom, variable }) =>
      variables.includes(variable) && (wanted.includes(qualifiedNameOf(atom)) || wanted.includes(atom.category)),
  );
  return !isMet && areWhole(analysis, variables);
}

const missingUnpackerDep: Rule = {
  code: "MissingUnpackerDep",
  severity: "warning",
  checks: ["MissingUnpackerDepCheck"],
  needs: "evaluation",
  help:
    "SRC_URI has a Zip, 7-Zip, RAR or LHA archive, and the ebuild does not depend on the program that unpacks it. " +
    "Not every system has that program, so add its package to BDEPEND.",
  fixHelp: "Adds the dependency, under the same USE flags as the archive.",
  example: {
    wrong: 'SRC_URI="https://example.org/${P}.zip"',
    right: 'SRC_URI="https://example.org/${P}.zip"\nBDEPEND="app-arch/unzip"',
  },
  reference: devmanualLink("ebuild-writing/functions/src_unpack/other-formats"),
  *ebuild(analysis) {
    const reported = new Set<string>();
    for (const { value, node, conditions } of distfilesOf(analysis)) {
      const unpackers = UNPACKERS.get(node.fileName.slice(node.fileName.lastIndexOf(".")).toLowerCase());
      if (!unpackers || reported.has(unpackers[0]) || !lacksAll(analysis, ["BDEPEND", "DEPEND"], unpackers)) continue;
      reported.add(unpackers[0]);
      const variable = buildDependencyVariable(analysis);
      const dependency = underConditions(conditions, unpackers[0]);
      const message = `Unpacking \`${node.fileName}\` needs \`${unpackers[0]}\`. Add it to ${variable}.`;
      const finding = findingOn(value, node.rename ?? node, message);
      yield { ...finding, fixes: () => addition(analysis, variable, dependency, false) };
    }
  },
};

interface OptOut extends Pick<Rule, "code" | "example" | "reference"> {
  /** By eclass, the variable that makes it add no dependencies. */
  readonly variables: Readonly<Record<string, string>>;
  readonly wanted: readonly string[];
  /** What to add, and whether it is needed for the build or on the installed system. */
  readonly dependency: string;
  readonly isForBuild: boolean;
}

const OPT_OUTS: readonly OptOut[] = [
  {
    code: "RustMissingDeps",
    variables: { cargo: "CARGO_OPTIONAL", rust: "RUST_OPTIONAL" },
    wanted: ["dev-lang/rust", "dev-lang/rust-bin"],
    dependency: "${RUST_DEPEND}",
    isForBuild: true,
    example: {
      wrong: 'RUST_OPTIONAL=1\ninherit rust\nIUSE="tools"',
      right: 'RUST_OPTIONAL=1\ninherit rust\nIUSE="tools"\nBDEPEND="tools? ( ${RUST_DEPEND} )"',
    },
    reference: devmanualLink("eclass-reference/rust.eclass"),
  },
  {
    code: "GoMissingDeps",
    variables: { "go-module": "GO_OPTIONAL" },
    wanted: ["dev-lang/go"],
    dependency: "dev-lang/go",
    isForBuild: true,
    example: {
      wrong: 'GO_OPTIONAL=1\ninherit go-module\nIUSE="tools"',
      right: 'GO_OPTIONAL=1\ninherit go-module\nIUSE="tools"\nBDEPEND="tools? ( dev-lang/go )"',
    },
    reference: devmanualLink("eclass-reference/go-module.eclass"),
  },
  {
    code: "RubyMissingDeps",
    variables: { "ruby-ng": "RUBY_OPTIONAL" },
    wanted: ["dev-lang/ruby", "virtual/rubygems", "dev-ruby"],
    dependency: "$(ruby_implementations_depend)",
    isForBuild: false,
    example: {
      wrong: 'USE_RUBY="ruby33"\nRUBY_OPTIONAL=yes\ninherit ruby-ng\nIUSE="ruby"',
      right:
        'USE_RUBY="ruby33"\nRUBY_OPTIONAL=yes\ninherit ruby-ng\nIUSE="ruby"\n' +
        'RDEPEND="ruby? ( $(ruby_implementations_depend) )"',
    },
    reference: devmanualLink("eclass-reference/ruby-ng.eclass"),
  },
  {
    code: "TmpfilesMissingDeps",
    variables: { tmpfiles: "TMPFILES_OPTIONAL" },
    wanted: ["virtual/tmpfiles"],
    dependency: "virtual/tmpfiles",
    isForBuild: false,
    example: {
      wrong: 'TMPFILES_OPTIONAL=1\ninherit tmpfiles\nIUSE="server"',
      right: 'TMPFILES_OPTIONAL=1\ninherit tmpfiles\nIUSE="server"\nRDEPEND="server? ( virtual/tmpfiles )"',
    },
    reference: devmanualLink("eclass-reference/tmpfiles.eclass"),
  },
];

function optOutRule({ variables, wanted, dependency, isForBuild, ...description }: OptOut): Rule {
  const names = Object.values(variables).join(" or ");
  return {
    ...description,
    severity: "warning",
    checks: ["EclassManualDepsCheck"],
    needs: "evaluation",
    help:
      `The ebuild sets ${names}, which stops the eclass from adding its dependency, and does not add that ` +
      `dependency itself. Add \`${dependency}\` under the USE flag that needs it.`,
    fixHelp: "Adds the dependency, without putting it under a USE flag.",
    *ebuild(analysis) {
      for (const [eclass, name] of Object.entries(variables)) {
        const assignment = analysis.syntax.assignmentsOf(name).find(({ inFunction }) => !inFunction);
        const isSet = assignment && analysis.evaluation.variable(name)?.text;
        if (!isSet || !hasEclass(analysis, eclass)) continue;
        if (!lacksAll(analysis, DEPENDENCY_VARIABLES, wanted)) continue;
        const variable = isForBuild ? buildDependencyVariable(analysis) : "RDEPEND";
        yield {
          span: assignment.nameSpan,
          message: `With ${name}, ${eclass}.eclass adds no dependency. Add \`${dependency}\` to ${variable}.`,
          fixes: () => addition(analysis, variable, dependency, false),
        };
      }
    },
  };
}

export const toolDependencyRules: readonly Rule[] = [missingUnpackerDep, ...OPT_OUTS.map(optOutRule)];
