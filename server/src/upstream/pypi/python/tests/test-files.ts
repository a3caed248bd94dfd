// Which files are a project's tests.

import { getOrCompute } from "../../../../base/lazy";
import type { SourceTree } from "../../../../distfiles/source-tree";
import { readPythonModule, type PythonModule } from "../python-module";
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
  /** Set when pytest does not find the tests by itself. */
  readonly areUnusuallyNamed: boolean;
  /** Folders that pytest would look into, though they hold examples, benchmarks or the like. */
  readonly strayFolders: readonly string[];
}

const TEST_NAME = /(?:^|\/)(?:test[^/]*|[^/]*_tests?)\.py$/;
const STRAY_FOLDER =
  /^(?:docs?(?:_src)?|examples?|samples?|demos?|scripts?|tools|contrib|vendor|third_party)\/|^(?:.*\/)?(?:bench(?:mark(?:s|ing))?|_vendor)\//i;

export function testFilesOf(tree: SourceTree, settings: PytestSettings): TestFiles {
  const files = new Map<string, TestFile>();
  const fileAt = (path: string): TestFile =>
    getOrCompute(files, path, () => {
      const text = tree.read(path) ?? "";
      return { path, text, ...readPythonModule(text) };
    });
  const definesTests = (path: string): boolean => /def test|^import (?:py|unit)test/m.test(tree.read(path) ?? "");
  const collected = tree.paths.filter(settings.collects);
  const usual = collected.filter((path) => !STRAY_FOLDER.test(path) && (isInTestFolder(path) || definesTests(path)));
  const unusual = (): string[] =>
    tree.paths.filter(
      (path) =>
        path.endsWith(".py") &&
        (TEST_NAME.test(path) || /^tests?\//.test(path)) &&
        !STRAY_FOLDER.test(path) &&
        /def test/.test(tree.read(path) ?? ""),
    );
  const paths = usual.length > 0 ? usual : unusual();
  const isLoadedFirst = (path: string): boolean =>
    /(?:^|\/)conftest\.py$/.test(path) || (path.endsWith("/__init__.py") && isInTestFolder(path));
  const setUps = tree.paths.filter(
    (path) => isLoadedFirst(path) && paths.some((test) => test.startsWith(path.replace(/[^/]+$/, ""))),
  );
  const { reached, ...followed } = followImports(tree, [...paths, ...setUps], fileAt);
  return {
    tests: paths.map(fileAt),
    all: reached.map(fileAt),
    areUnusuallyNamed: usual.length === 0,
    strayFolders: [...new Set(collected.flatMap((path) => STRAY_FOLDER.exec(path)?.[0].slice(0, -1) ?? []))].sort(),
    ...followed,
  };
}
