import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import tar from "tar-stream";
import { MAX_PROJECT_FILE_BYTES } from "../base/limits";
import { download, formatBytes, type Download } from "../host/download";
import type { FileSystem, Host } from "../host/host";
import { messageOf, UserError } from "../base/errors";
import { sourceFromBytes } from "../base/source-file";
import { MAX_TREE_FILES, readOversized, type SourceTree } from "./source-tree";

export interface Archive extends SourceTree {
  /** Empty when the files do not share one. */
  readonly topDirectory: string;
  /** As `read`, with the file's own encoding and line ends. */
  bytesOf(path: string): Uint8Array | undefined;
}

export const MAX_ARCHIVE_BYTES = 512 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 2048 * 1024 * 1024;
/** bzip2 cannot be streamed here, and is slow. */
const MAX_BZIP2_UNPACKED_BYTES = 256 * 1024 * 1024;
/** Linux can unpack no longer one. */
const MAX_PATH_LENGTH = 4096;
/** Once this much text is held, only the files near the top are still kept. */
const TEXT_BUDGET_BYTES = 32 * 1024 * 1024;

/** The files that say how a project is built, what it needs and what its licence is. */
const PROJECT_FILES = [
  /\.(?:py|toml|cfg|ini|txt|in|cmake|wrap)$/i,
  /(?:PKG-INFO|METADATA|\.gitmodules|\.stestr\.conf|Cargo\.lock|go\.mod|meson\.(?:build|options))$/,
  /(?:LICEN[CS]E|COPYING|README)[^/]*$/i,
];

interface Collector {
  /** Counts a file, and says whether its content is wanted. */
  add(path: string, size: number): boolean;
  keep(path: string, content: Uint8Array, mode?: number): void;
}

/**
 * Reads a tar (plain, gzip, bzip2 or xz) or zip archive in memory. Links are ignored. It keeps the text of the project's
 * own description, and of the files that `alsoKeeps` chooses by their whole path in the archive.
 */
export async function readArchive(
  fileName: string,
  bytes: Uint8Array,
  signal?: AbortSignal,
  alsoKeeps?: (path: string) => boolean,
): Promise<Archive> {
  const paths: string[] = [];
  const contents = new Map<string, Uint8Array>();
  const oversized = new Set<string>();
  let [unpackedBytes, keptBytes] = [0, 0];
  const collector: Collector = {
    add(written, size) {
      if (written.length > MAX_PATH_LENGTH)
        throw new Error(`a path is longer than the limit of ${MAX_PATH_LENGTH} characters`);
      const path = cleanPath(written);
      if (path.split("/").includes("..") || written.startsWith("/")) {
        throw new Error(`${JSON.stringify(written)} lies outside the archive's folder`);
      }
      unpackedBytes += size;
      if (unpackedBytes > MAX_UNPACKED_BYTES) throw tooLarge(MAX_UNPACKED_BYTES);
      paths.push(path);
      if (size > MAX_PROJECT_FILE_BYTES) oversized.add(path);
      if (paths.length > MAX_TREE_FILES) throw new Error(`it holds more than ${MAX_TREE_FILES} files`);
      const isNearTop = path.split("/").length <= 2 || /\.(?:egg|dist)-info\/|\/conf\.py$/.test(path);
      const isAskedFor = alsoKeeps?.(path) ?? false;
      const isWanted =
        (isAskedFor || PROJECT_FILES.some((pattern) => pattern.test(path))) &&
        size <= MAX_PROJECT_FILE_BYTES &&
        keptBytes < TEXT_BUDGET_BYTES * (isNearTop || isAskedFor ? 2 : 1);
      if (isWanted) keptBytes += size;
      return isWanted;
    },
    keep: (path, content) => void contents.set(cleanPath(path), content),
  };
  try {
    await (startsWith(bytes, "PK") ? readZip(bytes, collector) : readTar(bytes, collector, signal));
    if (paths.length === 0) throw new Error("it holds no files");
  } catch (error) {
    signal?.throwIfAborted();
    throw new UserError(`Cannot read the archive ${fileName}: ${messageOf(error).replace(/[.?]$/, "")}.`);
  }
  const [first = ""] = paths;
  const candidate = first.slice(0, first.indexOf("/") + 1);
  const prefix = paths.every((path) => path.startsWith(candidate)) ? candidate : "";
  return {
    topDirectory: prefix.slice(0, -1),
    paths: paths.map((path) => path.slice(prefix.length)),
    bytesOf: (path) => contents.get(prefix + path),
    read(path) {
      if (oversized.has(prefix + path)) return readOversized(path);
      const content = contents.get(prefix + path);
      return content && sourceFromBytes(path, content).text;
    },
  };
}

