import type { FileChange } from "../../changes/plan";
import type { PackageIdentity } from "../../pms/identity";
import type { Workspace } from "../../repository/workspace";
import type { Note } from "./notes";

/** The files of a plan as it is built: a later step reads what an earlier one wrote. */
export interface Changes {
  read(path: string): string | undefined;
  write(path: string, text: string, options?: Pick<FileChange, "savesClean">): void;
  files(): FileChange[];
  /** What of the user's would be lost, such as "dev-python/x/x-1.ebuild exists". */
  readonly conflicts: string[];
  /** Each with its main file. The first is the one that was asked for, and the others are its dependencies. */
  readonly packages: { readonly identity: PackageIdentity; readonly path: string; readonly notes: readonly Note[] }[];
}

export function startChanges(workspace: Workspace): Changes {
  const written = new Map<string, Pick<FileChange, "after" | "savesClean">>();
  const original = (path: string): string | undefined => workspace.readSource(path)?.text;
  return {
    read: (path) => written.get(path)?.after ?? original(path),
    write: (path, after, options) => void written.set(path, { after, ...options }),
    files: () =>
      [...written]
        .map(([path, change]) => ({ path, before: original(path), ...change }))
        .filter(({ before, after }) => before !== after),
    conflicts: [],
    packages: [],
  };
}
