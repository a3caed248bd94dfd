import { fitsName } from "../../../base/limits";
import { parseJson } from "../../../base/text";
import type { FetchedDocument } from "../../../host/download-cache";
import { groupBy, sortedBy } from "../../../base/lists";
import { textOf as textOfPage } from "../../documents";
import { fileNameIn } from "../../drafting/archives";
import { openingTagsIn } from "../../html-tags";
import { labelledUrl, labelledUrls, type Metadata } from "../python/core-metadata";
import { listOf, tableAt, textOf, textsOf, type Table } from "../../loose-data";
import { normalizeName } from "../python/names";
import { compareUpstreamVersions } from "../python/versions";
import type { IndexFile, ProjectStatus, Release } from "./package-index";

/** In order of preference. */
const SDIST_SUFFIXES = [".tar.gz", ".tgz", ".zip", ".tar.bz2", ".tbz2", ".tar.xz", ".tar"];

export interface SdistName {
  readonly name: string;
  readonly version: string;
  readonly suffix: string;
}

export function archiveSuffixOf(fileName: string): string | undefined {
  return SDIST_SUFFIXES.find((suffix) => fileName.endsWith(suffix));
}

/** Both halves of an old file name may hold hyphens, so the project's name decides where it splits. */
export function splitSdistName(project: string, fileName: string): SdistName | undefined {
  const suffix = archiveSuffixOf(fileName);
  if (!suffix) return undefined;
  const stem = fileName.slice(0, -suffix.length);
  const hyphen = [...stem.matchAll(/-/g)].find(({ index }) => normalizeName(stem.slice(0, index)) === project);
  return hyphen && { name: stem.slice(0, hyphen.index), version: stem.slice(hyphen.index + 1), suffix };
}

/** The JSON of a document, or undefined when it is something else. */
function jsonOf(page: FetchedDocument): Table | undefined {
  const json = parseJson(textOfPage(page));
  return json === undefined ? undefined : tableAt(json);
}

export interface Listing {
  readonly files: readonly IndexFile[];
  readonly status?: ProjectStatus | undefined;
}

function statusOf(written: unknown, reason: unknown): ProjectStatus | undefined {
  const marker = (["archived", "deprecated", "quarantined"] as const).find((known) => known === written);
  return marker && { marker, reason: textOf(reason) };
}

/** A project's page of the Simple API, which is JSON (PEP 691) or HTML (PEP 503). */
export async function readSimplePage(page: FetchedDocument): Promise<Listing> {
  const json = jsonOf(page);
  if (json) {
    const { status, reason } = tableAt(json, "project-status");
    // Some indexes put it under `meta`, named as in HTML.
    const meta = tableAt(json, "meta");
    return {
      files: listOf(json.files).flatMap((file) => fileFromJson(page, tableAt(file))),
      status: statusOf(status, reason) ?? statusOf(meta["project-status"], meta["project-status-reason"]),
    };
  }
  const files: IndexFile[] = [];
  const meta = new Map<string | undefined, string | undefined>();
  for (const { name: tag, attributes: written } of await openingTagsIn(textOfPage(page), ["a", "meta"])) {
    const attributes: Record<string, string | undefined> = Object.fromEntries(written);
    if (tag === "meta") meta.set(attributes.name, attributes.content);
    const link = tag === "a" && urlOn(page, attributes.href);
    if (!link) continue;
    const url = new URL(link);
    const [algorithm = "", digest] = url.hash.slice(1).split("=");
    url.hash = "";
    files.push({
      name: fileNameIn(url.href),
      url: url.href,
      digests: { [algorithm]: digest },
      requiresPython: textOf(attributes["data-requires-python"]),
      yanked: attributes["data-yanked"],
      provenanceUrl: urlOn(page, attributes["data-provenance"]),
      hasMetadataFile:
        (attributes["data-core-metadata"] ?? attributes["data-dist-info-metadata"] ?? "false") !== "false",
    });
  }
  return { files, status: statusOf(meta.get("pypi:project-status"), meta.get("pypi:project-status-reason")) };
}

/** The files in an answer of the JSON API. Its `releases` key is deprecated: without it there is one release. */
export function filesInJsonAnswer(page: FetchedDocument): IndexFile[] {
  const json = jsonOf(page) ?? {};
  const releases = { [textOf(tableAt(json, "info").version) ?? ""]: json.urls, ...tableAt(json, "releases") };
  return Object.entries(releases).flatMap(([version, files]) =>
    listOf(files).flatMap((file) => fileFromJson(page, tableAt(file), version)),
  );
}

