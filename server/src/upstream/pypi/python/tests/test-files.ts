// Which files are a project's tests, and what they import.

import { getOrCompute } from "../../../../base/lazy";
import type { SourceTree } from "../../../../distfiles/source-tree";
import { isStandardModule } from "../module-projects";
import { lesserUrgency, readPythonModule, type Import, type PythonModule, type Urgency } from "../python-module";
import type { PytestSettings } from "./pytest-settings";

export interface TestFile extends PythonModule {
  readonly path: string;
  readonly text: string;
}

export interface TestFiles {
  /** Those that hold tests. Empty when the tree has none. */
  readonly tests: readonly TestFile[];
  /** With the conftest.py files and the helpers that they import. */
  readonly all: readonly TestFile[];
  /** Set when pytest does not find the tests by itself. */
  readonly areUnusuallyNamed: boolean;
  /** Folders that pytest would look into, though they hold examples, benchmarks or the like. */
  readonly strayFolders: readonly string[];
  /** The modules of other projects. */
  readonly imports: readonly ForeignImport[];
  /** Helpers that the tests import and the tree lacks. */
  readonly missingHelpers: readonly string[];
}

export interface ForeignImport {
  readonly module: string;
  readonly urgency: Urgency;
  /** The test or helper that imports it; undefined when the project's own code does. */
  readonly importer: string | undefined;
}

const TEST_FOLDER = /(?:^|\/)(?:unit_?)?test(?:s|ing|suite)?\//i;
const TEST_NAME = /(?:^|\/)(?:test[^/]*|[^/]*_tests?)\.py$/;
const STRAY_FOLDER =
  /^(?:docs?(?:_src)?|examples?|samples?|demos?|scripts?|tools|contrib|vendor|third_party)\/|^(?:.*\/)?(?:bench(?:mark(?:s|ing))?|_vendor)\//i;
const SOURCE_ROOTS = ["", "src/", "lib/"];

export function isInTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path);
}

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
  const conftests = tree.paths.filter(
    (path) =>
      /(?:^|\/)conftest\.py$/.test(path) && paths.some((test) => test.startsWith(path.slice(0, -"conftest.py".length))),
  );
  const { reached, ...followed } = followImports(tree, [...paths, ...conftests], fileAt);
  return {
    tests: paths.map(fileAt),
    all: reached.map(fileAt),
    areUnusuallyNamed: usual.length === 0,
    strayFolders: [...new Set(collected.flatMap((path) => STRAY_FOLDER.exec(path)?.[0].slice(0, -1) ?? []))].sort(),
    ...followed,
  };
}

function followImports(
  tree: SourceTree,
  starts: readonly string[],
  fileAt: (path: string) => TestFile,
): Pick<TestFiles, "imports" | "missingHelpers"> & { reached: string[] } {
  const paths = new Set(tree.paths.filter((path) => path.endsWith(".py")));
  const folders = new Set(tree.paths.flatMap(foldersOf));
  // Tests also put folders of their own on sys.path.
  const helperNames = new Set(
    tree.paths.filter(isInTestFolder).flatMap((path) => path.replace(/\.(?:py|pyx|c)$/, "").split("/")),
  );
  const moduleAt = (stem: string): string[] => [`${stem}.py`, `${stem}/__init__.py`].filter((path) => paths.has(path));
  const isTestCode = (path: string): boolean => isInTestFolder(path) || starts.includes(path);
  const imports: ForeignImport[] = [];
  const missingHelpers = new Set<string>();
  const urgencies = new Map<string, Urgency>(starts.map((path) => [path, "load"]));
  const pending = [...starts];

  /** The folder that the first part of the module's name is in; undefined for another project's module. */
  function rootOf({ module, members }: Import, importer: string): string | undefined {
    const own = ["", ...foldersOf(importer)];
    const dots = /^\.*/.exec(module)?.[0].length ?? 0;
    if (dots > 0) return own.at(-dots);
    const [top = "", second = members[0]] = module.split(".");
    const roots = [...own.filter((folder) => !paths.has(`${folder}__init__.py`)).reverse(), ...SOURCE_ROOTS];
    // A folder without __init__.py may be a namespace that other projects share.
    const isInNamespace = (root: string): boolean =>
      moduleAt(`${root}${top}/${second}`).length > 0 || folders.has(`${root}${top}/${second}/`);
    return roots.find((root) => moduleAt(root + top).length > 0 || isInNamespace(root));
  }

  for (const importer of pending) {
    for (const imported of fileAt(importer).imports) {
      // The tests may never call a function of the project's own.
      const isLazy = !isTestCode(importer) && imported.urgency !== "load";
      const { module, members } = imported;
      const urgency = lesserUrgency(urgencies.get(importer) ?? "load", isLazy ? "optional" : imported.urgency);
      const parts = module.split(".").filter(Boolean);
      const root = rootOf(imported, importer);
      if (root === undefined) {
        if (/^(?:tests?|conftest)$/.test(parts[0] ?? "") && urgency === "load" && parts[1] !== "support")
          missingHelpers.add(module);
        if (module.startsWith(".") || isStandardModule(module) || /^(?:tests?|conftest)$/.test(parts[0] ?? ""))
          continue;
        if (urgency !== "load" && helperNames.has(parts[0] ?? "")) continue;
        const whole = parts.length === 1 && members[0] ? `${module}.${members[0]}` : module;
        if (!paths.has(`${importer.replace(/[^/]*$/, "")}${parts[0]}.py`) || !isTestCode(importer))
          imports.push({ module: whole, urgency, importer: isTestCode(importer) ? importer : undefined });
        continue;
      }
      if (isLazy) continue;
      const stem = (root + parts.join("/")).replace(/\/$/, "");
      if (urgency === "load" && isInTestFolder(stem) && moduleAt(stem).length === 0 && !folders.has(`${stem}/`))
        missingHelpers.add(module);
      const stems = [
        ...parts.map((_, at) => root + parts.slice(0, at + 1).join("/")),
        ...members.map((member) => `${stem}/${member}`),
      ];
      for (const path of stems.flatMap(moduleAt)) {
        const known = urgencies.get(path);
        if (known !== undefined && lesserUrgency(known, urgency) === urgency) continue;
        urgencies.set(path, urgency);
        pending.push(path);
      }
    }
  }
  return { imports, missingHelpers: [...missingHelpers], reached: [...urgencies.keys()].filter(isTestCode) };
}

/** Outermost first, each with its final slash. */
function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}
