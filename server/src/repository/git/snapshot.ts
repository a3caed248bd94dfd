import { getOrCompute } from "../../base/lazy";
import { ancestorsOf, baseName, isInside, joinPath, parentOf } from "../../base/paths";
import type { DirectoryEntry, FileInfo, FileSystem } from "../../host/host";
import { createWorkspace, type Workspace } from "../workspace";
import { readObjects, type Checkout } from "./checkout";
import type { Difference } from "./differences";

const FILE_MODES = ["100644", "100755"];
const FOLDER: FileInfo = { kind: "directory", size: 0, modifiedMs: 0, isExecutable: true };

/** Undefined hides the file that the disk has. */
type Overrides = ReadonlyMap<string, { readonly bytes: Uint8Array; readonly isExecutable: boolean } | undefined>;

/**
 * The files of `workspace` with the differences undone, in memory: nothing is stashed or checked out. Unsaved edits are
 * left out, and symbolic links stay as they are on disk.
 */
export async function withoutDifferences(
  workspace: Workspace,
  git: Checkout,
  differences: readonly Difference[],
): Promise<Workspace> {
  if (differences.length === 0 && workspace.openDocuments().length === 0) return workspace;
  const restored = differences.flatMap(({ old, oldPath }) =>
    old && FILE_MODES.includes(old.mode) ? { ...old, oldPath } : [],
  );
  const objects = await readObjects(
    git,
    restored.map(({ id }) => id),
  );
  const hidden = differences.filter(({ status }) => status === "added" || status === "renamed");
  const overrides: Overrides = new Map([
    ...hidden.map(({ path }) => [joinPath(git.root, path), undefined] as const),
    ...restored.map(({ id, mode, oldPath }) => {
      const file = { bytes: objects.get(id) ?? new Uint8Array(), isExecutable: mode === "100755" };
      return [joinPath(git.root, oldPath), file] as const;
    }),
  ]);
  const { host, settings } = workspace;
  // Another thread would read the disk.
  return createWorkspace({ ...host, files: layered(host.files, git.root, overrides), threads: undefined }, settings);
}

function layered(disk: FileSystem, root: string, overrides: Overrides): FileSystem {
  /** By folder, the names in it that are overridden or lead to what is. */
  const touched = new Map<string, Set<string>>();
  for (const path of overrides.keys()) {
    for (const step of ancestorsOf(path).filter((each) => each !== root && isInside(root, each))) {
      getOrCompute(touched, parentOf(step), () => new Set()).add(baseName(step));
    }
  }

  const listings = new Map<string, DirectoryEntry[]>();
  function list(folder: string): readonly DirectoryEntry[] {
    const names = touched.get(folder);
    if (!names) return disk.list(folder);
    return getOrCompute(listings, folder, () => {
      const own = [...names].flatMap((name) => {
        const kind = stat(joinPath(folder, name))?.kind;
        return kind ? { name, kind, isSymbolicLink: false } : [];
      });
      const others = disk.list(folder).filter(({ name }) => !names.has(name));
      return [...own, ...others].sort((left, right) => (left.name < right.name ? -1 : 1));
    });
  }

  function stat(path: string): FileInfo | undefined {
    const file = overrides.get(path);
    if (file) return { kind: "file", size: file.bytes.length, modifiedMs: 0, isExecutable: file.isExecutable };
    // Git has no empty folders.
    if (touched.has(path)) return list(path).length > 0 ? FOLDER : undefined;
    return overrides.has(path) ? undefined : disk.stat(path);
  }

  const read = (path: string) => (overrides.has(path) ? overrides.get(path)?.bytes : disk.read(path));
  return {
    ...disk,
    list,
    stat,
    read,
    realPath: (path) => (stat(path) ? (disk.realPath(path) ?? path) : undefined),
    async *readChunks(path) {
      const file = overrides.get(path);
      yield* file ? [file.bytes] : disk.readChunks(path);
    },
  };
}
