import { createHash } from "node:crypto";
import { joinPath, parentOf } from "../../base/paths";
import { cacheKey, saveInCache } from "../../host/cache-files";
import type { Host } from "../../host/host";

/** One file serves one set of repositories, settings and options. Those that were written longest ago go first. */
const MAX_CACHE_FILES = 12;

const CHECKSUM_BYTES = 32;

const NEWLINE = Buffer.from("\n");

/** A line of JSON, which is parsed only if it is needed and can be written again as it is. */
export type Line = Buffer;

export const lineOf = (value: unknown): Line => Buffer.from(JSON.stringify(value));

export const parseLine = (line: Line): unknown => JSON.parse(line.toString());

/** Only the same build reads it again, and only if it is whole. */
export interface CacheFile {
  read(): Line[];
  write(lines: readonly Line[]): void;
}

export function cacheFileFor(host: Host, buildId: string, subject: unknown): CacheFile {
  const name = cacheKey(subject);
  const path = joinPath(host.cacheDirectory, "checks", name);
  const checksumOf = (saved: Buffer): Buffer =>
    createHash("sha256")
      .update(`${buildId} ${process.version} ${name}`)
      .update(saved.subarray(CHECKSUM_BYTES))
      .digest();
  return {
    read() {
      const bytes = host.files.read(path);
      const saved = bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      if (!saved || !checksumOf(saved).equals(saved.subarray(0, CHECKSUM_BYTES))) return [];
      const lines: Line[] = [];
      for (let start = CHECKSUM_BYTES, end; (end = saved.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        lines.push(saved.subarray(start, end));
      }
      return lines;
    },
    write(lines) {
      const saved = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), ...lines.flatMap((line) => [line, NEWLINE])]);
      checksumOf(saved).copy(saved);
      saveInCache(host, path, saved);
      removeOldest(host, parentOf(path));
    },
  };
}

function removeOldest({ files }: Host, folder: string): void {
  const newestFirst = files
    .list(folder)
    .map(({ name }) => ({ path: `${folder}/${name}`, time: files.stat(`${folder}/${name}`)?.modifiedMs ?? 0 }))
    .sort((left, right) => right.time - left.time);
  try {
    for (const { path } of newestFirst.slice(MAX_CACHE_FILES)) files.remove(path);
  } catch {
    // The folder is not this user's to clear.
  }
}
