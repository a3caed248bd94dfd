import { createHash, randomUUID } from "node:crypto";
import { parentOf } from "../base/paths";
import type { Host } from "./host";

/** A file name that stands for `parts`. */
export function cacheKey(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** In one step, so that a reader never sees half a file. A cache that cannot be written only costs time. */
export function saveInCache({ files }: Host, path: string, content: Uint8Array): void {
  const partial = `${path}.${randomUUID()}.part`;
  try {
    files.makeDirectory(parentOf(path));
    files.write(partial, content);
    files.rename(partial, path);
  } catch {
    if (files.stat(partial)) files.remove(partial);
  }
}
