import { createHash } from "node:crypto";
import { orUndefined } from "../base/errors";
import { memoize } from "../base/lazy";
import { joinPath } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { BUILD_ID } from "../host/build-id";
import { saveInCache } from "../host/cache-files";
import type { Workspace } from "../repository/workspace";
import type { Metadata } from "./metadata";

/*
 * A checkout has no md5-cache, and evaluating a package's dependencies then takes longer than checking it. So their
 * metadata is kept on disk, a file for an ebuild. It starts with one digest of the build, the ebuild, its eclasses and
 * the rest of the file, so a file that is outdated, damaged or another ebuild's is simply not used.
 */

/** Of a hash in hexadecimal. Ebuilds that get the same name replace each other, which keeps the folder at 4,096 files. */
const NAME_LENGTH = 3;
const DIGEST_LENGTH = 64;

/** Only a list of hundreds of crates is longer, and little depends on such a package. */
const MAX_SAVED_LENGTH = 32 * 1024;

const storeOf = memoize<Workspace, { buildId?: string | undefined }>(() => ({}));

/** For work on a few packages. A check of many keeps its findings instead. */
export function keepMetadataOnDisk(workspace: Workspace, buildId = BUILD_ID): void {
  storeOf(workspace).buildId = buildId;
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");
const hashOf = memoize(({ text }: SourceFile) => sha256(text));

/** What an earlier run saved for this very text and these eclasses, or else what `evaluate` gives. */
export function savedMetadataOr(workspace: Workspace, source: SourceFile, evaluate: () => Metadata): Metadata {
  const { buildId } = storeOf(workspace);
  const { host } = workspace;
  const { path } = source;
  const repository = buildId === undefined || workspace.openDocument(path) ? undefined : workspace.repositoryOf(path);
  if (!repository) return evaluate();

  const digestOf = ({ eclasses }: Metadata, json: string): string => {
    const sources = [source, ...eclasses.map((name) => repository.eclass(name)?.source)];
    return sha256(JSON.stringify([buildId, path, json, sources.map((each) => each && hashOf(each))]));
  };
  const file = joinPath(host.cacheDirectory, "metadata", sha256(path).slice(0, NAME_LENGTH));
  const bytes = host.files.read(file);
  const saved =
    bytes &&
    orUndefined(() => {
      const text = Buffer.from(bytes).toString();
      const json = text.slice(DIGEST_LENGTH);
      const metadata = JSON.parse(json) as Metadata;
      return digestOf(metadata, json) === text.slice(0, DIGEST_LENGTH) ? metadata : undefined;
    });
  if (saved) return saved;

  const fresh = evaluate();
  const json = JSON.stringify(fresh);
  // An eclass that is missing leaves values unknown, and the digest would not notice when it comes.
  if (fresh.unknown.length === 0 && fresh.failure === undefined && json.length <= MAX_SAVED_LENGTH) {
    saveInCache(host, file, Buffer.from(digestOf(fresh, json) + json));
  }
  return fresh;
}
