import { randomUUID } from "node:crypto";
import { download, formatBytes } from "../host/download";
import { messageOf, UserError } from "../base/errors";
import type { FileSystem } from "../host/host";
import { joinPath } from "../base/paths";
import { withoutCredentials } from "../base/urls";
import { startDigest } from "../repository/digests";
import { fieldsOf, readLines } from "../repository/line-files";
import type { Digest } from "../repository/manifest";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import type { Job } from "../changes/plan";
import type { DistfileFolders } from "./distdir";
import type { Distfile } from "./distfiles";

/** The largest real distfiles, such as CUDA and game data, have under 10 GiB. */
const MAX_DISTFILE_BYTES = 32 * 2 ** 30;

const ARCHIVE_NAME = /\.(tar|t?gz|t?bz2|t?xz|lz|zst|zip|7z|crate|gem|whl|jar|deb|rpm)$/i;

/** Downloads from the first URL that works. No file of DISTDIR is replaced. */
export async function fetchDistfile(
  workspace: Workspace,
  repository: Repository,
  distfile: Distfile,
  { searched, distdir, cacheFor }: DistfileFolders,
  job: Job,
): Promise<Digest> {
  const { name, urls, isFetchRestricted } = distfile;
  const isFree = distdir !== undefined && !workspace.host.files.stat(joinPath(distdir, name));
  const stores = [...(isFree ? [distdir] : []), cacheFor(urls)];
  const failures: string[] = [];
  for (const address of urls) {
    const resolved = resolveMirror(workspace, repository, address);
    if (resolved.length === 0) failures.push(`${address} names a mirror that is not in profiles/thirdpartymirrors.`);
    for (const url of resolved) {
      try {
        return await fetchFrom(workspace, repository, url, name, stores, job);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failures.push(error.message);
      }
    }
  }
  const noUrl = isFetchRestricted ? "RESTRICT=fetch forbids downloading it." : "SRC_URI gives no URL for it.";
  const reason = failures.length > 0 ? failures.join(" ") : noUrl;
  throw new UserError(`Cannot get ${name}. ${reason} If you have the file, put it in ${searched[0]}.`);
}

function resolveMirror(workspace: Workspace, repository: Repository, address: string): string[] {
  const [, mirror, path] = /^mirror:\/\/([^/]*)\/(.*)$/.exec(address) ?? [];
  if (mirror === undefined) return [address];
  const custom = readLines(workspace, joinPath(workspace.systemRoot, "etc/portage/mirrors"))
    .map(fieldsOf)
    .flatMap(([name, ...bases]) => (name === mirror ? bases : []));
  const listed = repository.lineage.flatMap(({ own }) => own.mirrors().get(mirror) ?? []);
  return [...new Set([...custom, ...listed])].map((base) => `${base.replace(/\/$/, "")}/${path}`);
}

async function fetchFrom(
  { host }: Workspace,
  { layout }: Repository,
  url: string,
  name: string,
  stores: readonly string[],
  job: Job,
): Promise<Digest> {
  const shownUrl = withoutCredentials(url);
  if (!/^https?:\/\//i.test(url)) throw new UserError(`${shownUrl} is not an http or https URL.`);
  const onProgress = (received: number, total: number | undefined) =>
    job.progress(
      `Downloading ${name}: ${formatBytes(received)}${total ? ` of ${formatBytes(total)}` : ""}`,
      total ? received / total : undefined,
    );
  const request = { url, signal: job.signal, maxBytes: MAX_DISTFILE_BYTES, onProgress, onRetry: job.progress };
  return download(host, request, async (body) => {
    const digester = await startDigest(layout.manifestHashes);
    async function* digested(): AsyncIterable<Uint8Array> {
      let size = 0;
      for await (const chunk of body) {
        // A login page or a missing file often comes with status 200.
        if (size === 0 && ARCHIVE_NAME.test(name) && isWebPage(chunk)) {
          throw new UserError(`${shownUrl} sent a web page instead of an archive.`);
        }
        size += chunk.length;
        digester.update(chunk);
        yield chunk;
      }
      if (size === 0) throw new UserError(`${shownUrl} sent an empty file.`);
    }
    await store(host.files, stores, name, digested());
    return digester.finish();
  });
}

function isWebPage(start: Uint8Array): boolean {
  return /^\s*<(!doctype html|html)[\s>]/i.test(new TextDecoder().decode(start.subarray(0, 256)));
}

/** In the first folder that can be written. The file gets its name only when it is whole. */
async function store(files: FileSystem, stores: readonly string[], name: string, content: AsyncIterable<Uint8Array>) {
  const partName = `.${randomUUID()}.ebuildkit-part`;
  const folder = stores.find((each) => tryToCreate(files, each, partName));
  if (folder === undefined) throw new UserError(`Cannot write in ${stores.join(" or ")}.`);
  const part = joinPath(folder, partName);
  try {
    await files.writeChunks(part, content);
    files.rename(part, joinPath(folder, name));
  } catch (error) {
    files.remove(part);
    throw error instanceof UserError ? error : new UserError(`Cannot write in ${folder}: ${messageOf(error)}.`);
  }
}

function tryToCreate(files: FileSystem, folder: string, name: string): boolean {
  try {
    files.makeDirectory(folder);
    files.write(joinPath(folder, name), new Uint8Array());
    return true;
  } catch {
    return false;
  }
}
