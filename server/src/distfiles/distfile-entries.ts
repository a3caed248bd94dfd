import { messageOf, UserError } from "../base/errors";
import type { FileSystem } from "../host/host";
import { baseName, joinPath } from "../base/paths";
import { startDigest } from "../repository/digests";
import type { Digest, ManifestEntry } from "../repository/manifest";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Job } from "../changes/plan";
import { distfileFolders } from "./distdir";
import type { Distfile } from "./distfiles";
import { fetchDistfile } from "./fetch-distfile";

/** A Rust or Go package may have a thousand small distfiles. */
const PARALLEL_DOWNLOADS = 4;

export interface DistfileOptions {
  /** Used instead of DISTDIR. */
  readonly distdir?: string | undefined;
  /** Trusts no entry that is there: every distfile is read from DISTDIR or downloaded. */
  readonly recomputes?: boolean | undefined;
}

/** Each from the file in DISTDIR, else its `recorded` entry, else a download. */
export async function distfileEntries(
  workspace: Workspace,
  repository: Repository,
  distfiles: readonly Distfile[],
  recorded: ReadonlyMap<string, Digest>,
  options: DistfileOptions,
  job: Job,
): Promise<ManifestEntry[]> {
  const { files } = workspace.host;
  const { manifestHashes, requiredHashes } = repository.layout;
  const folders = distfileFolders(workspace, options.distdir);

  async function digestFor(distfile: Distfile, step: Job): Promise<Digest> {
    const trusted = options.recomputes ? undefined : recorded.get(distfile.name);
    // A shorter file is what a download left when it was cut.
    const isWhole = (path: string) => {
      const info = files.stat(path);
      return info?.kind === "file" && info.size >= Math.max(1, trusted?.size ?? 0);
    };
    const local = folders.searched.map((folder) => joinPath(folder, distfile.name)).find(isWhole);
    if (local !== undefined) return digestOfFile(files, local, manifestHashes, step);
    if (trusted && requiredHashes.every((hash) => hash in trusted.hashes)) return trusted;
    const cached = joinPath(folders.cacheFor(distfile.urls), distfile.name);
    if (!options.recomputes && isWhole(cached)) return digestOfFile(files, cached, manifestHashes, step);
    return fetchDistfile(workspace, repository, distfile, folders, step);
  }

  const entries: ManifestEntry[] = [];
  const failed = new AbortController();
  const signal = job.signal ? AbortSignal.any([job.signal, failed.signal]) : failed.signal;
  const progress: Job["progress"] = (message, fraction) =>
    job.progress(message, distfiles.length === 1 ? fraction : entries.length / distfiles.length);
  const queue = distfiles.values();
  async function work(): Promise<void> {
    for (const distfile of queue) {
      signal.throwIfAborted();
      const { size, hashes } = await digestFor(distfile, { signal, progress });
      entries.push({ kind: "DIST", name: distfile.name, size, hashes });
    }
  }
  // All are waited for, so that each has removed its unfinished download.
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, () => work().catch((error) => failed.abort(error))));
  signal.throwIfAborted();
  return entries;
}

async function digestOfFile(files: FileSystem, path: string, hashNames: readonly string[], job: Job): Promise<Digest> {
  const digester = await startDigest(hashNames);
  job.progress(`Reading ${baseName(path)}`);
  try {
    for await (const chunk of files.readChunks(path)) {
      job.signal?.throwIfAborted();
      digester.update(chunk);
    }
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${messageOf(error)}.`);
  }
  return digester.finish();
}
