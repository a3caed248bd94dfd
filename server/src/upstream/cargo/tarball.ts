import { randomUUID } from "node:crypto";
import { createGzip } from "node:zlib";
import tar from "tar-stream";
import { messageOf, UserError } from "../../base/errors";
import { joinPath, parentOf } from "../../base/paths";
import { forEachFileOfTar, readWholeArchive } from "../../distfiles/archive";
import type { CrateAccess, FetchedCrate } from "./crates/fetch";

/** Where cargo.eclass has Cargo look for crates, from WORKDIR. */
const VENDOR_FOLDER = "cargo_home/gentoo";
/** One time for every file, so that the same crates make the same tarball. */
const MODIFIED = new Date("2006-07-24T01:21:28Z");

/** Packs the crates of crates.io, unpacked, into a .tar.xz or .tar.gz. The file gets its path only when it is whole. */
export async function writeCrateTarball(
  access: CrateAccess,
  crates: readonly FetchedCrate[],
  path: string,
): Promise<void> {
  const { job } = access;
  const { files, processes } = access.workspace.host;
  const isXz = path.endsWith(".tar.xz");
  if (!isXz && !path.endsWith(".tar.gz")) throw new UserError("A crate tarball can be made as .tar.xz or .tar.gz.");
  const part = joinPath(parentOf(path), `.${randomUUID()}.ebuildkit-part`);
  const packed = isXz ? `${part}.xz` : part;
  const pack = tar.pack();
  try {
    files.makeDirectory(parentOf(path));
    const written = files.writeChunks(part, (isXz ? pack : pack.pipe(createGzip())) as AsyncIterable<Uint8Array>);
    const filled = addCrates(access, crates, pack).finally(() => pack.finalize());
    await Promise.all([written, filled]).finally(() => written.catch(() => undefined));
    if (isXz) {
      job.progress("Compressing the tarball");
      const { status, stderr } = await processes.run({ program: "xz", args: ["-T0", "--", part], signal: job.signal });
      if (status !== 0) throw new UserError(`xz failed: ${stderr.trim()}`);
    }
    files.rename(packed, path);
  } catch (error) {
    for (const each of [part, packed]) files.remove(each);
    job.signal?.throwIfAborted();
    throw error instanceof UserError ? error : new UserError(`Cannot write ${path}: ${messageOf(error)}.`);
  }
}

async function addCrates(
  { workspace, job }: CrateAccess,
  crates: readonly FetchedCrate[],
  pack: tar.Pack,
): Promise<void> {
  const add = (path: string, content: Uint8Array, isExecutable = false) =>
    new Promise<void>((resolve, reject) => {
      const header = { name: `${VENDOR_FOLDER}/${path}`, mtime: MODIFIED, mode: isExecutable ? 0o755 : 0o644 };
      pack.entry(header, Buffer.from(content), (error) => (error ? reject(error) : resolve()));
    });
  const sorted = crates.toSorted((left, right) => (left.file.name < right.file.name ? -1 : 1));
  for (const [index, { crate, file }] of sorted.entries()) {
    if (crate.kind !== "registry") continue;
    job.progress(`Packing ${file.name}`, index / sorted.length);
    const folder = `${crate.name}-${crate.version}/`;
    const bytes = readWholeArchive(workspace.host.files, file.path);
    await forEachFileOfTar(file.name, bytes, job.signal, (path, content, isExecutable) => {
      if (!path.startsWith(folder) || path.split("/").includes(".."))
        throw new Error(`${JSON.stringify(path)} lies outside the crate's folder`);
      return add(path, content, isExecutable);
    });
    await add(`${folder}.cargo-checksum.json`, Buffer.from(JSON.stringify({ package: crate.checksum, files: {} })));
  }
}
