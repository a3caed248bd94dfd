import ignore from "ignore";
import type { FileInfo } from "../../host/host";
import { memoize } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { PackageContext } from "../rule";

export interface PackageFile extends Omit<FileInfo, "modifiedMs"> {
  readonly path: string;
  readonly name: string;
  /** From the package's folder, such as `files/fix.patch`. */
  readonly relativePath: string;
  readonly isInFilesDirectory: boolean;
}

const VERSION_CONTROL = ["CVS", "cvs", ".svn", ".bzr", ".git"];

const matcherOf = memoize(({ text }: SourceFile) => ignore({ ignorecase: false, allowRelativePaths: true }).add(text));

/** The entries of a package's folder and the files below `files/`, without what git ignores. */
export const packageFilesOf = memoize(({ workspace, repository, directory, entries }: PackageContext) => {
  const matchers = [".gitignore", ".git/info/exclude"]
    .flatMap((name) => workspace.readSource(joinPath(repository.root, name)) ?? [])
    .map(matcherOf);
  const found: PackageFile[] = [];
  function add(folder: string, name: string): void {
    const path = `${folder}/${name}`;
    const info = workspace.host.files.stat(path);
    const inRepository = path.slice(repository.root.length + 1) + (info?.kind === "directory" ? "/" : "");
    if (!info || matchers.some((matcher) => matcher.ignores(inRepository))) return;
    found.push({
      kind: info.kind,
      size: info.size,
      isExecutable: info.isExecutable,
      path,
      name,
      relativePath: path.slice(directory.length + 1),
      isInFilesDirectory: folder !== directory,
    });
  }
  function addBelow(folder: string): void {
    for (const { name, kind, isSymbolicLink } of workspace.list(folder)) {
      if (isSymbolicLink || VERSION_CONTROL.includes(name)) continue;
      if (kind === "directory") addBelow(`${folder}/${name}`);
      else if (kind === "file") add(folder, name);
    }
  }
  for (const { name } of entries) add(directory, name);
  if (entries.some(({ name }) => name === "files")) addBelow(`${directory}/files`);
  return found;
});
