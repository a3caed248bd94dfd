import { createHash } from "node:crypto";
import { orUndefined } from "../base/errors";
import { memoize } from "../base/lazy";
import { joinPath } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { BUILD_ID } from "../host/build-id";
import { cacheKey, saveInCache } from "../host/cache-files";
import type { Host } from "../host/host";
import type { Workspace } from "../repository/workspace";

/*
 * Reading a package's eclasses and dependencies takes longer than checking it. So what was worked out from each is kept
 * on disk, in a file of its own. That starts with one digest of the build, the sources and the rest of the file, so a
 * file that is outdated, damaged or another's is simply not used.
 */

/** Of a hash in hexadecimal. Sources that get the same name replace each other, which keeps a folder at 4,096 files. */
const NAME_LENGTH = 3;
const DIGEST_LENGTH = 64;

/** Only the metadata of hundreds of crates is longer, and little depends on such a package. */
const MAX_SAVED_LENGTH = 32 * 1024;

const storeOf = memoize<Workspace, { buildId?: string | undefined; host?: Host }>(() => ({}));

/**
 * For work on a few packages, as a check of many keeps its findings instead. A workspace that logs its inputs needs a
 * `host` that does not, since these files decide nothing.
 */
export function keepResultsOnDisk(workspace: Workspace, buildId = BUILD_ID, host = workspace.host): void {
  Object.assign(storeOf(workspace), { buildId, host });
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");
const hashOf = memoize(({ text }: SourceFile) => sha256(text));

/** Plain data that is worked out from one file. */
export interface SavedKind<Result> {
  readonly folder: string;
  compute(): Result;
  /** The other files that went into it. Undefined for a result that must not be kept. */
  sourcesOf(result: Result): readonly (SourceFile | undefined)[] | undefined;
}

/** What an earlier run saved for these very texts, or else what `compute` gives. */
export function savedResult<Result>(workspace: Workspace, source: SourceFile, kind: SavedKind<Result>): Result {
  const { buildId, host } = storeOf(workspace);
  const { path } = source;
  if (buildId === undefined || !host || workspace.openDocument(path)) return kind.compute();

  function digestOf(result: Result, json: string): string | undefined {
    const hashes = kind.sourcesOf(result)?.map((other) => other && hashOf(other));
    return hashes && cacheKey(buildId, path, json, hashOf(source), hashes);
  }
  const file = joinPath(host.cacheDirectory, kind.folder, sha256(path).slice(0, NAME_LENGTH));
  const saved = orUndefined(() => {
    const text = Buffer.from(host.files.read(file) ?? []).toString();
    const json = text.slice(DIGEST_LENGTH);
    const result = JSON.parse(json) as Result;
    return digestOf(result, json) === text.slice(0, DIGEST_LENGTH) ? result : undefined;
  });
  if (saved) return saved;

  const fresh = kind.compute();
  const json = JSON.stringify(fresh);
  const digest = json.length <= MAX_SAVED_LENGTH && digestOf(fresh, json);
  if (digest) saveInCache(host, file, Buffer.from(digest + json));
  return fresh;
}
