import { decodedUrlPart } from "../../base/urls";
import { downloadBytes, readArchive, type Archive } from "../../distfiles/archive";
import { digestOf } from "../../repository/digests";
import type { Digest } from "../../repository/manifest";
import { unlessNotFound } from "../documents";
import type { ForgeRepository } from "./links";
import type { DraftContext } from "./package-files";

/** A project's sources, from somewhere else than its index. */
export interface DownloadedArchive {
  /** As the URL names it. */
  readonly name: string;
  readonly url: string;
  readonly archive: Archive;
  readonly digest: Digest;
}

interface Forge {
  /** Tells its archive from the sdist: `widget-1.0.gh.tar.gz`. */
  readonly mark: string;
  path(repository: string, tag: string): string;
}

const plainPath: Forge["path"] = (_, tag) => `archive/${tag}.tar.gz`;
const GITLAB: Forge = { mark: ".gl", path: (repository, tag) => `-/archive/${tag}/${repository}-${tag}.tar.gz` };
const FORGES: Readonly<Record<string, Forge>> = {
  github: { mark: ".gh", path: plainPath },
  codeberg: { mark: ".cb", path: plainPath },
  sourcehut: { mark: ".srht", path: plainPath },
};

export function fileNameIn(url: string): string {
  return decodedUrlPart(new URL(url).pathname.split("/").at(-1) ?? "");
}

/** The override `srcUri`, for one version. */
export function downloadSrcUri(context: DraftContext, srcUri: string, version: string): Promise<DownloadedArchive> {
  return downloadArchive(context, new URL(srcUri.replaceAll("{version}", version)).href);
}

async function downloadArchive(context: DraftContext, url: string): Promise<DownloadedArchive> {
  const { workspace, job } = context;
  const name = fileNameIn(url);
  job.progress(`Downloading ${name}`);
  return openDownloaded(context, { name, url }, await downloadBytes(workspace.host, { url, signal: job.signal }));
}

export async function openDownloaded(
  { repository, job }: DraftContext,
  { name, url }: Pick<DownloadedArchive, "name" | "url">,
  bytes: Uint8Array,
): Promise<DownloadedArchive> {
  job.progress(`Reading ${name}`);
  const archive = await readArchive(name, bytes, job.signal);
  return { name, url, archive, digest: await digestOf([bytes], repository.layout.manifestHashes) };
}

/** Where the archive of a release's tag may be, the likeliest first. Undefined for a forge whose URLs are not known. */
export function tagArchivesOf(
  { type, id, url }: ForgeRepository,
  name: string,
  version: string,
  prefixes: readonly string[] = ["v", "", `${name}-`, `${name}-v`, "release-", "rel-", "V"],
): { mark: string; urls: string[] } | undefined {
  const forge = type.includes("gitlab") ? GITLAB : FORGES[type];
  const tags = prefixes.map((prefix) => encodeURIComponent(prefix + version));
  return forge && { mark: forge.mark, urls: tags.map((tag) => `${url}/${forge.path(id.replace(/.*\//, ""), tag)}`) };
}

/** Those of the URLs that have one, each downloaded when it is asked for. */
export async function* archivesAt(context: DraftContext, urls: readonly string[]): AsyncIterable<DownloadedArchive> {
  for (const url of urls) {
    const found = await unlessNotFound(downloadArchive(context, url), [404]);
    if (found) yield found;
  }
}