function fileFromJson(page: FetchedDocument, file: Table, version?: string): IndexFile[] {
  const [name, url] = [textOf(file.filename), urlOn(page, textOf(file.url))];
  if (!name || !url) return [];
  const digests = Object.entries(tableAt(file.hashes ?? file.digests)).map(([key, value]) => [key, textOf(value)]);
  return [
    {
      name,
      url: url.replace(/#.*/, ""),
      digests: Object.fromEntries(digests) as IndexFile["digests"],
      requiresPython: textOf(file["requires-python"] ?? file.requires_python),
      yanked: file.yanked ? (textOf(file.yanked) ?? textOf(file.yanked_reason) ?? "") : undefined,
      hasMetadataFile: Boolean(file["core-metadata"] ?? file["dist-info-metadata"]),
      provenanceUrl: urlOn(page, textOf(file.provenance)),
      version,
    },
  ];
}

function urlOn(page: FetchedDocument, link: string | undefined): string | undefined {
  return link && URL.canParse(link, page.url) ? new URL(link, page.url).href : undefined;
}

/** Who signed, according to a provenance document; undefined for a kind that pypi.eclass cannot verify. */
export function publisherIn(document: FetchedDocument): string | undefined {
  const { kind, repository, email } = tableAt(listOf(jsonOf(document)?.attestation_bundles)[0], "publisher");
  const [path = "", account = ""] = [textOf(repository), textOf(email)];
  if (kind === "Google") return /^[\w.+-]+@[\w.-]+$/.test(account) ? `gcp:${account}` : undefined;
  const host = kind === "GitHub" ? "github.com" : kind === "GitLab" ? "gitlab.com" : undefined;
  return host && /^[\w.-]+(?:\/[\w.-]+)+$/.test(path) ? `https://${host}/${path}` : undefined;
}

export function metadataInJsonAnswer(page: FetchedDocument): Metadata {
  const info = tableAt(jsonOf(page), "info");
  return {
    name: textOf(info.name),
    version: textOf(info.version),
    summary: textOf(info.summary),
    urls: [...labelledUrl("Homepage", info.home_page), ...labelledUrls(tableAt(info, "project_urls"))],
    licenseExpression: textOf(info.license_expression),
    license: textOf(info.license),
    classifiers: textsOf(info.classifiers),
    requiresPython: textOf(info.requires_python),
    // Null says only that the first upload did not list any.
    requirements: Array.isArray(info.requires_dist) ? textsOf(info.requires_dist) : undefined,
  };
}

/** Newest first. A wheel's `2.3.post1` and an sdist's `2.3-1` are one release. */
export function groupReleases(project: string, files: readonly IndexFile[]): Release[] {
  const versionOf = (file: IndexFile): string | undefined => {
    // Old binary installers are archives too: widget-1.0.linux-x86_64.tar.gz.
    if (/\.(?:linux|macosx|win32|win-amd64|cygwin)[-.]/.test(file.name) && !isWheel(file)) return undefined;
    if (isWheel(file)) return file.version ?? file.name.split("-")[1];
    if (!archiveSuffixOf(file.name)) return undefined;
    return file.version ?? splitSdistName(project, file.name)?.version ?? /-(\d.*?)\.(?:t|zip)/.exec(file.name)?.[1];
  };
  const groups: { version: string; files: IndexFile[] }[] = [];
  const named = files.filter(({ name, version = "" }) => fitsName(name) && fitsName(version));
  const spellings = [...groupBy(named, versionOf)].flatMap(([version, files]) => (version ? [{ version, files }] : []));
  for (const group of spellings.sort((left, right) => compareUpstreamVersions(right.version, left.version))) {
    const previous = groups.at(-1);
    if (previous && compareUpstreamVersions(previous.version, group.version) === 0)
      group.files.forEach((file) => previous.files.push(file));
    else groups.push(group);
  }
  const rank = (file: IndexFile): number =>
    SDIST_SUFFIXES.indexOf(archiveSuffixOf(file.name) ?? "") + (file.yanked === undefined ? 0 : SDIST_SUFFIXES.length);
  return groups.map(({ version, files }) => {
    const [sdist] = sortedBy(files, rank).filter((file) => !isWheel(file));
    const main = sdist ?? files.find((file) => file.yanked === undefined) ?? files[0];
    const spelling = (sdist && versionOf(sdist)) ?? version;
    const { yanked, requiresPython } = main ?? {};
    return { project, version: spelling, sdist, wheels: files.filter(isWheel), yanked, requiresPython };
  });
}

function isWheel(file: IndexFile): boolean {
  return file.name.endsWith(".whl");
}
