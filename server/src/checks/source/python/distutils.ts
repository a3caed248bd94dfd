import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import { pythonGuideLink } from "../../../pms/reference-links";
import type { CommandCall } from "../../../shell/syntax-model";
import { indentationAt, insertAt, replace } from "../../../changes/edits";
import { removeCommand } from "../../edits/inherit";
import { moveAbove } from "../../edits/move";
import { addition, buildDependencyVariable } from "../../evaluated/values";
import type { Finding, Rule } from "../../rule";
import { offer } from "../fixes";
import { globalValuesOf, hasEclass, unquoted } from "../queries";
import { lacksBuildTool, placeOfEclass } from "./interpreter";

const checks = ["PythonCheck"];

/** Read when the tests run, not when they are enabled. */
const LATE_SETTINGS = ["EPYTEST_DESELECT", "EPYTEST_IGNORE"];

/** Older forks of the eclasses lack the variable, so it cannot be asked for. */
function eclassesKnow({ evaluation }: Analysis, variable: string): boolean {
  return evaluation.eclasses.some(({ source }) => source.text.includes(variable));
}

function pytestCall(analysis: Analysis): CommandCall | undefined {
  const call = analysis.syntax
    .callsOf("distutils_enable_tests")
    .find(({ args, inFunction }) => !inFunction && args.some(({ value }) => value === "pytest"));
  return call && hasEclass(analysis, "distutils-r1") ? call : undefined;
}

function pluginLoading({ syntax, eapi }: Analysis): "asked-for" | "off" | "by-default" {
  const isEmpty = ({ node }: (typeof syntax.assignments)[number]) =>
    node?.value.type !== "Word" || unquoted(node.value) === "";
  if (!syntax.assignmentsOf("EPYTEST_PLUGIN_AUTOLOAD").every(isEmpty)) return "asked-for";
  return eapi?.pytestPluginsAreOptIn || syntax.assignmentsOf("EPYTEST_PLUGINS").length > 0 ? "off" : "by-default";
}

function* lateTestSettings(analysis: Analysis): Iterable<Finding> {
  const { syntax } = analysis;
  const call = pytestCall(analysis);
  if (!call) return;
  for (const { name, nameSpan, node, inFunction } of syntax.assignments) {
    if (inFunction || nameSpan.pos < call.node.pos || !name.startsWith("EPYTEST_") || LATE_SETTINGS.includes(name))
      continue;
    yield {
      span: nameSpan,
      message: `\`distutils_enable_tests\` has added the test dependencies by now. Set \`${name}\` above it.`,
      related: [{ span: call.nameSpan, message: "The tests are enabled here." }],
      fixes: () =>
        offer(
          "Move above `distutils_enable_tests`",
          moveAbove(syntax, node ?? lineAt(syntax.text, nameSpan.pos), call.node),
        ),
    };
  }
}

function* fixedTimeouts(analysis: Analysis): Iterable<Finding> {
  for (const { nameSpan, node, kind } of pytestCall(analysis) ? analysis.syntax.assignmentsOf("EPYTEST_TIMEOUT") : []) {
    if (node?.value.type !== "Word" || node.value.text.includes("EPYTEST_TIMEOUT")) continue;
    const isNumber = /^\d+$/.test(node.value.text);
    const fallback = `: "\${EPYTEST_TIMEOUT:=${unquoted(node.value)}}"`;
    yield {
      span: nameSpan,
      message: `This overrides the timeout of a user with a slow machine. Write \`${fallback}\`.`,
      fixes: () => offer("Make it a default", kind === "plain" ? [replace(node, fallback)] : [], isNumber),
    };
  }
}

/** The text of an example that needs distutils-r1. */
export function withDistutils(text: string): string {
  return `DISTUTILS_USE_PEP517=setuptools\nPYTHON_COMPAT=( python3_13 )\ninherit distutils-r1\n\n${text}`;
}

