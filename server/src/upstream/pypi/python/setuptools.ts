import { listLimit } from "../../../base/limits";
import { parseIni, type Ini } from "../../../repository/ini";
import { labelledUrl, labelledUrls, type Metadata } from "./core-metadata";
import { isTable, tableAt, textOf, textsOf } from "../../loose-data";
import { readPythonConstants } from "./python-literals";
import { listLines, withCondition } from "./requirements";
import type { SourceTree } from "../../../distfiles/source-tree";

/** A value keeps its lines, as they are the items of a list. Empty when the file is missing. */
export function readIni(tree: SourceTree, path: string): Ini {
  return parseIni(tree.read(path) ?? "", "\n");
}

/** What setuptools recorded when it made the sdist. It writes no requires.txt for a project that needs nothing. */
export function eggInfoMetadata(tree: SourceTree): Metadata | undefined {
  const [record] = tree.paths
    .filter((path) => /^(?:(?!tests?\/)[^/]+\/)?[^/]+\.egg-info\/(?:PKG-INFO|requires\.txt)$/.test(path))
    .sort((left, right) => left.split("/").length - right.split("/").length);
  if (record === undefined) return undefined;
  let section = "";
  const requirements = listLines(tree.read(record.replace(/PKG-INFO$/, "requires.txt")) ?? "").flatMap((line) => {
    if (!line.startsWith("[")) return ofSection(section, [line]);
    section = line.slice(1, -1);
    return [];
  });
  return { requirements };
}

/** A section is `extra`, `:marker` or `extra:marker`. */
function ofSection(section: string, lines: readonly string[]): string[] {
  const [extra = "", ...marker] = section.split(":");
  const conditions = [marker.length > 0 ? `(${marker.join(":")})` : "", extra && `extra == "${extra}"`];
  return lines.map((line) => conditions.filter(Boolean).reduce(withCondition, line));
}

export function setupCfgMetadata(tree: SourceTree): Metadata {
  const sections = readIni(tree, "setup.cfg");
  const raw = (section: string, key: string): string | undefined =>
    sections.get(section)?.get(key) ?? sections.get(section)?.get(key.replaceAll("_", "-"));
  const resolve = (value: string | undefined): string | undefined => {
    if (value?.startsWith("file:")) return tree.read(value.slice("file:".length).trim());
    return value?.startsWith("attr:") ? undefined : value;
  };
  const field = (key: string): string | undefined => textOf(resolve(raw("metadata", key)));
  const own = resolve(raw("options", "install_requires"));
  const optional = [...(sections.get("options.extras_require") ?? [])];
  const limited = listLimit("requirements in setup.cfg");
  const projectUrls = listLines(field("project_urls") ?? "").map((line) => line.split(/=(.*)/));
  return {
    name: field("name"),
    version: field("version"),
    summary: field("summary") ?? field("description"),
    urls: [
      ...labelledUrl("Homepage", field("url") ?? field("home_page")),
      ...projectUrls.flatMap(([label = "", url]) => labelledUrl(label.trim(), url)),
    ],
    license: field("license"),
    classifiers: listLines(field("classifiers") ?? field("classifier") ?? ""),
    requiresPython: raw("options", "python_requires") ?? field("python_requires"),
    requirements:
      own === undefined
        ? undefined
        : [
            ...configuredLines(own),
            ...optional.flatMap(([name, lines]) => ofSection(name, limited(listLines(resolve(lines) ?? "")))),
          ],
  };
}

/** On one line, setup.cfg separates requirements by semicolons. One before a quoted value starts a marker instead. */
function configuredLines(value = ""): string[] {
  return listLines(/["'\n]/.test(value.trim()) ? value : value.replaceAll(";", "\n"));
}

export interface SetupScript extends Metadata {
  readonly buildRequirements: readonly string[];
  readonly testRequirements: readonly string[];
}

/** The constant arguments of `setup()`, with the two lists that setup.cfg may hold in its place. */
export function readSetupScript(tree: SourceTree): SetupScript {
  const given = readPythonConstants(tree.read("setup.py") ?? "").argumentsOf("setup");
  const options = readIni(tree, "setup.cfg").get("options");
  const limited = listLimit("requirements in setup.py");
  const linesOf = (value: unknown): string[] => textsOf([value].flat()).flatMap((text) => limited(listLines(text)));
  const [own, optional] = [given?.get("install_requires"), given?.get("extras_require")];
  // Without the argument, only a setup() that describes the whole project shows that nothing is needed.
  const isKnown = given?.has("install_requires") ? own !== undefined : given?.has("name") && !given.has("pbr");
  const extras = Object.entries(isTable(optional) ? optional : {});
  return {
    name: textOf(given?.get("name")),
    version: textOf(given?.get("version")),
    summary: textOf(given?.get("description")),
    urls: [...labelledUrl("Homepage", given?.get("url")), ...labelledUrls(tableAt(given?.get("project_urls")))],
    license: textOf(given?.get("license")),
    classifiers: textsOf(given?.get("classifiers")),
    requiresPython: textOf(given?.get("python_requires")),
    requirements: isKnown
      ? [...linesOf(own), ...extras.flatMap(([name, lines]) => ofSection(name, linesOf(lines)))]
      : undefined,
    buildRequirements: linesOf(given?.get("setup_requires") ?? configuredLines(options?.get("setup_requires"))),
    testRequirements: linesOf(given?.get("tests_require") ?? configuredLines(options?.get("tests_require"))),
  };
}
