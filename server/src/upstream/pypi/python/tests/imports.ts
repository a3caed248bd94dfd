// What the tests import, directly or through the project's own modules.

import { getOrCompute } from "../../../../base/lazy";
import type { SourceTree } from "../../../../distfiles/source-tree";
import { isStandardModule } from "../module-projects";
import { lesserUrgency, type Import, type PythonModule, type Urgency } from "../python-module";

export interface ForeignImport {
  readonly module: string;
  readonly urgency: Urgency;
  /** The file that has the statement. */
  readonly importer: string;
  /** False when that is the project's own code. */
  readonly isByTests: boolean;
  /** A test folder has a file or folder of this name, which the tests may put on sys.path. */
  readonly mayBeHelper: boolean;
}

export interface FollowedImports {
  /** The modules of other projects, and Python's own `test`. */
  readonly imports: readonly ForeignImport[];
  /** Helpers that the tests import and the tree lacks. */
  readonly missingHelpers: readonly string[];
  /** The starting files, and the helpers that they import. */
  readonly reached: readonly string[];
  /** The starting files that cannot do without one of `paths`. */
  dependentsOf(paths: readonly string[]): string[];
}

const TEST_FOLDER = /(?:^|\/)(?:unit_?)?test(?:s|ing|suite)?\//i;
const SKIPS_FOLDER = /^pytest\.importorskip\(/m;
const HELPER_PACKAGE = /^(?:tests?|conftest)$/;
const SOURCE_ROOTS = ["", "src/", "lib/", "python/", "src/python/"];

export function isInTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path);
}

export function followImports(
  tree: SourceTree,
  starts: readonly string[],
  read: (path: string) => PythonModule,
): FollowedImports {
  const { rootOf, filesAt, hasFolder } = layoutOf(tree);
  const helperNames = new Set(
    tree.paths.filter(isInTestFolder).flatMap((path) => path.replace(/\.(?:py|pyx|c)$/, "").split("/")),
  );
  const isTestCode = (path: string): boolean => isInTestFolder(path) || starts.includes(path);
  const imports: ForeignImport[] = [];
  const missingHelpers = new Set<string>();
  const importersOf = new Map<string, Set<string>>();
  const skippable = starts.flatMap((path) =>
    path.endsWith("/__init__.py") && SKIPS_FOLDER.test(tree.read(path) ?? "") ? path.replace(/[^/]+$/, "") : [],
  );
  const urgencies = new Map<string, Urgency>(
    starts.map((path) => [path, skippable.some((folder) => path.startsWith(folder)) ? "optional" : "load"]),
  );
  const pending = [...starts];

  function noteForeign({ module, members }: Import, urgency: Urgency, importer: string): void {
    const whole = !module.includes(".") && members[0] ? `${module}.${members[0]}` : module;
    const [top = ""] = module.split(".");
    const found = { module: whole, urgency, importer, isByTests: isTestCode(importer) };
    if (/^test\.(?:support|test_)/.test(whole)) imports.push({ ...found, mayBeHelper: false });
    else if (HELPER_PACKAGE.test(top) && urgency === "load") missingHelpers.add(module);
    const isSibling = found.isByTests && filesAt(importer.replace(/[^/]*$/, top)).length > 0;
    if (top === "" || HELPER_PACKAGE.test(top) || isStandardModule(module)) return;
    if (!isSibling || urgency !== "load") imports.push({ ...found, mayBeHelper: helperNames.has(top) });
  }

  function follow({ module, members }: Import, urgency: Urgency, importer: string, root: string): void {
    const parts = module.split(".").filter(Boolean);
    const stem = (root + parts.join("/")).replace(/\/$/, "");
    if (urgency === "load" && isInTestFolder(stem) && filesAt(stem).length === 0 && !hasFolder(stem))
      missingHelpers.add(module);
    const stems = [
      ...parts.map((_, at) => root + parts.slice(0, at + 1).join("/")),
      ...members.map((member) => `${stem}/${member}`),
    ];
    for (const path of stems.flatMap(filesAt)) {
      if (urgency !== "optional") getOrCompute(importersOf, path, () => new Set<string>()).add(importer);
      const known = urgencies.get(path);
      if (known !== undefined && lesserUrgency(known, urgency) === urgency) continue;
      urgencies.set(path, urgency);
      pending.push(path);
    }
  }

  for (const importer of pending) {
    for (const imported of read(importer).imports) {
      // The tests may never call a function of the project's own.
      const isLazy = !isTestCode(importer) && imported.urgency !== "load";
      const urgency = lesserUrgency(urgencies.get(importer) ?? "load", isLazy ? "optional" : imported.urgency);
      const root = rootOf(imported, importer);
      if (root === undefined) noteForeign(imported, urgency, importer);
      else if (!isLazy) follow(imported, urgency, importer, root);
    }
  }
  return {
    imports,
    missingHelpers: [...missingHelpers],
    reached: [...urgencies.keys()].filter(isTestCode),
    dependentsOf(paths) {
      const dependents = new Set(paths);
      for (const path of dependents) for (const importer of importersOf.get(path) ?? []) dependents.add(importer);
      return starts.filter((path) => dependents.has(path));
    },
  };
}

interface Layout {
  /** The folder that the first part of the module's name is in; undefined for another project's module. */
  rootOf(imported: Import, importer: string): string | undefined;
  /** The module or package at a path without a suffix. */
  filesAt(stem: string): string[];
  hasFolder(stem: string): boolean;
}

function layoutOf(tree: SourceTree): Layout {
  const paths = new Set(tree.paths);
  const folders = new Set(tree.paths.flatMap(foldersOf));
  const filesAt = (stem: string): string[] => [`${stem}.py`, `${stem}/__init__.py`].filter((path) => paths.has(path));
  const hasFolder = (stem: string): boolean => folders.has(`${stem}/`);
  function rootOf({ module, members }: Import, importer: string): string | undefined {
    const own = ["", ...foldersOf(importer)];
    const dots = /^\.*/.exec(module)?.[0].length ?? 0;
    if (dots > 0) return own.at(-dots);
    const [top = "", second = members[0]] = module.split(".");
    const roots = [...own.filter((folder) => !paths.has(`${folder}__init__.py`)).reverse(), ...SOURCE_ROOTS];
    // A folder without __init__.py may be a namespace that other projects share.
    const isInNamespace = (root: string): boolean =>
      filesAt(`${root}${top}/${second}`).length > 0 || hasFolder(`${root}${top}/${second}`);
    return roots.find((root) => filesAt(root + top).length > 0 || isInNamespace(root));
  }
  return { rootOf, filesAt, hasFolder };
}

/** Outermost first, each with its final slash. */
function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}
