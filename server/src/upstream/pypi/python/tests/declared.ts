// What upstream says that its tests need, and how it runs them.

import { listLimit } from "../../../../base/limits";
import { joinPath, parentOf } from "../../../../base/paths";
import { listOf, readToml, tableAt, textsOf } from "../../../loose-data";
import { normalizeName } from "../names";
import type { Project } from "../project";
import { developmentGroups } from "../pyproject";
import { extrasNamedIn, listLines, nameIn } from "../requirements";
import { readIni } from "../setuptools";

/** PEP 508 lines, some with the marker of an extra. */
export interface Declared {
  readonly forTests: readonly string[];
  /** The projects among them that only tox names, which also installs tools for other checks. */
  readonly onlyInTox: readonly string[];
  /** From every list, among them those for development in general. */
  readonly anywhere: readonly string[];
  /** The commands of tox's default environment. */
  readonly commands: readonly string[];
  /** What that environment sets, as far as it bears on the tests' outcome and needs no expansion. */
  readonly variables: ReadonlyMap<string, string>;
  /** The projects of each dependency group that is not for development in general. */
  readonly groups: readonly (readonly string[])[];
}

const TEST_VARIABLE = /^(DJANGO_SETTINGS_MODULE|PYTHONHASHSEED|TZ|SKIP_[A-Z_]+)\s*=\s*([\w./-]+)$/;

export const TEST_GROUPS = ["test", "tests", "testing", "hatch-test"];

/** Coverage, linters and release tools say nothing about whether the installed package works. */
const NOT_FOR_TESTING = new RegExp(
  "^(?:coverage.*|covdefaults|coveralls|codecov|diff-cover|flake8.*|pep8.*|pycodestyle|pydocstyle|pyflakes|pylint.*|" +
    "restructuredtext-lint|doc8|codespell|readme-renderer|hacking|bandit|black|isort|ruff|mypy|pyright|basedpyright|ty|types-.*|.*-stubs|pre-commit.*|prek|tox.*|nox|twine|" +
    "build|wheel|pip|setuptools|virtualenv|uv|i?pdb.*|check-manifest|stestr|testrepository|nose.*|" +
    "pytest-(?:cov.*|runner|flake.*|pep8|pylint|mypy.*|black|isort|ruff|checkdocs|enabler|sugar|pretty|clarity|html|" +
    "random.*|github-actions.*|codspeed|benchmark|instafail|icdiff|watch.*|md.*|memray|profiling|perf))$",
);

export function isDevelopmentTool(name: string): boolean {
  return NOT_FOR_TESTING.test(name);
}

