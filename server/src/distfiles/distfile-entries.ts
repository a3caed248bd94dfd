import { messageOf, reasonOf, UserError } from "../base/errors";
import type { FileSystem } from "../host/host";
import { mapInParallel } from "../base/parallel";
import { baseName } from "../base/paths";
import { startDigest } from "../repository/digests";
import type { Digest, ManifestEntry } from "../repository/manifest";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Job } from "../changes/plan";
import { distEntry } from "./build-manifest";
import type { Distfile } from "./distfiles";
import { distfileSources } from "./mirrors";
import { openDistfileStore, type DistfileStore } from "./store";

/** A Rust or Go package may have a thousand small distfiles. */
const PARALLEL_DOWNLOADS = 6;

export interface DistfileOptions {
  /** Used instead of DISTDIR. */
  readonly distdir?: string | undefined;
  /** Trusts no entry and no file that is there: every distfile that can be is downloaded again. */
  readonly recomputes?: boolean | undefined;
  /** By name, what came of the downloads that the caller has just made, so that none is made twice. */
  readonly outcomes?: ReadonlyMap<string, DownloadOutcome>;
}

export type DownloadOutcome = Digest | { readonly failures: readonly string[] };

export interface DistfileEntry extends ManifestEntry {
  /** The file that was taken on its name alone, although SRC_URI has a URL for it. */
  readonly localPath?: string | undefined;
  /** Why it was, if a download had been tried. */
  readonly failure?: string;
}

/** Each from the file in DISTDIR, else its `recorded` entry, else a download. */
export async function distfileEntries(
  workspace: Workspace,
  repository: Repository,
  distfiles: readonly Distfile[],
  recorded: ReadonlyMap<string, Digest>,
  { distdir, recomputes = false, outcomes }: DistfileOptions,
  job: Job,
): Promise<DistfileEntry[]> {
  const { files } = workspace.host;
  const { manifestHashes, requiredHashes } = repository.layout;
  const store = openDistfileStore(workspace, distdir);
  const fetch = distfileFetcher(workspace, repository, store, job);

  async function entryOf(distfile: Distfile, step: Job): Promise<DistfileEntry> {
    const { name, urls, restrictions } = distfile;
    const read = async (path: string) => distEntry(name, await digestOfFile(files, path, manifestHashes, step));
    const outcome = outcomes?.get(name);
    if (outcome && "hashes" in outcome) return distEntry(name, outcome);
    const trusted = recomputes ? undefined : recorded.get(name);
    const stored = store.find(distfile, trusted?.size ?? 0);
    if (stored && !stored.isCached && (!recomputes || urls.length === 0)) {
      return { ...(await read(stored.path)), localPath: urls.length > 0 ? stored.path : undefined };
    }
    if (trusted && requiredHashes.every((hash) => hash in trusted.hashes)) return distEntry(name, trusted);
    if (stored && !recomputes) return read(stored.path);

    const failures = new Set(outcome?.failures);
    const fetched = outcome ? undefined : await fetch(distfile, failures, recomputes, step);
    if (fetched !== undefined) return read(fetched);
    if (urls.length === 0) {
      failures.add(
        restrictions.has("fetch") ? "RESTRICT=fetch forbids downloading it." : "SRC_URI gives no URL for it.",
      );
    }
    const failure = [...failures].join(" ");
    if (stored) return { ...(await read(stored.path)), localPath: stored.path, failure };
    throw new UserError(`Cannot get ${name}. ${failure} If you have the file, put it in ${store.writableFolder()}.`);
  }

  return forEachDownload(distfiles, job, entryOf);
}

/** Several at a time. Each has a job of its own, which ends when another fails and counts the whole. */
export function forEachDownload<Item, Result>(
  items: readonly Item[],
  job: Job,
  work: (item: Item, step: Job) => Promise<Result>,
): Promise<Result[]> {
  let done = 0;
  const progress: Job["progress"] = (message, fraction) =>
    job.progress(message, items.length === 1 ? fraction : done / items.length);
  return mapInParallel(items, { limit: PARALLEL_DOWNLOADS, signal: job.signal }, (item, signal) =>
    work(item, { signal, progress }).finally(() => done++),
  );
}

/** Gives the path of a distfile from the first source that has it, and adds to `failures` why the others did not. */
export function distfileFetcher(
  workspace: Workspace,
  repository: Repository,
  store: DistfileStore,
  job: Job,
): (distfile: Distfile, failures: Set<string>, prefersUpstream?: boolean, step?: Job) => Promise<string | undefined> {
  const sourcesOf = distfileSources(workspace, repository, job);
  return async (distfile, failures, prefersUpstream = false, step = job) => {
    for (const source of sourcesOf(distfile, prefersUpstream)) {
      try {
        const place = await source();
        if ("url" in place) return await store.fetch(distfile, place.url, step);
        if (workspace.host.files.stat(place.path)?.kind === "file") return place.path;
      } catch (error) {
        failures.add(reasonOf(error));
      }
    }
    return undefined;
  };
}

export async function digestOfFile(
  files: FileSystem,
  path: string,
  hashNames: readonly string[],
  job: Job,
): Promise<Digest> {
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
