import { createHash } from "node:crypto";
import { formatBytes, HttpError } from "../../../host/download";
import { saveInCache } from "../../../host/cache-files";
import type { FetchedDocument } from "../../../host/download-cache";
import { UserError } from "../../../base/errors";
import type { Host } from "../../../host/host";
import { joinPath } from "../../../base/paths";
import { sourceFromBytes } from "../../../base/source-file";
import { withoutCredentials } from "../../../base/urls";
import type { Job } from "../../../changes/plan";
import { downloadBytes, readArchive } from "../../../distfiles/archive";
import { askFor, unlessNotFound } from "../../documents";
import { parseCoreMetadata } from "../python/core-metadata";
import {
  filesInJsonAnswer,
  groupReleases,
  metadataInJsonAnswer,
  publisherIn,
  readSimplePage,
  type Listing,
} from "./index-pages";
import type { IndexFile, PackageIndex, ProjectStatus, Release } from "./package-index";

export interface IndexChoice {
  /** The index's root, or its `/simple` or `/pypi` URL. Default: PyPI. */
  readonly indexUrl?: string;
  readonly privateIndex?: boolean;
}

const PYPI = "https://pypi.org";
const SIMPLE_FORMATS =
  "application/vnd.pypi.simple.v1+json, application/vnd.pypi.simple.v1+html;q=0.2, text/html;q=0.1";
/** Strongest first. */
const DIGESTS = ["sha512", "sha384", "sha256", "sha224", "sha1", "md5"];

/** PyPI, or any server with its Simple API, its JSON API or both. */
export function openPypiIndex(host: Host, { indexUrl, privateIndex }: IndexChoice, job: Job): PackageIndex {
  const baseUrl = (indexUrl || PYPI).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(baseUrl) || !URL.canParse(baseUrl)) {
    throw new UserError(`The index ${withoutCredentials(baseUrl)} is not an http or https URL.`);
  }
  const root = baseUrl.replace(/(?<!\/)\/(?:\+?simple|pypi)$/, "");
  // A root may itself end in /pypi, and some indexes list their projects right under it.
  const simpleRoots = /\/\+?simple$/.test(baseUrl) ? [baseUrl] : [`${root}/simple`, `${baseUrl}/simple`];
  if (baseUrl === root && baseUrl !== PYPI) simpleRoots.push(baseUrl);
  const title = root === PYPI ? "PyPI" : withoutCredentials(baseUrl);

  /** The index's credentials also open the files that it serves itself. */
  function authorized(fileUrl: string): string {
    const [url, { origin, username, password }] = [new URL(fileUrl), new URL(baseUrl)];
    return url.origin === origin && username ? Object.assign(url, { username, password }).href : fileUrl;
  }

  const page = (url: string, accept: string, absent?: number[]): Promise<FetchedDocument | undefined> =>
    unlessNotFound(askFor(host, job, url, { accept }), absent);

  // An index without the JSON API refuses it in many ways.
  const jsonAnswer = (path: string): Promise<FetchedDocument | undefined> =>
    page(`${root}/pypi/${path}/json`, "application/json", [400, 401, 403, 404, 405, 406, 410, 501]);

  /** A static host such as S3 answers 403 for a path that it lacks, so that counts only if no other path answers. */
  async function listingOf(project: string): Promise<Listing | undefined> {
    let refusal: HttpError | undefined;
    for (const simpleRoot of new Set(simpleRoots)) {
      try {
        const simple = await page(`${simpleRoot}/${project}/`, SIMPLE_FORMATS);
        if (simple) return await readSimplePage(simple);
      } catch (error) {
        if (!(error instanceof HttpError && error.status === 403)) throw error;
        refusal = error;
      }
    }
    const answer = root === PYPI ? undefined : await jsonAnswer(project);
    if (!answer && refusal) throw refusal;
    return answer && { files: filesInJsonAnswer(answer) };
  }

  async function downloadChecked(file: IndexFile): Promise<Uint8Array> {
    const algorithm = DIGESTS.find((name) => file.digests[name]);
    const expected = algorithm && file.digests[algorithm]?.toLowerCase();
    const digestOf = (bytes: Uint8Array): string | undefined =>
      algorithm && createHash(algorithm).update(bytes).digest("hex");
    const cachePath = /^[0-9a-f]{32,128}$/.test(expected ?? "") && joinPath(host.cacheDirectory, "pypi", `${expected}`);
    const cached = cachePath && host.files.read(cachePath);
    if (cached && digestOf(cached) === expected) return cached;

    job.progress(`Downloading ${file.name}`);
    const onProgress = (received: number, total: number | undefined): void => {
      if (total) job.progress(`Downloading ${file.name} (${formatBytes(total)})`, received / total);
    };
    const request = { url: authorized(file.url), signal: job.signal, onRetry: job.progress, onProgress };
    const bytes = await downloadBytes(host, request);
    const actual = digestOf(bytes);
    if (actual !== expected) {
      throw new UserError(`${file.name} has the ${algorithm} digest ${actual}, but ${title} lists ${expected}.`);
    }
    if (cachePath) saveInCache(host, cachePath, bytes);
    return bytes;
  }

  const projects = new Map<string, { releases: Release[]; status: ProjectStatus | undefined } | undefined>();
  return {
    title,
    isPrivate: Boolean(privateIndex) && root !== PYPI,
    async releasesOf(project) {
      if (!projects.has(project)) {
        job.progress(`Looking up ${project}`);
        const listing = await listingOf(project);
        // A mirror may still list the files of a quarantined project.
        const files = listing?.status?.marker === "quarantined" ? [] : listing?.files;
        projects.set(project, files && { releases: groupReleases(project, files), status: listing?.status });
      }
      return projects.get(project)?.releases;
    },
    statusOf: (project) => projects.get(project)?.status,
    async listedMetadata({ project, version }) {
      const answer = await jsonAnswer(`${project}/${encodeURIComponent(version)}`);
      const ofProject = answer ? undefined : await jsonAnswer(project);
      const latest = ofProject && metadataInJsonAnswer(ofProject);
      return answer ? metadataInJsonAnswer(answer) : latest?.version === version ? latest : undefined;
    },
    async wheelMetadata({ wheels }) {
      const forLinux = wheels.filter(
        ({ name, yanked }) => !yanked && /(?:py3|cp3).*(?:-any|linux\w+)\.whl$/.test(name),
      );
      const wheel = forLinux.find(({ name }) => name.endsWith("-any.whl")) ?? forLinux.at(-1);
      if (!wheel) return undefined;
      const alone = wheel.hasMetadataFile
        ? await page(`${authorized(wheel.url)}.metadata`, "*/*", [403, 404, 410])
        : undefined;
      if (alone) return parseCoreMetadata(sourceFromBytes(wheel.name, alone.bytes).text);
      const archive = await readArchive(wheel.name, await downloadChecked(wheel), job.signal);
      const text = archive.read(archive.paths.find((path) => /^(?:[^/]+\.dist-info\/)?METADATA$/.test(path)) ?? "");
      return text === undefined ? undefined : parseCoreMetadata(text);
    },
    async provenanceOf({ provenanceUrl }) {
      const document = provenanceUrl ? await page(authorized(provenanceUrl), "*/*", [403, 404, 410]) : undefined;
      const publisher = document && publisherIn(document);
      return publisher ? { publisher, bytes: document.bytes } : undefined;
    },
    download: downloadChecked,
  };
}
