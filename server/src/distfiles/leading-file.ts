import { constants, gunzipSync } from "node:zlib";

const BLOCK = 512;
/** How much of the compressed file is unpacked, in turn. */
const PREFIX_BYTES = [8, 64, 512].map((kibibytes) => kibibytes * 1024);
const MAX_UNPACKED_BYTES = 16 * 2 ** 20;

/**
 * A file near the start of a .tar.gz, by its whole path. Undefined if it is not found so simply, and then `readArchive`
 * has to tell. For hundreds of small archives, setting up that one's streams costs more than all the hashing.
 */
export function leadingFileOf(bytes: Uint8Array, path: string): Uint8Array | undefined {
  for (const length of PREFIX_BYTES) {
    const content = fileIn(unpacked(bytes.subarray(0, length)), path);
    if (content || length >= bytes.length) return content;
  }
  return undefined;
}

function unpacked(start: Uint8Array): Buffer {
  try {
    return gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_UNPACKED_BYTES });
  } catch {
    return Buffer.alloc(0);
  }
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
