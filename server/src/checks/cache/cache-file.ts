import { createHash } from "node:crypto";
import { joinPath, parentOf } from "../../base/paths";
import { cacheKey, saveInCache } from "../../host/cache-files";
import type { Host } from "../../host/host";

/** One file serves one set of repositories, settings and options. Those that were written longest ago go first. */
const MAX_CACHE_FILES = 12;

const CHECKSUM_BYTES = 32;

/** A file of JSON that only the same build reads again, and only if it is whole. */
export interface CacheFile<Content> {
  read(): Content | undefined;
  write(content: Content): void;
}

export function cacheFileFor<Content>(host: Host, buildId: string, subject: unknown): CacheFile<Content> {
  const name = cacheKey(subject);
  const path = joinPath(host.cacheDirectory, "checks", name);
  const checksumOf = (body: Uint8Array): Buffer =>
    createHash("sha256").update(`${buildId} ${process.version} ${name}`).update(body).digest();
  return {
    read() {
      const saved = host.files.read(path);
      const body = saved?.subarray(CHECKSUM_BYTES);
      if (!saved || !body || !checksumOf(body).equals(saved.subarray(0, CHECKSUM_BYTES))) return undefined;
      return JSON.parse(new TextDecoder().decode(body)) as Content;
    },
    write(content) {
      const body = Buffer.from(JSON.stringify(content));
      saveInCache(host, path, Buffer.concat([checksumOf(body), body]));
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
