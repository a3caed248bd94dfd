import type { Workspace } from "../../repository/workspace";
import type { FileChange } from "../../changes/plan";

/** The files of a plan as it is built: a later step reads what an earlier one wrote. */
export interface Changes {
  read(path: string): string | undefined;
  write(path: string, text: string, options?: Pick<FileChange, "savesClean">): void;
  /** Records that something of the user's would be lost, such as "dev-python/x/x-1.ebuild exists". */
  conflict(message: string): void;
  files(): FileChange[];
  conflicts(): readonly string[];
}

export function startChanges(workspace: Workspace): Changes {
  const written = new Map<string, Pick<FileChange, "after" | "savesClean">>();
  const conflicts: string[] = [];
  const original = (path: string): string | undefined => workspace.readSource(path)?.text;
  return {
    read: (path) => written.get(path)?.after ?? original(path),
    write: (path, after, options) => void written.set(path, { after, ...options }),
    conflict: (message) => void conflicts.push(message),
    files: () =>
      [...written]
        .map(([path, change]) => ({ path, before: original(path), ...change }))
        .filter(({ before, after }) => before !== after),
    conflicts: () => conflicts,
  };
}
