import { memoize } from "../../../base/lazy";
import { quoted } from "../../drafting/notes";
import { BUILD_FILES } from "./names";
import type { Project } from "./project";
import { readPythonModule } from "./python-module";
import { nameIn } from "./requirements";
import { declaredIn } from "./tests/declared";
import { asksWebService, downloadingTestsOf } from "./tests/downloads";
import { obstaclesOf } from "./tests/obstacles";
import { isKnownPlugin, isPytestPlugin, pluginUseOf } from "./tests/plugins";
import { pytestSettingsOf } from "./tests/pytest-settings";
import { testRequirementsOf, type TestRequirements } from "./tests/requirements";
import { offlineSwitchesOf, selectionOf, testsRunningPip, type Selection } from "./tests/selection";
import { testFilesOf, type TestFile, type TestFiles } from "./tests/test-files";

export interface TestSuite extends Omit<TestRequirements, "unknownModules"> {
  readonly run:
    | ({ readonly runner: "pytest"; readonly loadsItself: boolean } & Selection)
    /** unittest does not look into a folder that is no package, so it has to start there. */
    | { readonly runner: "unittest"; readonly startDirectory: string | undefined }
    | { readonly runner: "django" }
    | { readonly runner: "script"; readonly path: string };
  readonly paths: readonly string[];
  /** The environment: what upstream runs the tests with, and what makes them keep off the network. */
  readonly variables: ReadonlyMap<string, string>;
  /** Most of the test files download their data, or ask a web service. */
  readonly needsNetwork: boolean;
  /** What the maintainer has to see to. */
  readonly doubts: readonly string[];
}

const DJANGO_SETTINGS = "DJANGO_SETTINGS_MODULE";
const RUNNER_SCRIPTS = ["runtests.py", "run_tests.py", "tests/runtests.py"];

/** What a tree's files say of its tests. */
export const testSurveyOf = memoize((project: Project) => {
  const settings = pytestSettingsOf(project);
  const declared = declaredIn(project);
  const namesPytest =
    settings.isConfigured ||
    declared.commands.some((command) => /\bpy\.?test\b/.test(command)) ||
    declared.anywhere.some((line) => /^pytest(?:-|$)/.test(nameIn(line)));
  return {
    settings,
    declared,
    namesPytest,
    files: testFilesOf(project, settings),
    /** The project configures or requires tests, whether the tree has them or not. */
    expectsTests:
      namesPytest || declared.forTests.length > 0 || declared.commands.some((command) => /test/.test(command)),
  };
});

