// The projects that the tests need: what upstream declares, and what the tests are seen to use.

import { groupBy } from "../../../../base/lazy";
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

export function testRequirementsOf({ metadata }: Project, evidence: Evidence): TestRequirements {
  const { declared, files, pluginUse, isPackaged } = evidence;
  const own = normalizeName(metadata.name ?? "");
  const [forTests, anywhere] = [groupBy(declared.forTests, nameIn), groupBy(declared.anywhere, nameIn)];
  const runtime = (metadata.requirements ?? []).filter((line) => extrasNamedIn(line).length === 0).map(nameIn);
  const ofExtras = (metadata.requirements ?? []).map(nameIn);
  const [needed, guarded, optional] = [new Set(pluginUse?.plugins), new Set<string>(), new Set<string>()];
  const unknownModules = new Set<string>();

  for (const { module, urgency, importer } of files.imports) {
    const names = projectNamesOf(module);
    if (names.includes(own)) continue;
    const listed = names.find((name) => anywhere.has(name));
    // A name that is only guessed is never looked up on the index, where anyone may have taken it.
    const name =
      listed ?? (importer && (names.find(isPackaged) ?? knownProjectOf(module) ?? names.find(isPytestPlugin)));
    if (name && runtime.includes(name)) continue;
    if (urgency === "optional") {
      if (listed && (importer || ofExtras.includes(listed))) guarded.add(listed);
    } else if (name) {
      (listed || urgency === "load" ? needed : optional).add(name);
    } else if (importer && urgency === "load") {
      unknownModules.add(module.replace(/\..*/, ""));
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

  const names = [...new Set([...needed, ...optional])].filter((name) => pluginUse || !name.startsWith("pytest-"));
  // Another list's bounds and markers are for its own purpose, but one on Python's version holds anywhere.
  const linesOf = (name: string): readonly string[] =>
    forTests.get(name) ??
    anywhere
      .get(name)
      ?.filter((line) => /python_|sys_platform/.test(line))
      .slice(0, 1) ??
    [];
  return {
    requirements: names.flatMap((name) => (linesOf(name).length > 0 ? linesOf(name) : name)),
    optional: names.filter((name) => !needed.has(name)),
    unknownModules: [...unknownModules],
  };
}
