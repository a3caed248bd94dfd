import { parseIni } from "../../../repository/ini";
import { tableAt, textsOf } from "./loose-data";
import { distributionName, normalizeName } from "./names";
import type { Project } from "./project";
import { developmentGroups } from "./pyproject";
import { extrasNamedIn, listLines } from "./requirements";

export interface TestSuite {
  readonly runner: "pytest" | "unittest";
  /** False when upstream names a runner but leaves the tests out of the sdist. */
  readonly isShipped: boolean;
  /** PEP 508 lines, some with the marker of one of `TEST_GROUPS` or `GENERAL_GROUPS`. */
  readonly requirements: readonly string[];
  /** Where unittest has to start, as it does not look into a folder that is no package. */
  readonly startDirectory: string | undefined;
  /** pytest's configuration passes options of plugins that a distribution does not use. */
  readonly hasUnwantedOptions: boolean;
}

export const TEST_GROUPS = ["test", "tests", "testing", "hatch-test"];
const GENERAL_GROUPS = ["dev", "develop", "development", "default"];

/** Coverage, linters and release tools say nothing about whether the installed package works. */
const NOT_FOR_TESTING = new RegExp(
  "^(?:coverage.*|covdefaults|coveralls|codecov|diff-cover|flake8.*|pep8.*|pycodestyle|pydocstyle|pyflakes|pylint.*|" +
    "hacking|bandit|black|isort|ruff|mypy|pyright|basedpyright|ty|types-.*|.*-stubs|pre-commit.*|tox.*|nox|twine|" +
    "build|wheel|check-manifest|stestr|testrepository|nose.*|pytest-(?:cov.*|runner|flake.*|pep8|pylint|mypy|black|" +
    "isort|ruff|checkdocs|enabler|sugar|pretty|clarity|html|randomly|github-actions.*|codspeed|instafail|icdiff))$",
);

/** What in the tests shows that a plugin is needed, where no import does. */
const PLUGIN_SIGNS: Readonly<Record<string, RegExp>> = {
  "pytest-asyncio": /\bmark\.asyncio\b|\bpytest_asyncio\b|\basyncio_mode\b/,
  "pytest-mock": /\bmocker\b/,
  "pytest-httpx": /\bhttpx_mock\b/,
  "pytest-trio": /\bmark\.trio\b|\btrio_mode\b/,
  "pytest-django": /\bmark\.django_db\b/,
  "pytest-qt": /\bqtbot\b/,
  anyio: /\bmark\.anyio\b/,
};

const OTHER_PLUGINS = "anyio hypothesis inline-snapshot pyfakefs requests-mock respx syrupy time-machine".split(" ");
const TEST_FILE = /(?:^|\/)(?:test[^/]*|[^/]*_tests?|conftest)\.py$/;
const IN_TEST_FOLDER = /(?:^|\/)test(?:s|ing)?\/.*\.py$/;
const NOT_A_SUITE = /^(?:docs?|examples?|benchmarks?|vendor|third_party)\/|\/_vendor\//;

export function isPytestPlugin(name: string): boolean {
  return name.startsWith("pytest-") || OTHER_PLUGINS.includes(name);
}

export function testSuiteOf(project: Project): TestSuite | undefined {
  const { tree, pyproject } = project;
  const candidates = tree.paths.filter((path) => !NOT_A_SUITE.test(path));
  const sources = candidates.filter((path) => TEST_FILE.test(path) || IN_TEST_FOLDER.test(path));
  const files = sources.filter(
    (path) =>
      TEST_FILE.test(path) &&
      (IN_TEST_FOLDER.test(path) || /def test|^import (?:py|unit)test/m.test(tree.read(path) ?? "")),
  );
  const iniSections = ["pytest.ini", "tox.ini", "setup.cfg"].flatMap((path) => {
    const sections = parseIni(tree.read(path) ?? "");
    return [sections.get("pytest"), sections.get("tool:pytest")].flatMap((section) =>
      section ? [Object.fromEntries(section)] : [],
    );
  });
  const ownTable = tableAt(pyproject, "tool", "pytest");
  const settings = [tableAt(ownTable, "ini_options"), ownTable, ...iniSections].filter(
    (table) => Object.keys(table).length > 0,
  );
  const code = [...sources.map((path) => tree.read(path) ?? ""), ...settings.flatMap(Object.keys)].join("\n");
  const imported = new Set(
    [...code.matchAll(/^[ \t]*(?:from|import) (\w+)/gm)].map((match) => match[1]?.toLowerCase()),
  );

  const listed = listedIn(project, TEST_GROUPS, /test/);
  const isUsed = (name: string): boolean =>
    name === "pytest" ||
    imported.has(distributionName(name)) ||
    imported.has(distributionName(name.replace(/^py(?:thon-)?/, "")));
  const general =
    listed.length > 0 ? [] : listedIn(project, GENERAL_GROUPS, /dev/).filter((line) => isUsed(nameIn(line)));
  const named = [...listed, ...general].filter((line) => !NOT_FOR_TESTING.test(nameIn(line)));
  const names = named.map(nameIn);
  const signed = Object.keys(PLUGIN_SIGNS).filter(
    (plugin) => !names.includes(plugin) && PLUGIN_SIGNS[plugin]?.test(code),
  );

  const isShipped = files.length > 0;
  const namesPytest = [...listed, ...general].some((line) => /^pytest(?:-|$)/.test(nameIn(line)));
  if (!isShipped && !namesPytest) return undefined;
  const isUnittest =
    !namesPytest &&
    settings.length === 0 &&
    !imported.has("pytest") &&
    /\bTestCase\b|\bunittest\b(?!\.mock| import mock)/.test(code);
  const folder = files[0]?.includes("/") ? files[0].slice(0, files[0].indexOf("/")) : undefined;
  const options = textsOf(settings.flatMap(({ addopts }) => addopts)).join(" ");
  return {
    runner: isUnittest ? "unittest" : "pytest",
    isShipped,
    requirements: isUnittest ? named : [...named, ...signed],
    startDirectory:
      folder && /^tests?$/.test(folder) && !tree.paths.includes(`${folder}/__init__.py`) ? folder : undefined,
    hasUnwantedOptions: /--(?:(?:no-)?cov|flake8|mypy|black|pylint|isort|ruff|html|numprocesses)|(?:^| )-n/.test(
      options,
    ),
  };
}

export function nameIn(line: string): string {
  return normalizeName(/^[\w.-]*/.exec(line)?.[0] ?? "");
}

/** From the first place that has a list: extras, dependency groups, setup.py, a requirements file. */
function listedIn(project: Project, groups: readonly string[], fileWord: RegExp): string[] {
  const { metadata, pyproject, setupScript, tree } = project;
  const development = developmentGroups(pyproject);
  const files = tree.paths.filter(
    (path) => /^(?:[\w-]+\/)?[\w-]+\.(?:txt|in)$/.test(path) && /requirements/.test(path) && fileWord.test(path),
  );
  const lists = [
    (metadata.requirements ?? []).filter((line) => extrasNamedIn(line).some((extra) => groups.includes(extra))),
    groups.flatMap((group) => development.get(group) ?? []),
    groups === TEST_GROUPS ? [...setupScript.testRequirements] : [],
    listLines(tree.read(files.find((path) => path.endsWith(".in")) ?? files[0] ?? "") ?? ""),
  ];
  return lists.find((list) => list.length > 0) ?? [];
}
