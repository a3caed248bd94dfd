import { parentOf } from "../base/paths";
import type { FileSystem } from "../host/host";

/** Removes the folders that the deletion of these files has left empty, as git does, and returns them. */
export function removeEmptiedFolders(files: FileSystem, deleted: readonly string[]): string[] {
  const removed: string[] = [];
  for (const path of deleted) {
    for (let folder = parentOf(path); files.removeIfEmpty(folder); folder = parentOf(folder)) removed.push(folder);
  }
  return removed;
}
