// The projects that the tests need: what upstream declares, and what the tests are seen to use.

import { getOrCompute, groupBy } from "../../../../base/lazy";
import { knownProjectOf, projectNamesOf } from "../module-projects";
import { normalizeName } from "../names";
import type { Project } from "../project";
import { extrasNamedIn, nameIn } from "../requirements";
import { isDevelopmentTool, type Declared } from "./declared";
import { isKnownPlugin, isPytestPlugin, pluginsUsedBy, XDIST, type PluginUse } from "./plugins";
import type { TestFiles } from "./test-files";

export interface TestRequirements {
  /** PEP 508 lines, some with the marker of an extra. */
  readonly requirements: readonly string[];
  /** The projects among them that the tests can do without. */
  readonly optional: readonly string[];
  /** The projects that only a few test files need, with those files. */
  readonly confined: ReadonlyMap<string, readonly string[]>;
  /** Those that tox installs, and that the tests are not seen to use. */
  readonly unseen: readonly string[];
  /** Modules that the tests cannot do without, and that no known project holds. */
  readonly unknownModules: readonly string[];
}

export interface Evidence {
  readonly declared: Declared;
  readonly files: TestFiles;
  /** Undefined for unittest. */
  readonly pluginUse: PluginUse | undefined;
  isPackaged(project: string): boolean;
}

/** Python's own test suite, which Gentoo has as dev-python/test. */
const PYTHON_TEST_PACKAGE = "test";
/** Part of pytest since its version 9, so a repository may have dropped it. */
const MERGED_PLUGIN = "pytest-subtests";

export function testRequirementsOf({ metadata }: Project, evidence: Evidence): TestRequirements {
  const { declared, files, pluginUse, isPackaged } = evidence;
  const own = normalizeName(metadata.name ?? "");
  const [forTests, anywhere] = [groupBy(declared.forTests, nameIn), groupBy(declared.anywhere, nameIn)];
  const runtime = (metadata.requirements ?? []).filter((line) => extrasNamedIn(line).length === 0).map(nameIn);
  const ofExtras = (metadata.requirements ?? []).map(nameIn);
  const [needed, guarded, optional] = [new Set(pluginUse?.plugins), new Set<string>(), new Set<string>()];
  const unknownModules = new Set<string>();
  const importers = new Map<string, string[]>();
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
    const name =
      listed ?? (isByTests && (names.find(isPackaged) ?? knownProjectOf(module) ?? names.find(isPytestPlugin)));
    if (name && runtime.includes(name)) continue;
    if (urgency === "optional") {
      if (listed && (isByTests || ofExtras.includes(listed))) guarded.add(listed);
    } else if (name) {
      (listed || urgency === "load" ? needed : optional).add(name);
      getOrCompute(importers, name, () => []).push(importer);
    } else if (isByTests && urgency === "load" && !ofOwnCode.has(topOf(module))) {
      unknownModules.add(topOf(module));
    }
  }
  for (const name of forTests.keys()) {
    if (!isDevelopmentTool(name)) (guarded.has(name) ? optional : needed).add(name);
  }
  for (const name of guarded) if (!isDevelopmentTool(name)) optional.add(name);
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
  return {
    requirements: names.flatMap(linesOf),
    optional: names.filter((name) => !needed.has(name)),
    confined: pluginUse ? confinedIn(files, importers) : new Map(),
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

function topOf(module: string): string {
  return module.replace(/\..*/, "");
}