export function declaredIn(project: Project): Declared {
  const { metadata, pyproject, setupScript, tree } = project;
  const groups = developmentGroups(pyproject);
  const ofExtras = (extras: readonly string[]): string[] =>
    (metadata.requirements ?? []).filter((line) => extrasNamedIn(line).some((extra) => extras.includes(extra)));
  const files = tree.paths.filter(
    (path) => /^(?:[\w-]+\/)?[\w-]+\.(?:txt|in)$/.test(path) && /requirements/.test(path),
  );
  const testFiles = files.filter((path) => /test/.test(path)).sort((left, right) => left.length - right.length);
  const tox = toxEnvironmentOf(project);
  const limited = listLimit("requirements of the tests");
  const toxLines = [...new Set(tox.dependencies)].flatMap((line) => {
    const [, file] = /^-r\s*(?:\{toxinidir\}\/)?(\S+)/.exec(line) ?? [];
    // A line such as `py38: mock` is for some environments only.
    return file ? limited(requirementsFile(project, file)) : /^[\w.-]+\s*(?:[[<>=!~;]|$)/.test(line) ? line : [];
  });
  const lists = [
    ofExtras(TEST_GROUPS),
    TEST_GROUPS.flatMap((group) => groups.get(group) ?? []),
    setupScript.testRequirements,
    requirementsFile(project, testFiles.find((path) => path.endsWith(".in")) ?? testFiles[0] ?? ""),
  ];
  const isSpecific = (name: string): boolean => !/^(?:dev|all|full|doc|lint|typ|check|cover|enabler)/.test(name);
  // A list with pytest's own requirements is a whole environment, as `pip freeze` prints it.
  const isFrozen = (list: readonly string[]): boolean => list.some((line) => /^(?:pluggy|iniconfig)==/.test(line));
  const forTests = [
    ...(lists.find((list) => list.length > 0 && !isFrozen(list)) ?? []),
    ...(tox.dependencies.some((line) => /^-r.*dev/.test(line)) || isFrozen(toxLines) ? [] : toxLines),
    ...ofExtras(tox.extras.map(normalizeName).filter(isSpecific)),
    ...tox.groups.filter(isSpecific).flatMap((group) => limited(groups.get(normalizeName(group)) ?? [])),
  ];
  const anywhere = [
    ...forTests,
    ...(metadata.requirements ?? []),
    ...[...groups.values(), ...lists, toxLines].flat(),
    ...files.flatMap((path) => requirementsFile(project, path)),
  ];
  const [inTox, inLists] = [new Set(toxLines), new Set(lists.flat())];
  const elsewhere = new Set(forTests.filter((line) => !inTox.has(line) || inLists.has(line)).map(nameIn));
  const onlyInTox = toxLines.map(nameIn).filter((name) => !elsewhere.has(name));
  return {
    forTests: [...new Set(forTests)],
    onlyInTox,
    anywhere,
    commands: tox.commands,
    variables: new Map(
      tox.assignments.flatMap((line) => {
        const [, name, value] = TEST_VARIABLE.exec(line) ?? [];
        return name && value ? [[name, value] as const] : [];
      }),
    ),
    groups: [...groups].flatMap(([name, lines]) => (isSpecific(name) ? [lines.map(nameIn)] : [])),
  };
}

/** A requirements file with those that it includes. Of a compiled one, only what was asked for, without its pin. */
function requirementsFile({ tree }: Project, first: string): string[] {
  const paths = new Set([first]);
  const lines: string[] = [];
  for (const path of paths) {
    const text = tree.read(path) ?? "";
    for (const [, other = ""] of text.matchAll(/^-r[ \t]*(\S+)/gm))
      paths.add(joinPath(parentOf(`/${path}`), other).slice(1));
    const isCompiled = /^[ \t]+# via\b/m.test(text);
    const entries = isCompiled
      ? text.split(/\n(?=\w)/).filter((entry) => /(?<![^\n])[^#\n]*#.* -r |\(pyproject/.test(entry))
      : [];
    for (const line of isCompiled ? entries.map(nameIn) : listLines(text)) if (/^\w[^:]*$/.test(line)) lines.push(line);
  }
  return lines;
}

function toxEnvironmentOf({ tree, pyproject }: Project) {
  const ini = readIni(tree, "tox.ini").get("testenv") ?? readIni(tree, "setup.cfg").get("testenv");
  const toml = {
    ...tableAt(pyproject, "tool", "tox", "env_run_base"),
    ...tableAt(readToml(tree, "tox.toml"), "env_run_base"),
  };
  const linesOf = (key: string): string[] =>
    ini
      ? (ini.get(key) ?? "").split("\n").flatMap((line) => line.replace(/(?:^|\s)#.*/, "").trim() || [])
      : listOf(toml[key]).map((item) => textsOf([item].flat()).join(" "));
  const namesOf = (key: string): string[] =>
    linesOf(key).flatMap((line) => (line.includes(":") ? [] : line.split(/[\s,]+/)));
  return {
    dependencies: linesOf("deps"),
    extras: namesOf("extras"),
    groups: namesOf("dependency_groups"),
    commands: linesOf("commands"),
    assignments: [...linesOf("setenv"), ...linesOf("set_env")],
  };
}
