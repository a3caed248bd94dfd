import { UserError } from "../base/errors";
import { baseName, isInside, parentOf, relativePath } from "../base/paths";
import { encodeText, readSource, sourceFromText, type SourceFile } from "../base/source-file";
import { identityFromPath } from "../pms/identity";
import type { EbuildFile } from "../repository/catalog";
import type { ManifestKind } from "../repository/manifest";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { FileChange } from "./plan";
import { savedBytes } from "./saved-bytes";

/** A package's folder as it will be once `pending` is applied. */
export interface PackageFolder {
  readonly workspace: Workspace;
  readonly directory: string;
  readonly pending: readonly FileChange[];
}

export function requireRepository(workspace: Workspace, path: string): Repository {
  const repository = workspace.repositoryOf(path);
  if (repository) return repository;
  throw new UserError(`${path} is not in an ebuild repository: no folder above it has metadata/layout.conf.`);
}

/** The folders of the packages at or below `path`, or of the one that it is a file of. */
export function packageFoldersAt(workspace: Workspace, path: string): string[] {
  const { root, own } = requireRepository(workspace, path);
  const [category = "", name] = relativePath(root, path).split("/");
  const folders = (category === "" ? own.categories() : [category]).flatMap((each) =>
    (name === undefined ? own.packagesIn(each) : [name]).map((folder) => `${root}/${each}/${folder}`),
  );
  const packages = folders.filter((folder) => workspace.host.files.list(folder).some((file) => isEbuild(file.name)));
  if (packages.length === 0) throw new UserError(`There is no package at ${path}.`);
  return packages;
}

/** The folder of the package that `path` is, or is a file of. */
export function packageFolderOf(workspace: Workspace, path: string): string {
  const [directory = ""] = packageFoldersAt(workspace, path);
  if (!isInside(directory, path)) throw new UserError(`${path} is not a package or an ebuild.`);
  return directory;
}

export function requireEbuild(workspace: Workspace, path: string): { repository: Repository; ebuild: EbuildFile } {
  const repository = requireRepository(workspace, path);
  const { category = "", name = "" } = identityFromPath(path) ?? {};
  const ebuild = repository.own.ebuildsOf(category, name).find((each) => each.path === path);
  if (!ebuild) throw new UserError(`${path}: no such ebuild.`);
  return { repository, ebuild };
}

export function requireText(workspace: Workspace, path: string): SourceFile {
  return workspace.readSource(path) ?? unreadable(path);
}

export function ebuildsIn(folder: PackageFolder): SourceFile[] {
  const { workspace, directory, pending } = folder;
  const ebuilds = filesBelow(folder, directory, false).filter((path) => isEbuild(baseName(path)));
  return ebuilds.map((path) => {
    if (identityFromPath(path)?.name !== baseName(directory)) {
      throw new UserError(`${path} must be named ${baseName(directory)}-VERSION.ebuild.`);
    }
    const planned = pending.find((change) => change.path === path)?.after;
    return planned === undefined ? requireText(workspace, path) : sourceFromText(path, planned);
  });
}

/** What a thick Manifest lists beside the distfiles. */
export function listedFiles(folder: PackageFolder): { kind: ManifestKind; name: string; path: string }[] {
  const { directory } = folder;
  const isPortable = (name: string) => /^[\w.+/-]+$/.test(name);
  const own = filesBelow(folder, directory, false)
    .map((path) => ({
      kind: isEbuild(baseName(path)) ? ("EBUILD" as const) : ("MISC" as const),
      name: baseName(path),
      path,
    }))
    .filter(({ name }) => !name.startsWith(".") && name !== "Manifest");
  const auxiliary = filesBelow(folder, `${directory}/files`, true)
    .map((path) => ({ kind: "AUX" as const, name: relativePath(`${directory}/files`, path), path }))
    .filter(({ name }) => !/^digest-|(^|\/)(\.|CVS(\/|$))/.test(name));
  return [...own, ...auxiliary].filter(({ name }) => isPortable(name));
}

/** The bytes that the file will have once it is saved. */
export function bytesOf({ workspace, pending }: PackageFolder, path: string): Uint8Array {
  const change = pending.find((each) => each.path === path);
  const open = workspace.openDocument(path);
  const originalPath = change?.origin?.isMoved ? change.origin.path : path;
  if (change?.after !== undefined) return savedBytes(change, workspace.host.files.read(originalPath));
  return open && isUnsaved(workspace, open)
    ? encodeText(open.text, open.encoding)
    : (workspace.host.files.read(path) ?? unreadable(path));
}

export function isUnsaved({ host }: Workspace, { path, text }: SourceFile): boolean {
  return readSource(host.files, path)?.text !== text;
}

function isEbuild(name: string): boolean {
  return name.endsWith(".ebuild") && !name.startsWith(".");
}

function unreadable(path: string): never {
  throw new UserError(`Cannot read ${path}.`);
}

export function filesBelow({ workspace, pending }: PackageFolder, top: string, isDeep: boolean): string[] {
  const onDisk = (directory: string): string[] =>
    workspace.host.files.list(directory).flatMap(({ name, kind, isSymbolicLink }) => {
      if (kind !== "directory") return kind === "file" ? `${directory}/${name}` : [];
      return isDeep && !isSymbolicLink ? onDisk(`${directory}/${name}`) : [];
    });
  const paths = new Set(onDisk(top));
  for (const { path, after } of pending) {
    if (after === undefined) paths.delete(path);
    else if (isDeep ? isInside(top, path) : parentOf(path) === top) paths.add(path);
  }
  return [...paths].sort();
}
