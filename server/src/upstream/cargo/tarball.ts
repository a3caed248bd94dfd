import { UserError } from "../../base/errors";
import { forEachFileIn, readArchive, readWholeArchive } from "../../distfiles/archive";
import type { TarballEntry } from "../../distfiles/tarball";
import type { CrateAccess, FetchedCrate } from "./crates/fetch";

/** Where cargo.eclass has Cargo look for crates, from WORKDIR. */
const VENDOR_FOLDER = "cargo_home/gentoo";

/** The files of a crate tarball: each crate of crates.io, unpacked, with the checksum that Cargo compares with the lock. */
export async function* crateTarballEntries(
  { workspace, job }: CrateAccess,
  crates: readonly FetchedCrate[],
): AsyncIterable<TarballEntry> {
  const sorted = crates.toSorted((left, right) => (left.file.name < right.file.name ? -1 : 1));
  for (const [index, { crate, file }] of sorted.entries()) {
    if (crate.kind !== "registry") continue;
    job.progress(`Packing ${file.name}`, index / sorted.length);
    const folder = `${crate.name}-${crate.version}`;
    const bytes = readWholeArchive(workspace.host.files, file.path);
    if ((await readArchive(file.name, bytes, job.signal)).topDirectory !== folder) {
      throw new UserError(`${file.name} has files outside the crate's folder.`);
    }
    const entries: TarballEntry[] = [];
    const take = (path: string, source: Uint8Array, mode = 0): void =>
      void entries.push({ name: `${VENDOR_FOLDER}/${path}`, source, isExecutable: (mode & 0o100) !== 0 });
    await forEachFileIn(bytes, take, job.signal);
    take(`${folder}/.cargo-checksum.json`, Buffer.from(JSON.stringify({ package: crate.checksum, files: {} })));
    yield* entries;
  }
}
