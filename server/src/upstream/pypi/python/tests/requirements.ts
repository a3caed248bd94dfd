// The projects that the tests need: what upstream declares, and what the tests are seen to use.

import { getOrCompute } from "../../../../base/lazy";
import { groupBy } from "../../../../base/lists";
import { knownProjectOf, projectNamesOf } from "../module-projects";
import { normalizeName } from "../names";
import { runtimeNamesOf, type Project } from "../project";
import { readPythonModule, topOf, type Import } from "../python-module";
import { nameIn } from "../requirements";
import { isDevelopmentTool, type Declared } from "./declared";
import { isKnownPlugin, isPytestPlugin, markersIn, pluginsUsedBy, XDIST, type PluginUse } from "./plugins";
import type { TestFile, TestFiles } from "./test-files";

export interface TestRequirements {
  /** PEP 508 lines, some with the marker of an extra. */
  readonly requirements: readonly string[];
  /** The projects among them that the tests can do without. */
  readonly optional: readonly string[];
  /** The projects that only a few test files need, with those files. */
  readonly confined: ReadonlyMap<string, readonly string[]>;
  /** Those of them whose other tests have a marker of the project's name. */
  readonly marked: readonly string[];
  /** Those that tox installs, and that the tests are not seen to use. */
  readonly unseen: readonly string[];
  /** Modules that the tests cannot do without, and that no known project holds. */
  readonly unknownModules: readonly string[];
}

export interface Evidence {
  readonly declared: Declared;
  readonly files: TestFiles;
  /** The modules whose examples pytest runs. */
  readonly doctests: readonly TestFile[];
  /** Undefined for unittest. */
  readonly pluginUse: PluginUse | undefined;
  isPackaged(project: string): boolean;
}

/** Python's own test suite, which Gentoo has as dev-python/test. */
const PYTHON_TEST_PACKAGE = "test";
/** Part of pytest since its version 9, so a repository may have dropped it. */
const MERGED_PLUGIN = "pytest-subtests";
/** Modules that need a project which their own does not require. */
const COMPANIONS: ReadonlyMap<string, string> = new Map([
  ["fastapi.testclient", "httpx"],
  ["starlette.testclient", "httpx"],
]);

