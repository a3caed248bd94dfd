import type * as bash from "unbash";
import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import { encloses, matchesIn, type Span } from "../../../base/source-file";
import { pythonGuideLink } from "../../../pms/reference-links";
import type { CommandCall } from "../../../shell/syntax-model";
import { insertAt } from "../../../changes/edits";
import { buildDependencyVariable, listInCode } from "../../evaluated/values";
import type { Finding, Rule } from "../../rule";
import { offer, offerSuccessor } from "../fixes";
import { callsOfAny, contentOf, globalValuesOf } from "../queries";
import { pythonModeOf } from "./interpreter";

const checks = ["PythonCheck"];
const USEDEP = /\$\{?PYTHON_(SINGLE_)?USEDEP\b/;
const VARIABLE_OF_OPTION = new Map([
  ["-b", "BDEPEND"],
  ["--host-root", "BDEPEND"],
  ["-d", "DEPEND"],
  ["-r", "RDEPEND"],
]);

/** An atom as written in `python_gen_any_dep`, or as tested in `python_check_deps`. */
interface Requirement {
  readonly span: Span;
  /** Without its flags and slot. Undefined when it holds an expansion, so that it could be anything. */
  readonly atom: string | undefined;
  readonly flags: readonly string[];
  /** Undefined when it reaches the dependencies through another variable. */
  readonly variable: string | undefined;
  readonly side: "declared" | "tested";
}

function requirementsIn(
  text: string,
  word: bash.Word,
  variable: string | undefined,
  side: Requirement["side"],
): Requirement[] {
  return matchesIn(text, /[^\s[]*[/$][^\s[]*(?:\[(?<flags>\S*)\])?/g, contentOf(word)).map(
    ({ pos, end, text: written, groups }) => ({
      span: { pos, end },
      atom: /^[^$[:]+(?=$|[[:])/.exec(written.replace(/["']/g, ""))?.[0],
      flags: groups.flags?.replaceAll("\\", "").split(",") ?? [],
      variable,
      side,
    }),
  );
}

function versionTests(analysis: Analysis): CommandCall[] {
  const calls = callsOfAny(analysis.syntax, ["has_version", "python_has_version"]).filter(
    ({ inFunction }) => inFunction?.name === "python_check_deps",
  );
  return calls.length > 0 && pythonModeOf(analysis) ? calls : [];
}

const requirementsOf = memoize((analysis: Analysis): Requirement[] => {
  const { syntax } = analysis;
  const tests = versionTests(analysis);
  if (tests.length === 0) return [];
  const tested = tests.flatMap(({ name, args }) => {
    const asked = VARIABLE_OF_OPTION.get(args[0]?.text ?? "") ?? (name === "has_version" ? "DEPEND" : "BDEPEND");
    const variable = asked === "BDEPEND" ? buildDependencyVariable(analysis) : asked;
    return args.flatMap((arg) => requirementsIn(syntax.text, arg, variable, "tested"));
  });
  const generator =
    pythonModeOf(analysis)?.eclass === "python-single-r1" ? "python_gen_cond_dep" : "python_gen_any_dep";
  const declared = syntax.callsOf(generator).flatMap(({ node, args: [list] }) => {
    const variable = ["BDEPEND", "DEPEND"].find((name) =>
      globalValuesOf(syntax, name).some((value) => encloses(value.node, node)),
    );
    return list ? requirementsIn(syntax.text, list, variable, "declared") : [];
  });
  return [...declared, ...tested];
});

function isPerInterpreter({ flags }: Requirement): boolean {
  return flags.some((flag) => USEDEP.test(flag));
}

function counterpartsOf(all: readonly Requirement[], { side, atom }: Requirement): Requirement[] {
  return all.filter((other) => other.side !== side && (other.atom ?? atom) === atom);
}

function* unmatchedAtoms(analysis: Analysis): Iterable<Finding> {
  const all = requirementsOf(analysis);
  for (const requirement of all) {
    const { span, atom, side, variable } = requirement;
    if (!atom || !variable || !isPerInterpreter(requirement)) continue;
    const others = counterpartsOf(all, requirement);
    if (side === "declared") {
      if (others.some((other) => !other.atom || isPerInterpreter(other))) continue;
      yield { span, message: `\`python_check_deps\` does not test for \`${atom}[\${PYTHON_USEDEP}]\`. Add that test.` };
    } else if (others.length === 0) {
      yield {
        span,
        message: `\`${atom}\` is tested for, but \`python_gen_any_dep\` does not ask for it. Make the two agree.`,
      };
    } else if (others.every((other) => other.variable && other.variable !== variable)) {
      const [needed, option] = variable === "BDEPEND" ? ["DEPEND", "-d"] : ["BDEPEND", "-b"];
      yield {
        span,
        message: `\`${atom}\` is in \`${needed}\`, and this looks for it in another root. Pass \`${option}\`.`,
      };
    }
  }
}

function* unmatchedFlags(analysis: Analysis): Iterable<Finding> {
  const all = requirementsOf(analysis);
  for (const requirement of all) {
    const { span, atom, side, flags } = requirement;
    const others = counterpartsOf(all, requirement);
    const written = others.flatMap((other) => other.flags).filter((flag) => !USEDEP.test(flag));
    if (
      !atom ||
      others.length === 0 ||
      others.some((other) => !other.atom) ||
      written.some((flag) => flag.includes("$"))
    )
      continue;
    const extra = flags.filter((flag) => !/[$?=]/.test(flag) && !written.some((other) => other.startsWith(flag)));
    if (extra.length === 0) continue;
    yield {
      span,
      message: `\`${atom}\` lacks ${listInCode(extra)} in \`${side === "declared" ? "python_check_deps" : "python_gen_any_dep"}\`. Give both the same flags.`,
      related: others.map((other) => ({ span: other.span, message: "The other atom." })),
    };
  }
}

/** An ebuild that asks for `dev-python/gadget`, and has `test` as its `python_check_deps`. */
const exampleWithTest = (test: string) =>
  "PYTHON_COMPAT=( python3_13 )\ninherit python-any-r1\n\n" +
  "BDEPEND=\"$(python_gen_any_dep 'dev-python/gadget[${PYTHON_USEDEP}]')\"\n\n" +
  `python_check_deps() {\n\t${test}\n}`;

export const pythonCheckDepsRules: readonly Rule[] = [
  {
    code: "PythonHasVersionUsage",
    severity: "info",
    checks,
    help:
      "`python_check_deps` calls `has_version`. Call `python_has_version` instead, which logs each test, accepts " +
      "several atoms, and looks at the build machine by default.",
    fixHelp: "Calls `python_has_version`.",
    example: {
      wrong: exampleWithTest('has_version -b "dev-python/gadget[${PYTHON_USEDEP}]"'),
      right: exampleWithTest('python_has_version "dev-python/gadget[${PYTHON_USEDEP}]"'),
    },
    reference: pythonGuideLink("any", "dependencies"),
    ebuild: (analysis) =>
      versionTests(analysis)
        .filter(({ name }) => name === "has_version")
        .map(({ nameSpan }) => ({
          span: nameSpan,
          message: "Use `python_has_version` in `python_check_deps`.",
          fixes: () => offerSuccessor(nameSpan, "python_has_version"),
        })),
  },
  {
    code: "PythonHasVersionMissingPythonUseDep",
    severity: "error",
    checks,
    help:
      "An atom in `python_check_deps` lacks `[${PYTHON_USEDEP}]`. The function is called once for each interpreter " +
      "to see whether that one has the packages it needs. Without the USE dependency, it gives the same answer for " +
      "all of them.",
    fixHelp: "Adds `${PYTHON_USEDEP}`.",
    example: {
      wrong: exampleWithTest('python_has_version "dev-python/gadget"'),
      right: exampleWithTest('python_has_version "dev-python/gadget[${PYTHON_USEDEP}]"'),
    },
    reference: pythonGuideLink("any", "dependencies"),
    *ebuild(analysis) {
      const { text } = analysis.syntax;
      for (const { span, atom, flags, side } of requirementsOf(analysis)) {
        if (side !== "tested" || !atom || flags.some((flag) => /\$|^python_(targets|single_target)_/.test(flag)))
          continue;
        const edit =
          flags.length > 0 ? insertAt(span.end - 1, ",${PYTHON_USEDEP}") : insertAt(span.end, "[${PYTHON_USEDEP}]");
        const fixes = () => offer("Add `${PYTHON_USEDEP}`", text[span.end] === "'" ? [] : [edit]);
        yield { span, message: `This finds \`${atom}\` built for any Python. Add \`[\${PYTHON_USEDEP}]\`.`, fixes };
      }
    },
  },
  {
    code: "PythonAnyMismatchedDepHasVersionCheck",
    severity: "warning",
    checks,
    help:
      "`python_gen_any_dep` and `python_check_deps` do not name the same packages. The first has the packages " +
      "installed for one of the interpreters, and the second finds out which interpreter that was. If they differ, " +
      "the build may pick the wrong interpreter or find none.",
    example: {
      wrong: exampleWithTest('python_has_version "dev-python/gizmo[${PYTHON_USEDEP}]"'),
      right: exampleWithTest('python_has_version "dev-python/gadget[${PYTHON_USEDEP}]"'),
    },
    reference: pythonGuideLink("any", "dependencies"),
    ebuild: unmatchedAtoms,
  },
  {
    code: "PythonAnyMismatchedUseHasVersionCheck",
    severity: "warning",
    checks,
    help:
      "A package has different USE flags in `python_gen_any_dep` and in `python_check_deps`, so the build tests for " +
      "something other than what was installed. Write the same atom in both places.",
    example: {
      wrong: exampleWithTest('python_has_version "dev-python/gadget[ssl,${PYTHON_USEDEP}]"'),
      right: exampleWithTest('python_has_version "dev-python/gadget[${PYTHON_USEDEP}]"'),
    },
    reference: pythonGuideLink("any", "dependencies"),
    ebuild: unmatchedFlags,
  },
];
