import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import tar from "tar-stream";
import { messageOf, UserError } from "../base/errors";
import { baseName, joinPath, parentOf } from "../base/paths";
import type { Job } from "../changes/plan";
import type { FileSystem, Host } from "../host/host";

/** Each command leaves its result beside the tar file, with the ending added. */
const COMPRESSORS: Readonly<Record<string, readonly [string, ...string[]]>> = {
  xz: ["xz", "-T0", "-9"],
  gz: ["gzip", "-n", "-9"],
  bz2: ["bzip2", "-9"],
  zst: ["zstd", "-q", "-T0", "-19"],
};

export interface TarballEntry {
  /** In the tarball. */
  readonly name: string;
  /** A file on disk, or the content itself. */
  readonly source: string | Uint8Array;
  readonly isExecutable?: boolean;
}

/** Refuses a name whose compression cannot be made. */
export function compressorFor(name: string): readonly [string, ...string[]] {
  const found = Object.entries(COMPRESSORS).find(([ending]) => name.endsWith(`.tar.${ending}`));
  if (found) return found[1];
  const endings = Object.keys(COMPRESSORS).map((ending) => `.tar.${ending}`);
  throw new UserError(`Cannot make ${name}: the name must end in one of ${endings.join(", ")}.`);
}

/** The files below `folder`, named from `prefix` on. Links are left out. */
export function entriesBelow(files: FileSystem, folder: string, prefix: string): TarballEntry[] {
  return files.list(folder).flatMap(({ name, kind, isSymbolicLink }) => {
    if (isSymbolicLink || kind === "other") return [];
    const [source, inside] = [joinPath(folder, name), `${prefix}/${name}`];
    return kind === "file" ? { name: inside, source } : entriesBelow(files, source, inside);
  });
}

/** Holds no owner or time, so equal entries give an equal file. It gets its path only when it is whole. */
export async function writeTarball(
  host: Host,
  path: string,
  entries: Iterable<TarballEntry> | AsyncIterable<TarballEntry>,
  job: Job,
): Promise<void> {
  const { files, processes } = host;
  const name = baseName(path);
  const [program, ...args] = compressorFor(name);
  const scratch = joinPath(parentOf(path), `.${randomUUID()}.ebuildkit-part`);
  const plain = joinPath(scratch, "files.tar");
  try {
    files.makeDirectory(scratch);
    job.progress(`Packing ${name}`);
    await writeTar(files, plain, entries, job.signal);
    job.progress(`Compressing ${name}`);
    const { status, stderr } = await processes.run({ program, args: [...args, plain], signal: job.signal });
    if (status !== 0) throw new UserError(`${program} could not compress ${name}. ${stderr}`.trim());
    files.rename(plain + name.slice(name.lastIndexOf(".")), path);
  } catch (error) {
    job.signal?.throwIfAborted();
    throw error instanceof UserError ? error : new UserError(`Cannot write ${path}: ${messageOf(error)}.`);
  } finally {
    if (files.stat(scratch)) files.remove(scratch);
  }
}

async function writeTar(
  files: FileSystem,
  path: string,
  entries: Iterable<TarballEntry> | AsyncIterable<TarballEntry>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const pack = tar.pack();
  async function fill(): Promise<void> {
    for await (const { name, source, isExecutable } of entries) {
      const isOnDisk = typeof source === "string";
      const size = isOnDisk ? files.stat(source)?.size : source.length;
      const body = Readable.from(isOnDisk ? files.readChunks(source) : [source]);
      await pipeline(body, pack.entry({ name, size, mode: isExecutable ? 0o755 : 0o644, mtime: new Date(0) }), {
        signal,
      });
    }
    pack.finalize();
  }
  fill().catch((error: Error) => pack.destroy(error));
  await files.writeChunks(path, pack as AsyncIterable<Uint8Array>);
}
