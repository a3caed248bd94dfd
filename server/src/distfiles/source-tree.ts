import { UserError } from "../base/errors";
import { MAX_PROJECT_FILE_BYTES } from "../base/limits";
import type { FileSystem } from "../host/host";
import { joinPath } from "../base/paths";
import { readSource } from "../base/source-file";

/** A project's files, from an archive or a folder. Nothing in it is ever run. */
export interface SourceTree {
  /** Files only, relative to the project's top directory. */
  readonly paths: readonly string[];
  /** Undefined for a missing file, and for one that an archive's reader did not keep. */
  read(path: string): string | undefined;
}

export const MAX_TREE_FILES = 500_000;

const NOT_SOURCE = /^(?:\..*|__pycache__|node_modules|build|dist|target|venv)$/;

/** Taking one of these for absent would give a wrong ebuild. */
const DESCRIBING_FILE = /^(?:pyproject\.toml|setup\.(?:py|cfg)|Cargo\.(?:toml|lock)|go\.mod)$/;

export function oversizedFile(path: string): UserError {
  return new UserError(`The project's ${path} is larger than the limit of ${MAX_PROJECT_FILE_BYTES / 2 ** 20} MiB.`);
}

/** What a tree reads for a file over the limit. */
export function readOversized(path: string): undefined {
  if (DESCRIBING_FILE.test(path)) throw oversizedFile(path);
}

export function readLocalTree(files: FileSystem, root: string): SourceTree {
  const paths: string[] = [];
  const visit = (prefix: string): void => {
    for (const { name, kind, isSymbolicLink } of files.list(joinPath(root, prefix))) {
      if (kind === "file") paths.push(prefix + name);
      if (paths.length > MAX_TREE_FILES) throw new UserError(`${root} holds more than ${MAX_TREE_FILES} files.`);
      if (kind !== "directory" || isSymbolicLink) continue;
      // A crate of a workspace may be called "build".
      if (NOT_SOURCE.test(name) && !files.stat(joinPath(root, prefix, name, "Cargo.toml"))) continue;
      if (!files.stat(joinPath(root, prefix, name, "pyvenv.cfg"))) visit(`${prefix}${name}/`);
    }
  };
  visit("");
  // What an earlier build left behind may be out of date.
  const current = new Set(paths.filter((path) => !path.includes(".egg-info/")));
  return {
    paths: [...current],
    read(path) {
      if (!current.has(path)) return undefined;
      const isOversized = (files.stat(joinPath(root, path))?.size ?? 0) > MAX_PROJECT_FILE_BYTES;
      return isOversized ? readOversized(path) : readSource(files, joinPath(root, path))?.text;
    },
  };
}
