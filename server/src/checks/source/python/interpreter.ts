import { outlineOf } from "../../../analysis/eclass-outline";
import type { Analysis, MetadataKey } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import type { Span } from "../../../base/source-file";
import { isGroup, walkSpec, type SpecNode } from "../../../pms/dependency-tree";
import { policyLink, pythonGuideLink } from "../../../pms/reference-links";
import {
  addition,
  areWhole,
  buildDependencyVariable,
  declaredFlagsOf,
  dependenciesOf,
  findingOn,
  listInCode,
  placeOfVariable,
  specOf,
  wholeValue,
  type Dependency,
} from "../../evaluated/values";
import type { Finding, Rule } from "../../rule";
import { withInherited } from "../eclasses/offerings";
import { hasEclass, isRead } from "../queries";

const checks = ["PythonCheck"];

/** The three ways to use Python, each with the start of its flags and the group that must hold them. */
const MODES = [
  { eclass: "python-r1", prefix: "python_targets_", group: "any-of" },
  { eclass: "python-single-r1", prefix: "python_single_target_", group: "exactly-one-of" },
  { eclass: "python-any-r1", prefix: undefined, group: undefined },
] as const;
type Mode = (typeof MODES)[number];

const modesOf = memoize((analysis: Analysis) => MODES.filter(({ eclass }) => hasEclass(analysis, eclass)));

/** Undefined unless exactly one of the Python eclasses is inherited. */
export function pythonModeOf(analysis: Analysis): Mode | undefined {
  const modes = modesOf(analysis);
  return modes.length === 1 ? modes[0] : undefined;
}

/** The name on the `inherit` line that brings in the eclass. */
export function placeOfEclass(analysis: Analysis, eclass: string): Span | undefined {
  const { inherits } = analysis.evaluation;
  const brings = (name: string) => withInherited(analysis, [name]).some((other) => other.name === eclass);
  return (inherits.find(({ name }) => name === eclass) ?? inherits.find(({ name }) => brings(name)))?.span;
}

function isInterpreter({ atom }: Dependency): boolean {
  return !atom.blocker && /^(python|pypy3?)$/.test(atom.name) && /^(dev-lang|dev-python|virtual)$/.test(atom.category);
}

/** The eclasses no longer support Python 2, so a bare dependency is the only way to get it. */
function isPython3(dependency: Dependency): boolean {
  return isInterpreter(dependency) && !dependency.atom.slot?.startsWith("2");
}

function isAtRunTime({ variable }: Dependency): boolean {
  return variable === "RDEPEND" || variable === "PDEPEND";
}

function targetFlags(analysis: Analysis, prefix: string): string[] {
  return [...(declaredFlagsOf(analysis) ?? [])].filter((flag) => flag.startsWith(prefix));
}

function lacking(
  analysis: Analysis,
  eclass: string,
  variable: MetadataKey,
  expansion: string,
  consequence: string,
): Finding {
  const isAssigned = analysis.syntax.assignmentsOf(variable).length > 0;
  return {
    span: isAssigned ? placeOfVariable(analysis, variable) : placeOfEclass(analysis, eclass),
    message: `${consequence} Add \`${expansion}\` to \`${variable}\`.`,
    fixes: () => addition(analysis, variable, expansion, false),
  };
}

function* missingRequiredUse(analysis: Analysis): Iterable<Finding> {
  const mode = pythonModeOf(analysis);
  if (!mode?.prefix) return;
  const flags = targetFlags(analysis, mode.prefix);
  const { nodes, isWhole } = specOf(analysis, "REQUIRED_USE");
  const isFlag = (node: SpecNode, flag: string) => node.type === "flag" && node.text === flag;
  const choosesTarget = (node: SpecNode) =>
    isGroup(node)
      ? node.type === mode.group && flags.every((flag) => node.children.some((child) => isFlag(child, flag)))
      : flags.every((flag) => isFlag(node, flag));
  if (!isWhole || flags.length === 0 || walkSpec(nodes).some(({ node }) => choosesTarget(node))) return;
  yield lacking(
    analysis,
    mode.eclass,
    "REQUIRED_USE",
    "${PYTHON_REQUIRED_USE}",
    "Nothing makes the user choose a Python.",
  );
}

