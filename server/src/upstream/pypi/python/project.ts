import { mergeMetadata, parseCoreMetadata, type Metadata } from "./core-metadata";
import { readToml, tableAt, textOf, textsOf, type Table } from "../../loose-data";
import { linksOf } from "../../drafting/links";
import { distributionName, normalizeName } from "./names";
import { poetryMetadata, projectMetadata } from "./pyproject";
import { readPythonConstants } from "./python-literals";
import { extrasNamedIn, nameIn } from "./requirements";
import { eggInfoMetadata, readSetupScript, setupCfgMetadata, type SetupScript } from "./setuptools";
import type { SourceTree } from "../../../distfiles/source-tree";

/** One version of a Python project, as its files and its index describe it. */
export interface Project {
  readonly metadata: Metadata;
  readonly tree: SourceTree;
  readonly pyproject: Table;
  readonly setupScript: SetupScript;
}

/** What an index can add to an sdist. */
export interface OutsideMetadata {
  readonly listed: Metadata | undefined;
  /** Asked only when the sdist's requirements are not binding. */
  ofWheel(): Promise<Metadata | undefined>;
}

export async function readProject(tree: SourceTree, outside?: OutsideMetadata): Promise<Project> {
  const pyproject = readToml(tree, "pyproject.toml");
  const setupScript = readSetupScript(tree);
  const recorded = parseCoreMetadata(tree.read("PKG-INFO") ?? "");
  const declared = projectMetadata(tree, pyproject);
  const isBinding = (recorded.requirements && !recorded.hasDynamicRequirements) || declared?.requirements;
  const wheel = isBinding ? undefined : await outside?.ofWheel();
  const metadata = mergeMetadata([
    { requirements: wheel?.requirements },
    recorded,
    declared,
    wheel && { ...wheel, requirements: wheel.requirements ?? [] },
    eggInfoMetadata(tree),
    outside?.listed,
    poetryMetadata(pyproject),
    setupCfgMetadata(tree),
    setupScript,
  ]);
  const version = metadata.version ?? versionInSources(tree, pyproject, metadata.name ?? "");
  return { metadata: { ...metadata, version, urls: withForge(metadata, tree) }, tree, pyproject, setupScript };
}

/** The projects that it requires without any extra. */
export function runtimeNamesOf({ requirements = [] }: Metadata): string[] {
  return requirements.filter((line) => extrasNamedIn(line).length === 0).map(nameIn);
}

/** Where the metadata names no repository, the README or the build files may link to one with the project's name. */
function withForge({ name = "", urls }: Metadata, tree: SourceTree): Metadata["urls"] {
  if (linksOf({ urls }).repository) return urls;
  const texts = tree.paths
    .filter((path) => /^(?:README[^/]*|pyproject\.toml)$/i.test(path))
    .map((path) => tree.read(path));
  const links = [
    ...texts.join("\n").matchAll(/https:\/\/(?:github\.com|gitlab\.com|codeberg\.org)\/[\w.-]+\/([\w.-]*\w)/g),
  ]
    .filter(([, repository = ""]) => normalizeName(repository.replace(/\.git$/, "")) === normalizeName(name))
    .map(([link]) => link.replace(/\.git$/, ""));
  // A fork links to its origin too.
  const [link] = new Set(links.map((other) => other.toLowerCase())).size === 1 ? links : [];
  return link ? [...(urls ?? []), ["Repository", link]] : urls;
}

/** A dynamic version is nearly always a constant in a module that the backend is pointed at. */
function versionInSources(tree: SourceTree, pyproject: Table, name: string): string | undefined {
  const tool = tableAt(pyproject, "tool");
  const attribute =
    textOf(tableAt(tool, "setuptools", "dynamic", "version").attr) ??
    /^version\s*=\s*attr:\s*(\S+)/m.exec(tree.read("setup.cfg") ?? "")?.[1];
  const [variable = "__version__", ...parents] = attribute?.split(".").reverse() ?? [];
  const module = parents.reverse().join("/") || distributionName(name);
  const paths = [
    ...textsOf([tableAt(tool, "hatch", "version").path, tableAt(tool, "pdm", "version").path]),
    ...["", "src/"].flatMap((root) =>
      [".py", "/__init__.py", "/_version.py", "/version.py", "/__about__.py"].map((end) => root + module + end),
    ),
  ];
  return paths.map((path) => textOf(readPythonConstants(tree.read(path) ?? "").variable(variable))).find(Boolean);
}
