import { randomUUID } from "node:crypto";
import { messageOf, UserError } from "../base/errors";
import { lazy } from "../base/lazy";
import { baseName, joinPath, parentOf } from "../base/paths";
import { encodeText, readSource } from "../base/source-file";
import { withoutCredentials } from "../base/urls";
import type { Job } from "../changes/plan";
import { download, formatBytes } from "../host/download";
import { cacheKey, saveInCache } from "../host/cache-files";
import { cacheOfAnswers } from "../host/download-cache";
import type { FileSystem, Host } from "../host/host";
import { digestOf } from "../repository/digests";
import { portageVariables, quotedWordsOf } from "../repository/portage-variables";
import { settingPath, systemPath } from "../repository/system";
import type { Workspace } from "../repository/workspace";
import type { Distfile } from "./distfiles";

const DEFAULT_DISTDIR = "/var/cache/distfiles";
/** The largest real distfiles, such as CUDA and game data, have under 10 GiB. */
const MAX_DISTFILE_BYTES = 32 * 2 ** 30;
const SNIFFED_BYTES = 256;
const ARCHIVE_NAME = /\.(tar|t?gz|t?bz2|t?xz|lz|zst|zip|7z|crate|gem|whl|jar|deb|rpm)$/i;

export interface StoredFile {
  readonly path: string;
  /** It is in the cache, and came from the URLs that the distfile has now. Of any other only the name is known. */
  readonly isCached: boolean;
}

/** Distfiles by name, as Portage keeps them. */
export interface DistfileStore {
  /** DISTDIR, or a folder of the cache where that is missing or cannot be written. */
  writableFolder(): string;
  /** The other folders that are looked in. */
  otherFolders(): string[];
  /** A file shorter than `leastBytes` is what a cut download left. */
  find(distfile: Distfile, leastBytes: number): StoredFile | undefined;
  /** Downloads it and gives the path. A user's file that has the name and differs is renamed, as Portage does. */
  fetch(distfile: Distfile, url: string, job: Job): Promise<string>;
}

/** `chosen` is a folder that the user named for this run. */
export function openDistfileStore(workspace: Workspace, chosen?: string): DistfileStore {
  const { host, settings, systemRoot } = workspace;
  const { files } = host;
  const variable = portageVariables(workspace);
  const setting = settings.distdir || host.environment.DISTDIR;
  const named = chosen ?? (setting ? settingPath(workspace, setting) : undefined);
  const system = systemPath(systemRoot, variable("DISTDIR") || DEFAULT_DISTDIR);
  // What a stand-in sends must not pass for the real file in Portage's folder.
  const distdirs = named !== undefined ? [named] : files.stat(system) && !host.standIn ? [system] : [];
  const readOnly = quotedWordsOf(variable("PORTAGE_RO_DISTDIRS")).map((path) => systemPath(systemRoot, path));
  const cache = joinPath(cacheOfAnswers(host), "distfiles");
  const writableFolder = lazy(() => [...distdirs, cache].find((folder) => canWriteIn(files, folder)) ?? cache);
  const otherFolders = () => [...distdirs, ...readOnly].filter((folder) => folder !== writableFolder());

  const originPath = (name: string) => joinPath(cacheOfAnswers(host), "distfile-origins", name);
  const stampOf = (path: string) => `${files.stat(path)?.size} ${files.stat(path)?.modifiedMs} `;
  /** Undefined for a file that someone else has put there. */
  function recordedOrigin(path: string): string | undefined {
    const record = parentOf(path) === cache ? readSource(files, originPath(baseName(path)))?.text : undefined;
    return record?.startsWith(stampOf(path)) ? record.slice(stampOf(path).length) : undefined;
  }

  return {
    writableFolder,
    otherFolders,
    find(distfile, leastBytes) {
      for (const path of [writableFolder(), ...otherFolders()].map((folder) => joinPath(folder, distfile.name))) {
        const info = files.stat(path);
        if (info?.kind !== "file" || info.size < Math.max(1, leastBytes)) continue;
        const origin = recordedOrigin(path);
        const isCached = origin === cacheKey(distfile.urls);
        if (origin === undefined || isCached || distfile.urls.length === 0) return { path, isCached };
      }
      return undefined;
    },
    async fetch(distfile, url, job) {
      const path = joinPath(writableFolder(), distfile.name);
      await downloadFile(host, { url, name: distfile.name }, path, job, async (fetched) => {
        if (distfile.sha256 !== undefined && (await hashOf(files, fetched, "SHA256")) !== distfile.sha256) {
          throw new UserError(`${withoutCredentials(url)} sent a file that does not match its checksum.`);
        }
        if (!files.stat(path) || recordedOrigin(path) !== undefined || (await areEqual(files, path, fetched))) return;
        files.rename(path, `${path}._checksum_failure_.${randomUUID().slice(0, 8)}`);
      });
      if (writableFolder() === cache)
        saveInCache(host, originPath(distfile.name), encodeText(stampOf(path) + cacheKey(distfile.urls)));
      return path;
    },
  };
}

