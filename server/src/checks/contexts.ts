import { analyse } from "../analysis/analyse";
import { lazy } from "../base/lazy";
import { ancestorsOf, baseName, parentOf } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import type { CategoryContext, PackageContext } from "./rule";

/** `changed` stands in for the file at its path, so that text which is not saved anywhere can be checked. */
export function packageContextOf(
  workspace: Workspace,
  directory: string,
  changed?: SourceFile,
  analysisOf = analyse,
): PackageContext | undefined {
  const repository = workspace.repositoryOf(directory);
  if (repository?.root !== parentOf(parentOf(directory))) return undefined;
  const entries = workspace.list(directory);
  const names = new Set(entries.filter(({ kind }) => kind === "file").map(({ name }) => name));
  if (changed && parentOf(changed.path) === directory) names.add(baseName(changed.path));
  const ebuildNames = [...names].filter((name) => name.endsWith(".ebuild")).sort();
  if (ebuildNames.length === 0) return undefined;

  const read = (name: string) => readWith(workspace, `${directory}/${name}`, changed);
  return {
    workspace,
    repository,
    directory,
    category: baseName(parentOf(directory)),
    name: baseName(directory),
    entries,
    ebuilds: lazy(() => ebuildNames.flatMap((name) => read(name) ?? []).map((source) => analysisOf(workspace, source))),
    metadataXml: read("metadata.xml"),
    manifest: read("Manifest"),
  };
}

export function categoryContextOf(
  workspace: Workspace,
  directory: string,
  changed?: SourceFile,
): CategoryContext | undefined {
  const repository = workspace.repositoryOf(directory);
  const category = baseName(directory);
  if (repository?.root !== parentOf(directory) || !repository.own.categories().includes(category)) return undefined;
  return {
    workspace,
    repository,
    directory,
    category,
    metadataXml: readWith(workspace, `${directory}/metadata.xml`, changed),
  };
}

/** Below a package's `files/`, where all is installed as it is, whatever its name. */
export function isPackageData(workspace: Workspace, path: string): boolean {
  if (!path.includes("/files/")) return false;
  return ancestorsOf(parentOf(path)).some((folder) => {
    if (baseName(folder) !== "files") return false;
    const owner = parentOf(folder);
    const isInRepository = workspace.repositoryOf(owner)?.root === parentOf(parentOf(owner));
    return isInRepository || workspace.list(owner).some(({ name }) => name.endsWith(".ebuild"));
  });
}

export function readWith(workspace: Workspace, path: string, changed: SourceFile | undefined): SourceFile | undefined {
  return path === changed?.path ? changed : workspace.readSource(path);
}
