import * as fs from "node:fs";
import { pipeline } from "node:stream/promises";
import { orUndefined } from "../base/errors";
import type { DirectoryEntry, FileInfo, FileKind, FileSystem } from "./host";
import { makeDirectory } from "./make-directory";
import { normalizePath } from "../base/paths";

function kindOf(entry: fs.Stats | fs.Dirent): FileKind {
  return entry.isFile() ? "file" : entry.isDirectory() ? "directory" : "other";
}

function stat(path: string): FileInfo | undefined {
  const stats = orUndefined(() => fs.statSync(path, { throwIfNoEntry: false }));
  if (!stats) return undefined;
  const isExecutable = process.platform !== "win32" && (stats.mode & 0o111) !== 0;
  return {
    kind: kindOf(stats),
    size: stats.size,
    modifiedMs: stats.mtimeMs,
    isExecutable,
    changedMs: stats.ctimeMs,
    inode: stats.ino,
  };
}

function list(path: string): DirectoryEntry[] {
  return (orUndefined(() => fs.readdirSync(path, { withFileTypes: true })) ?? [])
    .map((entry): DirectoryEntry => {
      const isSymbolicLink = entry.isSymbolicLink();
      const kind = isSymbolicLink ? (stat(`${path}/${entry.name}`)?.kind ?? "other") : kindOf(entry);
      return { name: entry.name, kind, isSymbolicLink };
    })
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}

export const nodeFiles: FileSystem = {
  // A pipe or device in a checkout would block the read for ever.
  read: (path) => (stat(path)?.kind === "file" ? orUndefined(() => fs.readFileSync(path)) : undefined),
  list,
  stat,
  realPath: (path) => orUndefined(() => normalizePath(fs.realpathSync.native(path))),
  readLink: (path) => orUndefined(() => fs.readlinkSync(path)),
  readChunks: (path) => fs.createReadStream(path, { highWaterMark: 1 << 20 }),
  write: (path, content) => fs.writeFileSync(path, content),
  writeChunks: (path, content) => pipeline(content, fs.createWriteStream(path)),
  makeDirectory: (path) => makeDirectory(path),
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { recursive: true, force: true }),
  removeIfEmpty(path) {
    try {
      // On Windows, a link to a folder would be removed too.
      if (!fs.lstatSync(path).isDirectory()) return false;
      fs.rmdirSync(path);
      return true;
    } catch {
      return false;
    }
  },
  setExecutable(path, isExecutable) {
    const { mode } = fs.statSync(path);
    fs.chmodSync(path, isExecutable ? mode | 0o111 : mode & ~0o111);
  },
};
