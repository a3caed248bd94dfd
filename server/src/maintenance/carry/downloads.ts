import { UserError } from "../../base/errors";
import { joinPath, parentOf } from "../../base/paths";
import { requireRepository } from "../../changes/package-folder";
import type { Job } from "../../changes/plan";
import { readWholeArchive } from "../../distfiles/archive";
import { digestOfFile, distfileFetcher } from "../../distfiles/distfile-entries";
import type { DistfileOptions, DownloadOutcome } from "../../distfiles/distfile-entries";
import type { Distfile } from "../../distfiles/distfiles";
import { openDistfileStore } from "../../distfiles/store";
import { formatBytes } from "../../host/download";
import { digestOf } from "../../repository/digests";
import { digestsAgree, manifestIn, type Digest, type ManifestEntry } from "../../repository/manifest";
import type { Workspace } from "../../repository/workspace";
import type { PublishedArchive } from "../../upstream/upstream";

/** The Manifest does not need a file that it has an entry for, so a larger one is not worth the wait. */
const MAX_BYTES_TO_COMPARE = 128 * 2 ** 20;

/** The distfiles that a bump reads. */
export interface Downloads {
  /** From DISTDIR, else from the index if it is `published` there, else as Portage would. Failing is a `UserError`. */
  bytesOf(distfile: Distfile, published?: PublishedArchive): Promise<Uint8Array>;
  /** Used instead of DISTDIR. */
  readonly distdir: string | undefined;
  /** Tells of a file that was fetched in another way, so that the Manifest need not read it again. */
  record(name: string, digest: Digest): void;
  /** For the files that the Manifest lacks, and those that were recorded. */
  readonly outcomes: ReadonlyMap<string, DownloadOutcome>;
  /** Those that came with other contents than the Manifest has recorded. */
  readonly replaced: ReadonlySet<string>;
}

export function openDownloads(
  workspace: Workspace,
  ebuildPath: string,
  { distdir }: DistfileOptions,
  job: Job,
): Downloads {
  const repository = requireRepository(workspace, ebuildPath);
  const { files } = workspace.host;
  const { manifestHashes } = repository.layout;
  const store = openDistfileStore(workspace, distdir);
  const fetch = distfileFetcher(workspace, repository, store, job);
  const outcomes = new Map<string, DownloadOutcome>();
  const replaced = new Set<string>();

  async function bytesOf(distfile: Distfile, published?: PublishedArchive): Promise<Uint8Array> {
    const { name } = distfile;
    const recorded = recordedEntry(workspace, ebuildPath, name);
    const record = (outcome: DownloadOutcome): void => {
      if (!recorded) outcomes.set(name, outcome);
      else if ("hashes" in outcome && !digestsAgree(outcome, recorded)) replaced.add(name);
    };
    const stored = store.find(distfile, recorded?.size ?? 0);
    if (stored) return readWholeArchive(files, stored.path);
    if (recorded && recorded.size > MAX_BYTES_TO_COMPARE) {
      throw new UserError(`${name} has ${formatBytes(recorded.size)}, and is not in ${store.writableFolder()}.`);
    }
    if (published) {
      const bytes = await published.download();
      record(await digestOf([bytes], manifestHashes));
      return bytes;
    }
    const failures = new Set<string>();
    const path = await fetch(distfile, failures);
    if (path === undefined) {
      record({ failures: [...failures] });
      throw new UserError([`Cannot get ${name}.`, ...failures].join(" "));
    }
    record(await digestOfFile(files, path, manifestHashes, job));
    try {
      return readWholeArchive(files, path);
    } finally {
      // Forges make their archives anew. Left in DISTDIR, such a file would stop the Manifest.
      if (replaced.has(name) && parentOf(path) === store.writableFolder()) files.remove(path);
    }
  }

  return { bytesOf, distdir, record: (name, digest) => void outcomes.set(name, digest), outcomes, replaced };
}

/** What the Manifest beside an ebuild has for a distfile. */
export function recordedEntry(workspace: Workspace, ebuildPath: string, name: string): ManifestEntry | undefined {
  const manifest = workspace.readSource(joinPath(parentOf(ebuildPath), "Manifest"));
  return manifest && manifestIn(manifest).entries.find((entry) => entry.kind === "DIST" && entry.name === name);
}
