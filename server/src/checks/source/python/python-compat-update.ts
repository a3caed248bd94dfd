import type { Analysis } from "../../../analysis/model";
import { memoize } from "../../../base/lazy";
import { pythonGuideLink } from "../../../pms/reference-links";
import { evaluatedTermsOf, versionsFor } from "../../../query/providers";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { insertAt, replace } from "../../../changes/edits";
import { areWhole, dependenciesOf, listInCode, type Dependency } from "../../evaluated/values";
import type { Finding, Fix, Rule } from "../../rule";
import { offer } from "../fixes";
import { globalValuesOf, type ValueAssignment } from "../queries";
import { pythonModeOf } from "./interpreter";

const TARGET_FLAG = /^python_(?:targets|single_target)_/;
const TARGET = /^(python|pypy)3_(\d+)$/;

/** They stand in for parts of a newer standard library, so a newer Python does not need them. */
const BACKPORTS =
  /^(backports-.*|exceptiongroup|importlib-metadata|taskgroup|typing-extensions|unittest-or-fail|zipp)$/;

function minorOf(target: string): number {
  return Number(TARGET.exec(target)?.[2]);
}

const knownTargets = memoize((repository: Repository): string[] =>
  [...repository.expandFlags().values()]
    .filter(({ group }) => group === "PYTHON_TARGETS")
    .map(({ flag }) => flag.replace(TARGET_FLAG, ""))
    .filter((target) => TARGET.test(target))
    .sort((left, right) => minorOf(left) - minorOf(right)),
);

function targetsOfEbuild(workspace: Workspace, path: string): readonly string[] {
  const flags = evaluatedTermsOf(workspace, path).flags?.split(" ") ?? [];
  return flags.filter((flag) => TARGET_FLAG.test(flag)).map((flag) => flag.replace(TARGET_FLAG, ""));
}

/** CPython after the newest that is named; PyPy too, if the ebuild names one. */
function newerTargets(repository: Repository, named: readonly string[]): string[] {
  const newest = (family: string) =>
    Math.max(...named.filter((target) => target.startsWith(family)).map((target) => minorOf(target) || 0));
  const [python, pypy] = [newest("python3"), newest("pypy3")];
  if (python <= 0) return [];
  return knownTargets(repository).filter((target) =>
    target.startsWith("pypy") ? pypy >= 0 && minorOf(target) > pypy : minorOf(target) > python,
  );
}

function followsTargets({ atom }: Dependency): boolean {
  return (
    !atom.blocker &&
    atom.useDependencies.some(({ flag, prefix }) => prefix === "" && TARGET_FLAG.test(flag)) &&
    !BACKPORTS.test(atom.name)
  );
}

function extend({ node: { value } }: ValueAssignment, targets: readonly string[]): Fix[] {
  const last =
    value.type === "ArrayValue"
      ? value.elements.findLast(({ text }) => /^python3_(\d+|\{.*\d\})$/.test(text))
      : undefined;
  if (!last) return [];
  const minors = targets.filter((target) => target.startsWith("python")).map(minorOf);
  const [, from, to = from] = /^python3_\{?(\d+)(?:\.\.(\d+)\})?$/.exec(last.text) ?? [];
  const isRun = minors.length === targets.length && minors.every((minor, index) => minor === Number(to) + index + 1);
  const edit = isRun
    ? replace(last, `python3_{${from}..${minors.at(-1)}}`)
    : insertAt(last.end, ` ${targets.join(" ")}`);
  return offer(`Add ${listInCode(targets)}`, [edit]);
}

function* possibleTargets(analysis: Analysis): Iterable<Finding> {
  const { syntax, evaluation, repository, workspace } = analysis;
  const assignment = globalValuesOf(syntax, "PYTHON_COMPAT")[0];
  const named = assignment && evaluation.variable("PYTHON_COMPAT");
  if (!assignment || !named?.isKnown || !repository || !pythonModeOf(analysis)) return;
  let targets = newerTargets(
    repository,
    named.words.map(({ text }) => text),
  );
  if (targets.length === 0 || !areWhole(analysis)) return;
  // Looking a package up is cheap and reading it is not, so a missing one is found first.
  const paths = new Set<string>();
  for (const { atom } of dependenciesOf(analysis).filter(followsTargets)) {
    const newest = versionsFor(repository, atom).at(-1);
    if (!newest) return;
    if (newest.path !== analysis.source.path) paths.add(newest.path);
  }
  for (const path of paths) {
    const supported = targetsOfEbuild(workspace, path);
    targets = targets.filter((target) => supported.includes(target));
    if (targets.length === 0) return;
  }
  const message = `No dependency stands in the way of ${listInCode(targets)}. Add what passes the tests.`;
  yield { span: assignment.nameSpan, message, fixes: () => extend(assignment, targets) };
}

export const pythonCompatUpdate: Rule = {
  code: "PythonCompatUpdate",
  severity: "hint",
  checks: ["PythonCompatCheck"],
  needs: "evaluation",
  help:
    "The repository has a newer Python than `PYTHON_COMPAT` names, and the newest version of every dependency " +
    "already supports it. Test the package with that Python, and add it to `PYTHON_COMPAT`.",
  fixHelp: "Adds the newer targets. Run the tests with them.",
  example: {
    given: {
      "../gentoo/profiles/desc/python_targets.desc":
        "python3_13 - Build with Python 3.13\npython3_14 - Build with Python 3.14",
    },
    wrong: "PYTHON_COMPAT=( python3_13 )\ninherit python-r1",
    right: "PYTHON_COMPAT=( python3_{13..14} )\ninherit python-r1",
  },
  reference: pythonGuideLink("package-maintenance", "adding-new-python-implementations-to-existing-packages"),
  ebuild: possibleTargets,
};