/** An archive on disk, to be read in memory. */
export function readWholeArchive(files: FileSystem, path: string): Uint8Array {
  const size = files.stat(path)?.size ?? 0;
  if (size > MAX_ARCHIVE_BYTES)
    throw new UserError(
      `${path} is too large to read: ${formatBytes(size)}, and the limit is ${formatBytes(MAX_ARCHIVE_BYTES)}.`,
    );
  const bytes = files.read(path);
  if (!bytes) throw new UserError(`Cannot read ${path}.`);
  return bytes;
}

/** Gives each file's path and content. `readArchive` must have accepted the archive, which checks its paths and size. */
export async function forEachFileIn(
  bytes: Uint8Array,
  take: (path: string, content: Uint8Array, mode?: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const collector: Collector = { add: () => true, keep: (path, content, mode) => take(cleanPath(path), content, mode) };
  await (startsWith(bytes, "PK") ? readZip(bytes, collector) : readTar(bytes, collector, signal));
}

function cleanPath(path: string): string {
  return path.replace(/^(?:\.\/)+/, "");
}

/** macOS adds these beside the project's folder. */
function isResourceFork(path: string): boolean {
  return /(?:^|\/)(?:\._|__MACOSX\/)/.test(path);
}

function startsWith(bytes: Uint8Array, magic: string): boolean {
  return Buffer.from(bytes.subarray(0, magic.length)).toString("latin1") === magic;
}

function tooLarge(limit: number): Error {
  return new Error(`it unpacks to more than the limit of ${formatBytes(limit)}`);
}

async function readZip(bytes: Uint8Array, collector: Collector): Promise<void> {
  const { unzipSync } = await import("fflate");
  const wanted = unzipSync(bytes, {
    filter: ({ name, originalSize }) =>
      !name.endsWith("/") && !isResourceFork(name) && collector.add(name, originalSize),
  });
  for (const [path, content] of Object.entries(wanted)) collector.keep(path, content);
}

async function readTar(bytes: Uint8Array, collector: Collector, signal: AbortSignal | undefined): Promise<void> {
  const isXz = startsWith(bytes, "\xfd7zXZ");
  const source = Readable.from(isXz ? unxz(bytes) : startsWith(bytes, "BZh") ? await bunzip(bytes) : [bytes]);
  const entries = tar.extract();
  let streamedBytes = 0;
  const stages = startsWith(bytes, "\x1f\x8b") ? [createGunzip({ chunkSize: 1 << 18 })] : [];
  // Padding and headers are no file's content, and need a limit too.
  stages[0]?.on("data", (chunk: Buffer) => {
    streamedBytes += chunk.length;
    if (streamedBytes > MAX_UNPACKED_BYTES) entries.destroy(tooLarge(MAX_UNPACKED_BYTES));
  });
  const readEntries = async (): Promise<void> => {
    for await (const entry of entries) {
      const { name, type, mode, size = 0 } = entry.header;
      if (type === "file" && !isResourceFork(name) && collector.add(name, size)) {
        collector.keep(name, await buffer(entry as AsyncIterable<Uint8Array>), mode);
      } else {
        entry.resume();
      }
    }
  };
  const [read, piped] = await Promise.allSettled([readEntries(), pipeline([source, ...stages, entries], { signal })]);
  for (const outcome of [read, piped]) if (outcome.status === "rejected") throw outcome.reason;
}

async function* unxz(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  let unpackedBytes = 0;
  for await (const chunk of new XzReadableStream(new Blob([bytes]).stream()) as AsyncIterable<Uint8Array>) {
    if ((unpackedBytes += chunk.length) > MAX_UNPACKED_BYTES) throw tooLarge(MAX_UNPACKED_BYTES);
    yield chunk;
  }
}

async function bunzip(bytes: Uint8Array): Promise<Uint8Array[]> {
  const { default: decoder } = await import("seek-bzip");
  const chunks: Uint8Array[] = [];
  let chunk = Buffer.alloc(1 << 20);
  let used = 0;
  const writeByte = (byte: number): void => {
    chunk[used++] = byte;
    if (used < chunk.length) return;
    if (chunks.push(chunk) * chunk.length > MAX_BZIP2_UNPACKED_BYTES) throw tooLarge(MAX_BZIP2_UNPACKED_BYTES);
    [chunk, used] = [Buffer.alloc(chunk.length), 0];
  };
  decoder.decode(bytes, { writeByte }, true);
  return [...chunks, chunk.subarray(0, used)];
}

export function downloadBytes(host: Host, request: Download): Promise<Uint8Array> {
  return download(host, { ...request, maxBytes: MAX_ARCHIVE_BYTES }, buffer);
}