/** Makes the folder if it is missing. */
export function canWriteIn(files: FileSystem, folder: string): boolean {
  const probe = partIn(folder);
  try {
    files.makeDirectory(folder);
    files.write(probe, new Uint8Array());
    files.remove(probe);
    return true;
  } catch {
    return false;
  }
}

export interface FileRequest {
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** For messages, and to tell what kind of file is expected. */
  readonly name: string;
}

/** The file gets its path only when it is whole, and after `makeRoom` has seen it under a passing one. */
export async function downloadFile(
  host: Host,
  { url, headers, name }: FileRequest,
  path: string,
  job: Job,
  makeRoom?: (fetched: string) => Promise<void>,
): Promise<void> {
  const { files } = host;
  let shown = "";
  const onProgress = (received: number, total: number | undefined): void => {
    const message = `Downloading ${name}: ${formatBytes(received)}${total ? ` of ${formatBytes(total)}` : ""}`;
    if (shown !== message) job.progress(message, total ? received / total : undefined);
    shown = message;
  };
  const request = { url, headers, signal: job.signal, maxBytes: MAX_DISTFILE_BYTES, onProgress, onRetry: job.progress };
  const part = partIn(parentOf(path));
  try {
    files.makeDirectory(parentOf(path));
    await download(host, request, (body) => files.writeChunks(part, checked(body, withoutCredentials(url), name)));
    await makeRoom?.(part);
    files.rename(part, path);
  } catch (error) {
    if (files.stat(part)) files.remove(part);
    job.signal?.throwIfAborted();
    throw error instanceof UserError ? error : new UserError(`Cannot write in ${parentOf(path)}: ${messageOf(error)}.`);
  }
}

function partIn(folder: string): string {
  return joinPath(folder, `.${randomUUID()}.ebuildkit-part`);
}

async function* checked(body: AsyncIterable<Uint8Array>, url: string, name: string): AsyncIterable<Uint8Array> {
  let isEmpty = true;
  for await (const chunk of body) {
    // A login page or a missing file often comes with status 200.
    if (isEmpty && ARCHIVE_NAME.test(name) && isWebPage(chunk)) {
      throw new UserError(`${url} sent a web page instead of an archive.`);
    }
    isEmpty = false;
    yield chunk;
  }
  if (isEmpty) throw new UserError(`${url} sent an empty file.`);
}

function isWebPage(start: Uint8Array): boolean {
  return /^\s*<(!doctype html|html)[\s>]/i.test(new TextDecoder().decode(start.subarray(0, SNIFFED_BYTES)));
}

async function areEqual(files: FileSystem, left: string, right: string): Promise<boolean> {
  if (files.stat(left)?.size !== files.stat(right)?.size) return false;
  return (await hashOf(files, left, "SHA512")) === (await hashOf(files, right, "SHA512"));
}

async function hashOf(files: FileSystem, path: string, hashName: string): Promise<string | undefined> {
  return (await digestOf(files.readChunks(path), [hashName])).hashes[hashName];
}
