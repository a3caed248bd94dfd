// Which files are a project's tests.

import { getOrCompute } from "../../../../base/lazy";
import { baseName } from "../../../../base/paths";
import { runtimeNamesOf, type Project } from "../project";
import { readPythonModule, topOf, type PythonModule } from "../python-module";
import { followImports, isInTestFolder, type FollowedImports } from "./imports";
import type { PytestSettings } from "./pytest-settings";

export interface TestFile extends PythonModule {
  readonly path: string;
  readonly text: string;
}

export interface TestFiles extends Omit<FollowedImports, "reached"> {
  /** Those that hold tests. Empty when the tree has none. */
  readonly tests: readonly TestFile[];
  /** With the conftest.py files and the helpers that they import. */
  readonly all: readonly TestFile[];
  /** The texts of `all`. */
  readonly code: string;
  /** Set when pytest does not find the tests by itself. */
  readonly areUnusuallyNamed: boolean;
  /** Folders that pytest would look into, though they hold examples, benchmarks or the like. */
  readonly strayFolders: readonly string[];
  /** Files that only run a linter or a type checker, whose verdict changes with its version. */
  readonly lintFiles: readonly string[];
}

const TEST_NAME = /(?:^|\/)(?:test[^/]*|[^/]*_tests?)\.py$/;
const STRAY_FOLDER =
  /^(?:docs?(?:_src)?|examples?|samples?|demos?|scripts?|tools|contrib|vendor|third_party)\/|^(?:.*\/)?(?:bench(?:mark(?:s|ing))?|_vendor)\//i;

/** Where OpenStack's runner looks. The tests elsewhere need a cloud. */
const STESTR_FOLDER = /^test_path *= *(?:\$\{\w+:-)?(?:\.\/)?(\w[\w/]*\w)/m;
const LINTER = /^(?:flake8|mypy|pyright|pylint|pycodestyle|pep8|pyflakes|ruff|black|isort)$/;

export function testFilesOf({ tree, metadata }: Project, settings: PytestSettings): TestFiles {
  const files = new Map<string, TestFile>();
  const fileAt = (path: string): TestFile =>
    getOrCompute(files, path, () => {
      const text = tree.read(path) ?? "";
      return { path, text, ...readPythonModule(text) };
    });
  const definesTests = (path: string): boolean => /def test|^import (?:py|unit)test/m.test(tree.read(path) ?? "");
  const collected = tree.paths.filter(settings.collects);
  const [, stestrFolder] = STESTR_FOLDER.exec(tree.read(".stestr.conf") ?? "") ?? [];
  const strayFolderOf = (path: string): string | undefined =>
    STRAY_FOLDER.exec(path)?.[0].slice(0, -1) ??
    (stestrFolder && !path.startsWith(`${stestrFolder}/`) ? /^(.*)\//.exec(path)?.[1] : undefined);
  // pytest loads the conftest.py of every folder that it looks into, whether it finds tests there or not.
  const visited = tree.paths.filter((path) => path.endsWith("/conftest.py") && settings.reaches(path));
  const usual = collected.filter((path) => !strayFolderOf(path) && (isInTestFolder(path) || definesTests(path)));
  const unusual = (): string[] =>
    tree.paths.filter(
      (path) =>
        path.endsWith(".py") &&
        (TEST_NAME.test(path) || /^tests?\//.test(path)) &&
        !STRAY_FOLDER.test(path) &&
        /def test/.test(tree.read(path) ?? ""),
    );
  const found = usual.length > 0 ? usual : unusual();
  const ownWords = [metadata.name ?? "", ...runtimeNamesOf(metadata)].flatMap((name) =>
    name.toLowerCase().split(/[-_.]/),
  );
  const lintFiles = ownWords.some((word) => LINTER.test(word)) ? [] : found.filter((path) => onlyLints(fileAt(path)));
  const paths = found.filter((path) => !lintFiles.includes(path));
  const isLoadedFirst = (path: string): boolean =>
    /(?:^|\/)conftest\.py$/.test(path) || (path.endsWith("/__init__.py") && isInTestFolder(path));
  const setUps = tree.paths.filter(
    (path) => isLoadedFirst(path) && paths.some((test) => test.startsWith(path.replace(/[^/]+$/, ""))),
  );
  const ownPlugins = settings.options
    .flatMap(([option, module = ""]) => (option === "-p" ? `${module.replaceAll(".", "/")}.py` : []))
    .flatMap((path) => [path, `src/${path}`].filter((each) => tree.paths.includes(each)));
  const { reached, ...followed } = followImports(tree, [...paths, ...setUps, ...ownPlugins], fileAt);
  return {
    tests: paths.map(fileAt),
    all: reached.map(fileAt),
    code: reached.map((path) => fileAt(path).text).join("\n"),
    areUnusuallyNamed: usual.length === 0,
    strayFolders: [...new Set([...collected, ...visited].flatMap((path) => strayFolderOf(path) ?? []))].sort(),
    lintFiles,
    ...followed,
  };
}

function onlyLints({ path, text, imports }: TestFile): boolean {
  const isAboutStyle = /lint|style|typing|types|static|source_?code|quality|format|flake|mypy|pyright|pep8/.test(
    baseName(path),
  );
  const commands = /\bsubprocess\b/.test(text) ? (text.match(/(?<=["'])\w+(?=["'])/g) ?? []) : [];
  const tools = [...imports.map(({ module }) => topOf(module)), ...commands];
  return isAboutStyle && tools.some((name) => LINTER.test(name));
}