/** An eclass that runs Python for some ebuilds only, as kernel-2 does, adds the dependency for those. */
function isLeftToEclass({ workspace, evaluation }: Analysis, mode: Mode): boolean {
  if (evaluation.inherits.some(({ name }) => name === mode.eclass)) return false;
  return evaluation.eclasses.some(
    (eclass) => outlineOf(workspace, eclass).inherits.includes(mode.eclass) && isRead(eclass.syntax, "PYTHON_DEPS"),
  );
}

function* missingInterpreter(analysis: Analysis): Iterable<Finding> {
  const mode = pythonModeOf(analysis);
  if (!mode || (!mode.prefix && isLeftToEclass(analysis, mode))) return;
  const variables = mode.prefix ? (["RDEPEND"] as const) : ([buildDependencyVariable(analysis), "DEPEND"] as const);
  if (!areWhole(analysis, variables)) return;
  const interpreters = dependenciesOf(analysis).filter(
    (one) => isInterpreter(one) && variables.some((variable) => variable === one.variable),
  );
  const isPulledIn = (flag: string) =>
    interpreters.some(({ conditions }) => conditions.some((condition) => condition.flag === flag));
  if (mode.prefix ? targetFlags(analysis, mode.prefix).every(isPulledIn) : interpreters.length > 0) return;
  yield lacking(
    analysis,
    mode.eclass,
    variables[0],
    "${PYTHON_DEPS}",
    "Nothing installs the Python that the eclass will pick.",
  );
}

/** Whether BDEPEND is known to hold nothing that matches `tools`. */
export function lacksBuildTool(analysis: Analysis, tools: RegExp): boolean {
  const value = wholeValue(analysis, buildDependencyVariable(analysis));
  return value !== undefined && !tools.test(value.text);
}

function* missingBackend(analysis: Analysis): Iterable<Finding> {
  const { evaluation, syntax } = analysis;
  if (!hasEclass(analysis, "distutils-r1") || !evaluation.variable("DISTUTILS_OPTIONAL")?.text) return;
  const backend = evaluation.variable("DISTUTILS_USE_PEP517");
  if (!backend?.isKnown || ["", "no"].includes(backend.text) || !lacksBuildTool(analysis, /\/gpep517\b/)) return;
  if (isRead(syntax, "DISTUTILS_DEPS")) return;
  const consequence = "With `DISTUTILS_OPTIONAL`, the eclass does not depend on the build backend.";
  yield lacking(analysis, "distutils-r1", buildDependencyVariable(analysis), "${DISTUTILS_DEPS}", consequence);
}

