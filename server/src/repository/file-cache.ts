import { LRUCache } from "lru-cache";
import type { DirectoryEntry, FileSystem } from "../host/host";
import { NO_LOG, type InputLog } from "./input-log";
import { parentOf } from "../base/paths";
import { MAX_SOURCE_BYTES, sourceFromBytes, type SourceFile } from "../base/source-file";

/** Others key their results on a `SourceFile`, so this also bounds how many syntax trees stay alive. */
const MAX_CACHED_SOURCES = 400;
const MAX_CACHED_BYTES = 2 * MAX_SOURCE_BYTES;

/** The disk with the editor's open documents on top. */
export interface FileView {
  /** The open document, else the file on disk; the same object for as long as it is unchanged and in use. */
  readSource(path: string): SourceFile | undefined;
  /** A folder on disk, remembered until `filesChanged` names something in it. */
  list(directory: string): readonly DirectoryEntry[];
  openDocument(path: string): SourceFile | undefined;
}

export interface FileCache extends FileView {
  readonly openDocuments: Map<string, SourceFile>;
  forget(paths: readonly string[]): void;
}

export function createFileCache(files: FileSystem, log: InputLog = NO_LOG): FileCache {
  const openDocuments = new Map<string, SourceFile>();
  const listings = new Map<string, readonly DirectoryEntry[]>();
  /** The folders above a listed one. */
  const listedBelow = new Set<string>();
  const sources = new LRUCache<string, { source: SourceFile; size: number; modifiedMs: number }>({
    maxSize: MAX_CACHED_BYTES,
    // With `max` it would set aside room for all of them at once.
    sizeCalculation: ({ size }) => Math.max(size, Math.ceil(MAX_CACHED_BYTES / MAX_CACHED_SOURCES)),
  });

  function readFromDisk(path: string): SourceFile | undefined {
    const info = files.stat(path);
    if (info?.kind !== "file" || info.size > MAX_SOURCE_BYTES) return undefined;
    const known = sources.get(path);
    if (known?.size === info.size && known.modifiedMs === info.modifiedMs) return known.source;
    const bytes = files.read(path);
    const source = bytes && sourceFromBytes(path, bytes);
    if (source) sources.set(path, { source, size: info.size, modifiedMs: info.modifiedMs });
    return source;
  }

  return {
    openDocuments,
    openDocument: (path) => openDocuments.get(path),
    readSource(path) {
      log.noteFile(path);
      return openDocuments.get(path) ?? readFromDisk(path);
    },
    list(directory) {
      log.noteListing(directory);
      let entries = listings.get(directory);
      if (entries) return entries;
      listings.set(directory, (entries = files.list(directory)));
      addWithAncestors(listedBelow, parentOf(directory));
      return entries;
    },
    forget(paths) {
      // A watcher may report a new file without its new folders, or a removed folder without its contents.
      const above = new Set<string>();
      for (const path of paths) {
        sources.delete(path);
        addWithAncestors(above, path);
      }
      for (const folder of above) listings.delete(folder);
      const folders = new Set(paths.filter((path) => listedBelow.has(path)));
      if (folders.size === 0) return;
      for (const directory of listings.keys()) if (isBelowAny(folders, directory)) listings.delete(directory);
    },
  };
}

function addWithAncestors(folders: Set<string>, path: string): void {
  for (let folder = path; !folders.has(folder); folder = parentOf(folder)) folders.add(folder);
}

function isBelowAny(folders: ReadonlySet<string>, path: string): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (folders.has(path.slice(0, end))) return true;
  }
  return false;
}
