// The importable packages of a project's tree.

import { tableAt, textsOf } from "../../loose-data";
import type { Project } from "./project";

/** Names that distutils-r1 refuses in site-packages. */
const STRAY_NAMES = ["benchmark", "benchmarks", "doc", "docs", "examples", "scripts", "test", "tests"];
const BUNDLE_NAMES = ["vendor", "_vendor", "vendored", "_vendored", "extern", "third_party", "thirdparty"];

/** The top-level packages, as folders such as `widget` or `src/widget`. */
export function packageFoldersOf({ tree, pyproject }: Project): string[] {
  const ofBackend = textsOf(tableAt(pyproject, "build-system")["backend-path"]).filter((path) => path.startsWith("_"));
  return tree.paths
    .flatMap((path) => /^((?:src\/|lib\/)?\w+)\/__init__\.py$/.exec(path)?.[1] ?? [])
    .filter((folder) => ![...STRAY_NAMES, ...ofBackend, "testing", "tools"].includes(folder));
}

/** Those that setuptools installs only because upstream's search for packages does not exclude them. */
export function strayPackagesOf(project: Project): string[] {
  const { tree } = project;
  const record = tree.paths.find((path) => /^[^/]+\.egg-info\/top_level\.txt$/.test(path));
  const recorded = (tree.read(record ?? "") ?? "").split("\n");
  const findsAll = /\bfind_packages\(\s*\)/.test(tree.read("setup.py") ?? "");
  return STRAY_NAMES.filter(
    (name) =>
      (recorded.includes(name) && tree.paths.some((path) => path.startsWith(`${name}/`))) ||
      (findsAll && tree.paths.includes(`${name}/__init__.py`)) ||
      listedPackagesOf(project)?.includes(name),
  );
}

/** The dotted names, where setup.py or pyproject.toml spells them out rather than search for them. */
export function listedPackagesOf({ tree, pyproject }: Project): string[] | undefined {
  const [, list] = /\bpackages["']?\s*[=:]\s*\[([^\]]*)\](?!\s*\+)/.exec(tree.read("setup.py") ?? "") ?? [];
  const names = list?.match(/(?<=["'])[\w./]+(?=["'])/g) ?? textsOf(tableAt(pyproject, "tool", "setuptools").packages);
  return names.length > 0 ? names.map((name) => name.replaceAll("/", ".")) : undefined;
}

/** A folder of a package that holds copies of other projects. */
export function bundleFolderOf(project: Project): string | undefined {
  const candidates = packageFoldersOf(project).flatMap((folder) => BUNDLE_NAMES.map((name) => `${folder}/${name}`));
  return candidates.find((folder) => project.tree.paths.some((path) => path.startsWith(`${folder}/`)));
}

export function examplesFolderOf({ tree }: Project): string | undefined {
  return ["examples", "example"].find((name) => tree.paths.some((path) => path.startsWith(`${name}/`)));
}
