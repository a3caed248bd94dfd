import { setImmediate as nextTurn } from "node:timers/promises";
import { unlessRefusedSync, UserError } from "../../../base/errors";
import { getOrCompute } from "../../../base/lazy";
import type { Job } from "../../../changes/plan";
import { readArchive, readWholeArchive, type Archive } from "../../../distfiles/archive";
import { distfileFetcher, forEachDownload } from "../../../distfiles/distfile-entries";
import type { Distfile } from "../../../distfiles/distfiles";
import { leadingFileOf } from "../../../distfiles/leading-file";
import { openDistfileStore } from "../../../distfiles/store";
import { digestOf } from "../../../repository/digests";
import type { Digest } from "../../../repository/manifest";
import type { DraftContext } from "../../drafting/package-files";
import { pathIn, readPackage, type CargoPackage } from "./cargo-toml";
import { findPackage, gitArchiveOf } from "./git-archives";
import { labelOf, type CrateId, type GitCrate, type LockedCrate, type RegistryCrate } from "./lockfile";

export interface CrateAccess extends DraftContext {
  /** Used instead of DISTDIR. */
  readonly distdir?: string | undefined;
  /** Where a mirror of crates.io has a crate. */
  readonly mirrorUrlOf?: ((crate: RegistryCrate) => Promise<string>) | undefined;
}

/** A file in the store of distfiles. */
export interface FetchedFile {
  /** As cargo.eclass names it. */
  readonly name: string;
  readonly url: string;
  readonly path: string;
  readonly digest: Digest;
}

export interface ReadFile {
  readonly file: FetchedFile;
  readonly bytes: Uint8Array;
}

export interface FetchedCrate {
  readonly crate: RegistryCrate | GitCrate;
  /** Crates from one commit share it. */
  readonly file: FetchedFile;
  readonly package: CargoPackage;
  /** The value in GIT_CRATES, for a crate from git. */
  readonly gitEntry?: string;
}

export function crateUrlOf({ name, version }: CrateId): string {
  return `https://static.crates.io/crates/${name}/${name}-${version}.crate`;
}

export function canBeFetched(crate: LockedCrate): crate is RegistryCrate | GitCrate {
  return crate.kind === "registry" || (crate.kind === "git" && gitArchiveOf(crate) !== undefined);
}

/** In the order given. Each file is taken from the store or downloaded into it, and a crate must match its checksum. */
export function fetchCrates(
  access: CrateAccess,
  crates: readonly (RegistryCrate | GitCrate)[],
): Promise<FetchedCrate[]> {
  const fetch = fileFetcher(access);
  const gitArchives = new Map<string, Promise<{ file: FetchedFile; archive: Archive }>>();

  async function fromRegistry(crate: RegistryCrate, step: Job): Promise<FetchedCrate> {
    // Crates from the store are read without any wait, in which a cancellation could arrive.
    await nextTurn();
    const { file, bytes } = await fetch(crateSource(access, crate), step);
    const leading = leadingFileOf(bytes, `${crate.name}-${crate.version}/Cargo.toml`);
    const text = leading
      ? new TextDecoder().decode(leading)
      : (await readArchive(file.name, bytes, step.signal)).read("Cargo.toml");
    return { crate, file, package: publishedPackage(crate, text) };
  }

  async function fromGit(crate: GitCrate, step: Job): Promise<FetchedCrate> {
    const source = gitArchiveOf(crate);
    if (!source) throw new UserError(`It is not known where ${crate.repository} has archives.`);
    const { file, archive } = await getOrCompute(gitArchives, source.name, async () => {
      const { file, bytes } = await fetch(source, step);
      const archive = await readArchive(file.name, bytes, step.signal, (path) => path.endsWith("/Cargo.toml"));
      return { file, archive };
    });
    const found = findPackage(archive, crate);
    return { crate, file, package: found, gitEntry: source.entryFor(pathIn(archive.topDirectory, found.folder)) };
  }

  return forEachDownload(crates, access.job, (crate, step) =>
    crate.kind === "git" ? fromGit(crate, step) : fromRegistry(crate, step),
  );
}

export interface FileSource {
  readonly name: string;
  readonly url: string;
  readonly sha256?: string;
  /** Asked in place of `url`. */
  readonly mirrorUrl?: (() => Promise<string>) | undefined;
}

export function crateSource({ mirrorUrlOf }: CrateAccess, crate: RegistryCrate): FileSource {
  return {
    name: `${crate.name}-${crate.version}.crate`,
    url: crateUrlOf(crate),
    sha256: crate.checksum,
    mirrorUrl: mirrorUrlOf && (() => mirrorUrlOf(crate)),
  };
}

/** Gives a file from the store, which downloads it if it is missing or does not match its checksum. */
export function fileFetcher(access: CrateAccess): (source: FileSource, step?: Job) => Promise<ReadFile> {
  const { workspace, repository, job, distdir } = access;
  const { manifestHashes } = repository.layout;
  const store = openDistfileStore(workspace, distdir);
  const download = distfileFetcher(workspace, repository, store, job);
  return async ({ name, url, sha256, mirrorUrl }, step = job) => {
    async function verified(path: string | undefined) {
      if (path === undefined) return undefined;
      const bytes = readWholeArchive(workspace.host.files, path);
      if (sha256 !== undefined && (await digestOf([bytes], ["SHA256"])).hashes.SHA256 !== sha256) return undefined;
      return { file: { name, url, path, digest: await digestOf([bytes], manifestHashes) }, bytes };
    }
    const distfile: Distfile = { name, urls: [url], restrictions: new Set(), sha256 };
    // A checksum vouches for a file, wherever it came from.
    const stored = await verified(store.find(sha256 === undefined ? distfile : { ...distfile, urls: [] }, 0)?.path);
    if (stored) return stored;
    const failures = new Set<string>();
    const path = await (mirrorUrl
      ? store.fetch(distfile, await mirrorUrl(), step)
      : download(distfile, failures, false, step));
    const fetched = await verified(path);
    if (fetched) return fetched;
    const reasons = path === undefined ? [...failures] : [`${path} does not match its checksum.`];
    throw new UserError([`Cannot get ${name}.`, ...reasons].join(" "));
  };
}

function publishedPackage(crate: RegistryCrate, text: string | undefined): CargoPackage {
  const found = unlessRefusedSync(() => readPackage({ paths: [], read: () => text }, ""));
  if (found) return found;
  throw new UserError(`The crate ${labelOf(crate)} has no Cargo.toml that can be read.`);
}