export const pythonInterpreterRules: readonly Rule[] = [
  {
    code: "PythonEclassError",
    severity: "error",
    checks,
    needs: "evaluation",
    help:
      "The ebuild inherits more than one of python-r1, python-single-r1 and python-any-r1. Each of them chooses the " +
      "interpreter in its own way, so an ebuild can use only one. If the eclasses refuse the combination " +
      "themselves, as Gentoo's do, this is reported as a `SourcingError`.",
    example: {
      wrong: "PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1 python-r1",
      right: "PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1",
    },
    reference: pythonGuideLink("eclass"),
    *ebuild(analysis) {
      const names = modesOf(analysis).map(({ eclass }) => eclass);
      if (names.length < 2 || !analysis.evaluation.metadata.INHERIT.isKnown) return;
      const places = names
        .flatMap((name) => placeOfEclass(analysis, name) ?? [])
        .sort((left, right) => left.pos - right.pos);
      yield { span: places.at(-1), message: `${listInCode(names)} exclude each other. Keep one.` };
    },
  },
  {
    code: "MissingPythonEclass",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild depends on a Python interpreter without using a Python eclass. The user's choice of Python " +
      "versions is then ignored, and an upgrade of Python can break the package. Use python-any-r1 if only the " +
      "build needs Python, and python-single-r1 or python-r1 otherwise.",
    example: {
      wrong: 'BDEPEND="dev-lang/python"',
      right: 'PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1\n\nBDEPEND="${PYTHON_DEPS}"',
    },
    reference: policyLink("languages", "pg0501"),
    *ebuild(analysis) {
      const interpreters = modesOf(analysis).length === 0 ? dependenciesOf(analysis).filter(isPython3) : [];
      const found = interpreters.find(isAtRunTime) ?? interpreters[0];
      if (!found) return;
      const eclasses = isAtRunTime(found) ? "`python-single-r1` or `python-r1`" : "`python-any-r1`";
      yield findingOn(
        found.value,
        found.node,
        `Python is needed without a Python eclass. Inherit ${eclasses}, and depend on \`\${PYTHON_DEPS}\`.`,
      );
    },
  },
  {
    code: "PythonMissingRequiredUse",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild inherits python-r1 or python-single-r1, but `REQUIRED_USE` lacks `${PYTHON_REQUIRED_USE}`. " +
      "Without it, the build can start with no interpreter selected. If Python support is optional, put it under " +
      "the flag that turns it on.",
    fixHelp: "Adds the variable, without putting it under a USE flag.",
    example: {
      wrong: 'PYTHON_COMPAT=( python3_13 )\ninherit python-r1\n\nRDEPEND="${PYTHON_DEPS}"',
      right:
        'PYTHON_COMPAT=( python3_13 )\ninherit python-r1\n\nREQUIRED_USE="${PYTHON_REQUIRED_USE}"\n' +
        'RDEPEND="${PYTHON_DEPS}"',
    },
    reference: pythonGuideLink("basic", "python-deps-and-python-required-use"),
    ebuild: missingRequiredUse,
  },
  {
    code: "PythonMissingDeps",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild inherits a Python eclass, but does not depend on the interpreter. The eclasses leave that to the " +
      "ebuild: add `${PYTHON_DEPS}` to `RDEPEND`, or with python-any-r1 to `BDEPEND`. An ebuild that sets " +
      "`DISTUTILS_OPTIONAL` also needs `${DISTUTILS_DEPS}` in `BDEPEND`.",
    fixHelp: "Adds the variable, without putting it under a USE flag.",
    example: {
      wrong: "PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1",
      right: 'PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1\n\nBDEPEND="${PYTHON_DEPS}"',
    },
    reference: pythonGuideLink("basic", "python-deps-and-python-required-use"),
    ebuild: (analysis) => [...missingInterpreter(analysis), ...missingBackend(analysis)],
  },
  {
    code: "PythonRuntimeDepInAnyR1",
    severity: "warning",
    checks,
    help:
      "The ebuild inherits python-any-r1, but depends on Python at run time. That eclass picks an interpreter for " +
      "the build only. If the installed package needs Python, use python-single-r1 or python-r1. Otherwise move the " +
      "dependency to `BDEPEND`.",
    example: {
      wrong: 'PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1\n\nRDEPEND="${PYTHON_DEPS}"',
      right: 'PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1\n\nBDEPEND="${PYTHON_DEPS}"',
    },
    reference: pythonGuideLink("eclass", "build-time-vs-runtime-use"),
    *ebuild(analysis) {
      if (pythonModeOf(analysis)?.eclass !== "python-any-r1") return;
      const found = dependenciesOf(analysis).find((one) => isAtRunTime(one) && isPython3(one));
      if (!found) return;
      const message = `python-any-r1 is for the build only, yet \`${found.variable}\` has Python. Move it to \`${buildDependencyVariable(analysis)}\`, or inherit \`python-single-r1\`.`;
      yield findingOn(found.value, found.node, message);
    },
  },
];