export function testRequirementsOf({ metadata, tree }: Project, evidence: Evidence): TestRequirements {
  const { declared, files, doctests, pluginUse, isPackaged } = evidence;
  const own = normalizeName(metadata.name ?? "");
  const [forTests, anywhere] = [groupBy(declared.forTests, nameIn), groupBy(declared.anywhere, nameIn)];
  const runtime = runtimeNamesOf(metadata);
  const ofExtras = (metadata.requirements ?? []).map(nameIn);
  const [needed, guarded, optional] = [new Set(pluginUse?.plugins), new Set<string>(), new Set<string>()];
  const unknownModules = new Set<string>();
  const importers = new Map<string, string[]>();
  const markers = markersIn(files);
  const marked = new Set<string>();
  const skips = files.all.flatMap(({ text }) => text.match(/skip\(\s*["'].*/g) ?? []).join("\n");
  const skipWords = new Set(skips.match(/\w+/g));
  const ofOwnCode = new Set(files.imports.flatMap(({ module, isByTests }) => (isByTests ? [] : topOf(module))));

  for (const { module, urgency, importer, isByTests, mayBeHelper } of files.imports) {
    const names = projectNamesOf(module);
    const listed = names.find((name) => anywhere.has(name));
    if (names.includes(own) || (mayBeHelper && !listed && urgency !== "load")) continue;
    if (topOf(module) === PYTHON_TEST_PACKAGE) {
      optional.add(PYTHON_TEST_PACKAGE);
      continue;
    }
    // A name that is only guessed is never looked up on the index, where anyone may have taken it.
    const ofPytest = (names[0] === "pytest" || isPytestPlugin(names[0])) && names[0];
    const name = listed ?? (isByTests && (names.find(isPackaged) ?? knownProjectOf(module) ?? ofPytest));
    const companion = COMPANIONS.get(module);
    if (companion && urgency !== "optional") needed.add(companion);
    if (name && runtime.includes(name)) continue;
    if (urgency === "optional") {
      if (listed && (isByTests || ofExtras.includes(listed))) guarded.add(listed);
      else if (name && !listed && skipWords.has(topOf(module))) guarded.add(name);
    } else if (name) {
      (listed || urgency === "load" ? needed : optional).add(name);
      const paths = getOrCompute(importers, name, () => []);
      if (urgency === "call" && markers.has(name)) marked.add(name);
      else paths.push(importer);
    } else if (isByTests && urgency === "load" && !ofOwnCode.has(topOf(module))) {
      unknownModules.add(topOf(module));
    }
  }
  const ofStrays = tree.paths
    .filter((path) => path.endsWith(".py") && files.strayFolders.some((folder) => path.startsWith(`${folder}/`)))
    .flatMap((path) => readPythonModule(tree.read(path) ?? "").imports.flatMap(({ module }) => projectNamesOf(module)));
  // What is listed for tests that are left out is not worth a new package.
  for (const name of ofStrays) if (forTests.has(name) && !needed.has(name) && !isPytestPlugin(name)) guarded.add(name);
  for (const name of forTests.keys()) {
    if (!isDevelopmentTool(name)) (guarded.has(name) ? optional : needed).add(name);
  }
  for (const name of guarded) if (!isDevelopmentTool(name)) optional.add(name);
  // Whatever its name, a group is for the tests if they import most of it.
  for (const group of declared.groups) {
    if (group.filter((name) => importers.has(name)).length <= group.length / 2) continue;
    for (const name of group) if (!isDevelopmentTool(name) && !isPytestPlugin(name)) optional.add(name);
  }
  // A library's optional backend is never imported, but the helper that needs it tends to say so.
  for (const name of declared.onlyInTox.filter((other) => other.includes("-") && !importers.has(other))) {
    const naming = files.all.flatMap(({ path, text }) => (text.includes(name) ? path : []));
    if (naming.length > 0 && confinedIn(files, new Map([[name, naming]])).size > 0) importers.set(name, naming);
  }
  if (pluginUse && anywhere.has(XDIST) && !needed.has(XDIST)) optional.add(XDIST);
  if (pluginUse && pluginUse.unknownFixtures.length > 0) {
    const strangers = [...anywhere.keys()].filter((name) => isPytestPlugin(name) && !isKnownPlugin(name));
    for (const name of strangers) if (!isDevelopmentTool(name)) needed.add(name);
  }
  for (const name of needed) for (const other of pluginsUsedBy(name)) needed.add(other);
  if (needed.delete(MERGED_PLUGIN)) optional.add(MERGED_PLUGIN);

  const names = [...new Set([...needed, ...optional])].filter((name) => pluginUse || !name.startsWith("pytest-"));
  // Another list's bounds and markers are for its own purpose, but one on Python's version holds anywhere.
  const linesOf = (name: string): readonly string[] => {
    const lines = anywhere.get(name) ?? [];
    const isLimited = lines.length > 0 && lines.every((line) => /python_|sys_platform/.test(line));
    return forTests.get(name) ?? (isLimited ? lines : [name]);
  };
  const ofDoctests = names.flatMap((name): [string, string[]][] => {
    const isNeeded = ({ module, urgency }: Import): boolean =>
      urgency === "load" && projectNamesOf(module).includes(name);
    const paths = doctests.flatMap(({ path, imports }) => (imports.some(isNeeded) ? path : []));
    const isReached = files.imports.some(({ importer }) => paths.includes(importer));
    return paths.length > 0 && !isReached && !importers.has(name) && !isPytestPlugin(name) ? [[name, paths]] : [];
  });
  return {
    requirements: names.flatMap(linesOf),
    optional: names.filter((name) => !needed.has(name)),
    confined: new Map(pluginUse ? [...confinedIn(files, importers), ...ofDoctests] : []),
    marked: [...marked],
    unseen: declared.onlyInTox.filter((name) => !importers.has(name) && !isPytestPlugin(name)),
    unknownModules: [...unknownModules],
  };
}

/** Leaving out most of the tests, or a conftest.py, is a person's decision. */
function confinedIn(files: TestFiles, importers: ReadonlyMap<string, readonly string[]>): Map<string, string[]> {
  const tests = new Set(files.tests.map(({ path }) => path));
  const dependents = [...importers].map(([name, paths]): [string, string[]] => [name, files.dependentsOf(paths)]);
  return new Map(
    dependents.filter(
      ([name, paths]) =>
        !isPytestPlugin(name) && paths.length < tests.size / 2 && paths.every((path) => tests.has(path)),
    ),
  );
}
