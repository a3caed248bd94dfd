import { constants, gunzipSync } from "node:zlib";
import { orUndefined } from "../base/errors";

const BLOCK = 512;
/** How much of the compressed file is unpacked, in turn. */
const PREFIX_BYTES = [8, 64, 512].map((kibibytes) => kibibytes * 1024);
const AS_FAR_AS_IT_GOES = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: 16 * 2 ** 20 };

/**
 * A file near the start of a .tar.gz, by its whole path. Undefined if it is not found so simply, and then `readArchive`
 * has to tell. For hundreds of small archives, setting up that one's streams costs more than all the hashing.
 */
export function leadingFileOf(bytes: Uint8Array, path: string): Uint8Array | undefined {
  for (const length of PREFIX_BYTES) {
    const tar = orUndefined(() => gunzipSync(bytes.subarray(0, length), AS_FAR_AS_IT_GOES));
    const content = tar && fileIn(tar, path);
    if (content || length >= bytes.length) return content;
  }
  return undefined;
}

function fileIn(tar: Buffer, path: string): Uint8Array | undefined {
  for (let header = 0; header + BLOCK <= tar.length;) {
    const field = (offset: number, length: number) =>
      tar.toString("latin1", header + offset, header + offset + length).replace(/\0.*/s, "");
    const [name, size, start] = [field(0, 100), Number.parseInt(field(124, 12), 8), header + BLOCK];
    if (!(size >= 0) || start + size > tar.length) return undefined;
    if (name === path && field(156, 1) === "0") return tar.subarray(start, start + size);
    header = start + Math.ceil(size / BLOCK) * BLOCK;
  }
  return undefined;
}