export const distutilsRules: readonly Rule[] = [
  {
    code: "DistutilsNonPEP517Build",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild inherits distutils-r1 without setting `DISTUTILS_USE_PEP517`. That selects the legacy mode, which " +
      "runs `setup.py install`. Above the `inherit`, set the variable to the build backend that pyproject.toml " +
      "names. Recent versions of the eclass have no legacy mode, so with them this is a `SourcingError`.",
    fixHelp: "Sets the variable to `setuptools`, the backend of a plain setup.py.",
    example: {
      wrong: "PYTHON_COMPAT=( python3_13 )\ninherit distutils-r1",
      right: "DISTUTILS_USE_PEP517=setuptools\nPYTHON_COMPAT=( python3_13 )\ninherit distutils-r1",
    },
    reference: pythonGuideLink("migration", "migrating-to-pep-517-builds"),
    *ebuild(analysis) {
      const { syntax, evaluation } = analysis;
      const variable = "DISTUTILS_USE_PEP517";
      if (
        !hasEclass(analysis, "distutils-r1") ||
        syntax.assignmentsOf(variable).length > 0 ||
        evaluation.variable(variable)
      )
        return;
      const span = placeOfEclass(analysis, "distutils-r1");
      if (!span || !eclassesKnow(analysis, variable) || !lacksBuildTool(analysis, /\/gpep517\b/)) return;
      const anchor = globalValuesOf(syntax, "PYTHON_COMPAT")[0]?.node ?? span;
      const line = `${indentationAt(syntax.text, anchor.pos)}${variable}=setuptools\n`;
      const fixes = () =>
        offer("Build with setuptools", [insertAt(lineAt(syntax.text, Math.min(anchor.pos, span.pos)).pos, line)]);
      yield {
        span,
        message: `The package is built in the legacy mode. Set \`${variable}\` above the \`inherit\`.`,
        fixes,
      };
    },
  },
  {
    code: "PythonMissingSCMDependency",
    severity: "warning",
    checks,
    needs: "evaluation",
    help:
      "The ebuild sets `SETUPTOOLS_SCM_PRETEND_VERSION`, but `BDEPEND` has none of the packages that read it: " +
      "setuptools-scm, hatch-vcs and flit-scm. Add the dependency, or remove the variable if it is no longer needed.",
    fixHelp: "Adds the dependency that suits the build backend.",
    example: {
      wrong: withDistutils("export SETUPTOOLS_SCM_PRETEND_VERSION=${PV}"),
      right: withDistutils(
        'BDEPEND="dev-python/setuptools-scm[${PYTHON_USEDEP}]"\nexport SETUPTOOLS_SCM_PRETEND_VERSION=${PV}',
      ),
    },
    reference: pythonGuideLink("distutils", "setuptools-scm-flit-scm-hatch-vcs-pdm-backend-and-snapshots"),
    *ebuild(analysis) {
      const [assignment] = analysis.syntax.assignmentsOf("SETUPTOOLS_SCM_PRETEND_VERSION");
      if (
        !assignment ||
        !hasEclass(analysis, "distutils-r1") ||
        !lacksBuildTool(analysis, /\/((setuptools|flit)[-_]scm|hatch-vcs)\b/)
      )
        return;
      const { evaluation } = analysis;
      const tool = `dev-python/${evaluation.variable("DISTUTILS_USE_PEP517")?.text === "hatchling" ? "hatch-vcs" : "setuptools-scm"}`;
      const variable = buildDependencyVariable(analysis);
      yield {
        span: assignment.nameSpan,
        message: `Nothing in \`${variable}\` reads this variable. Add \`${tool}\`, or remove the assignment.`,
        fixes: () =>
          hasEclass(analysis, "python-r1") ? addition(analysis, variable, `${tool}[\${PYTHON_USEDEP}]`, false) : [],
      };
    },
  },
  {
    code: "MisplacedEPyTestVar",
    severity: "error",
    checks,
    help:
      "An `EPYTEST_*` variable is set after `distutils_enable_tests pytest`. That call computes the test " +
      "dependencies from these variables, so they must be set before it. Only `EPYTEST_DESELECT` and " +
      "`EPYTEST_IGNORE` may come later.",
    fixHelp: "Moves the assignment above the call.",
    example: {
      wrong: withDistutils("distutils_enable_tests pytest\nEPYTEST_XDIST=1"),
      right: withDistutils("EPYTEST_XDIST=1\ndistutils_enable_tests pytest"),
    },
    reference: pythonGuideLink("pytest"),
    ebuild: lateTestSettings,
  },
  {
    code: "ShadowedEPyTestTimeout",
    severity: "warning",
    checks,
    help:
      "The ebuild overwrites `EPYTEST_TIMEOUT`, which users set to suit the speed of their machines. Give only a " +
      'default value, as in `: "${EPYTEST_TIMEOUT:=180}"`.',
    fixHelp: "Turns the assignment into a default.",
    example: {
      wrong: withDistutils("EPYTEST_TIMEOUT=180\ndistutils_enable_tests pytest"),
      right: withDistutils(': "${EPYTEST_TIMEOUT:=180}"\ndistutils_enable_tests pytest'),
    },
    reference: pythonGuideLink("pytest", "using-pytest-timeout-to-prevent-deadlocks-hangs"),
    ebuild: fixedTimeouts,
  },
  {
    code: "RedundantPyTestDisablePluginAutoload",
    severity: "warning",
    checks,
    tag: "unnecessary",
    help:
      "The ebuild sets `PYTEST_DISABLE_PLUGIN_AUTOLOAD` where `epytest` already does so. `epytest` turns off the " +
      "automatic loading of plugins whenever `EPYTEST_PLUGINS` is set, and always in EAPI 9 and later.",
    fixHelp: "Removes the assignment.",
    example: {
      wrong: withDistutils(
        "EPYTEST_PLUGINS=()\ndistutils_enable_tests pytest\nexport PYTEST_DISABLE_PLUGIN_AUTOLOAD=1",
      ),
      right: withDistutils("EPYTEST_PLUGINS=()\ndistutils_enable_tests pytest"),
    },
    reference: pythonGuideLink("pytest", "controlling-pytest-plugins-used"),
    *ebuild(analysis) {
      const { syntax } = analysis;
      if (!pytestCall(analysis) || pluginLoading(analysis) !== "off") return;
      for (const { nameSpan, node } of syntax.assignmentsOf("PYTEST_DISABLE_PLUGIN_AUTOLOAD")) {
        const fixes = () => {
          const command = node && syntax.parentOf(node);
          const isAlone =
            command?.type === "Command" &&
            [...command.prefix, ...command.suffix].every(
              (item) => item === node || (item.type === "Word" && item.text === "-x"),
            ) &&
            /^(local|export|)$/.test(command.name?.text ?? "");
          return offer("Remove the assignment", isAlone ? removeCommand(syntax, command) : []);
        };
        yield { span: nameSpan, message: "`epytest` turns off the loading of plugins already. Remove this.", fixes };
      }
    },
  },
  {
    code: "EPyTestPluginsSuggestion",
    severity: "hint",
    checks,
    help:
      "The ebuild runs pytest without saying which plugins the tests need. pytest then loads every plugin that " +
      "happens to be installed, which slows the tests down and can break them. List the plugins in " +
      "`EPYTEST_PLUGINS`, or set it to an empty array.",
    fixHelp: "Adds an empty `EPYTEST_PLUGINS`.",
    example: {
      wrong: withDistutils("distutils_enable_tests pytest"),
      right: withDistutils("EPYTEST_PLUGINS=()\ndistutils_enable_tests pytest"),
    },
    reference: pythonGuideLink("pytest", "controlling-pytest-plugins-used"),
    *ebuild(analysis) {
      const call = pytestCall(analysis);
      if (!call || pluginLoading(analysis) !== "by-default") return;
      const { text } = analysis.syntax;
      const line = `${indentationAt(text, call.node.pos)}EPYTEST_PLUGINS=()\n`;
      yield {
        span: call.args.find(({ value }) => value === "pytest"),
        message:
          "pytest will load every installed plugin. Name those that the tests need in `EPYTEST_PLUGINS`, above this call.",
        fixes: () => offer("Add `EPYTEST_PLUGINS=()`", [insertAt(lineAt(text, call.node.pos).pos, line)]),
      };
    },
  },
];