/** Undefined when the tree has no tests. */
export function testSuiteOf(project: Project, isPackaged: (project: string) => boolean): TestSuite | undefined {
  const { tree } = project;
  const { settings, declared, namesPytest, files } = testSurveyOf(project);
  if (files.tests.length === 0) return undefined;
  const paths = files.tests.map(({ path }) => path);
  const switches = offlineSwitchesOf(files);
  const importsPytest = files.imports.some(({ module, isByTests }) => isByTests && /^pytest\b/.test(module));
  const djangoSettings = importsPytest || namesPytest ? undefined : djangoSettingsOf(project);
  const isDjango = djangoSettings !== undefined;
  const variables = new Map([...declared.variables, ...switches.map((name) => [name, "1"] as const)]);
  if (isDjango) variables.set(DJANGO_SETTINGS, djangoSettings);
  const script =
    settings.isConfigured || isDjango
      ? undefined
      : RUNNER_SCRIPTS.find((path) => tree.paths.includes(path) && !/\bpytest\b.*main\(/.test(tree.read(path) ?? ""));
  if (script && !declared.commands.some((command) => /\bpytest\b/.test(command))) {
    const doubts = [`upstream runs its tests with ${script}; check its arguments, and add what it needs`];
    return {
      run: { runner: "script", path: script },
      paths,
      requirements: [],
      optional: [],
      confined: new Map(),
      marked: [],
      unseen: [],
      variables,
      needsNetwork: false,
      doubts,
    };
  }

  const needsPytest = namesPytest || importsPytest || hasUnwantedTests(project, files);
  const isUnittest = isDjango || (!needsPytest && isFoundByUnittest(project, files.tests));
  const isDeclared = (name: string): boolean => declared.anywhere.some((line) => nameIn(line) === name);
  const doctests = doctestsOf(project);
  const downloading = switches.length > 0 ? [] : downloadingTestsOf(tree, files);
  const needsNetwork =
    downloading.length >= (isUnittest ? 1 : paths.length / 2) ||
    (switches.length === 0 && asksWebService(project, files));
  const selection = selectionOf(files, settings, doctests, needsNetwork ? [] : downloading);
  const found = isUnittest ? undefined : pluginUseOf(files, settings, isDeclared);
  const pluginUse =
    found && selection.runsBenchmarks ? { ...found, plugins: [...found.plugins, "pytest-benchmark"] } : found;
  const { unknownModules, ...needs } = testRequirementsOf(project, {
    declared,
    files,
    doctests,
    pluginUse,
    isPackaged,
  });
  const names = needs.requirements.map(nameIn);
  const loadsItself = BUILD_FILES.some((path) => tree.read(path)?.includes("pytest11"));
  const hasOtherFixtures =
    loadsItself ||
    names.some((name) => isPytestPlugin(name) && !isKnownPlugin(name)) ||
    files.all.some(({ text }) => /^pytest_plugins\b|import \*|pytest_generate_tests/m.test(text));
  const unknownFixtures = hasOtherFixtures ? [] : (pluginUse?.unknownFixtures ?? []);
  const doubts = [
    ...obstaclesOf(project, files, names),
    unknownModules.length > 0 && `find the packages of ${quoted(unknownModules.join(", "))}, which the tests import`,
    unknownFixtures.length > 0 && `find the plugin with the fixtures ${quoted(unknownFixtures.join(", "))}`,
  ].filter((doubt) => doubt !== false);
  const run: TestSuite["run"] = !isUnittest
    ? { runner: "pytest", loadsItself, ...selection }
    : isDjango
      ? { runner: "django" }
      : { runner: "unittest", startDirectory: startDirectoryOf(project, paths) };
  return { run, paths, ...needs, variables, needsNetwork, doubts };
}

/** The module that Django's own runner needs: the one that tox names, or the only one among the tests. */
function djangoSettingsOf(project: Project): string | undefined {
  const { tree } = project;
  const { declared, files } = testSurveyOf(project);
  if (!files.imports.some(({ module, isByTests }) => isByTests && /^django\.test\b/.test(module))) return undefined;
  const modules = tree.paths
    .filter((path) => /^(?:\w+\/)?tests?\/(?:\w+\/)?\w*settings\.py$/.test(path) && !path.startsWith("src/"))
    .filter((path) => tree.read(path)?.includes("INSTALLED_APPS"))
    .map((path) => path.replace(/\.py$/, "").replaceAll("/", "."));
  return declared.variables.get(DJANGO_SETTINGS) ?? (modules.length === 1 ? modules[0] : undefined);
}

/** unittest would find them, and cannot leave them out. */
function hasUnwantedTests({ tree }: Project, { tests, lintFiles, strayFolders }: TestFiles): boolean {
  return (
    lintFiles.length > 0 ||
    strayFolders.some((folder) => tree.paths.includes(`${folder}/__init__.py`)) ||
    tests.some((file) => testsRunningPip(file).length > 0)
  );
}

/** unittest runs only the methods of classes, in files named test*.py. */
function isFoundByUnittest(project: Project, tests: readonly TestFile[]): boolean {
  const start = startDirectoryOf(
    project,
    tests.map(({ path }) => path),
  );
  const isInPackages = (path: string): boolean =>
    [...path.matchAll(/\//g)].every(
      ({ index }) =>
        path.slice(0, index) === start || project.tree.paths.includes(`${path.slice(0, index)}/__init__.py`),
    );
  return (
    tests.some(({ text }) => /\bTestCase\b|\bunittest\b(?!\.mock| import mock)/.test(text)) &&
    tests.every(
      ({ path, functions }) =>
        /(?:^|\/)test[^/]*$/.test(path) &&
        isInPackages(path) &&
        !functions.some(({ name, classes }) => name.startsWith("test_") && classes.length === 0),
    )
  );
}

function startDirectoryOf({ tree }: Project, paths: readonly string[]): string | undefined {
  return ["tests", "test"].find(
    (folder) => paths.every((path) => path.startsWith(`${folder}/`)) && !tree.paths.includes(`${folder}/__init__.py`),
  );
}

function doctestsOf(project: Project): TestFile[] {
  const { settings } = testSurveyOf(project);
  if (!settings.options.some(([name]) => name === "--doctest-modules")) return [];
  return project.tree.paths.flatMap((path) => {
    const text = path.endsWith(".py") ? project.tree.read(path) : undefined;
    return text?.includes(">>> ") ? { path, text, ...readPythonModule(text) } : [];
  });
}
