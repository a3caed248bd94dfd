import { parseJson } from "../../base/text";
import { download, HttpError } from "../../host/download";
import { cacheKey, saveInCache } from "../../host/cache-files";
import { cacheOfAnswers, fetchDocument } from "../../host/download-cache";
import { downloadFile } from "../../distfiles/store";
import type { Host } from "../../host/host";
import { getOrCompute } from "../../base/lazy";
import { joinPath } from "../../base/paths";
import { encodeText } from "../../base/source-file";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { redirectOf } from "../../host/redirects";
import { recordOf } from "../../repository/settings";
import { isNotFound } from "../../upstream/documents";
import { gitHubToken, LIMIT_USED_UP, mindingGitHub } from "./github";
import { throughStandIn } from "../../host/stand-in";

export interface Fetcher {
  page(url: string, maxAgeSeconds: number): Promise<unknown>;
  /** Where the URL leads, if it redirects. */
  redirect(url: string, maxAgeSeconds: number): Promise<unknown>;
  /** The path of the file in the cache. */
  download(url: string, headers: Readonly<Record<string, string>>): Promise<string>;
}

export interface FetcherOptions {
  readonly standIn: URL | undefined;
  readonly refresh: boolean;
  readonly job: Job;
  warn(message: string): void;
}

export function runCacheOf(host: Host, standIn: URL | undefined): string {
  return joinPath(cacheOfAnswers({ ...host, standIn: standIn?.href }), "autogen/live");
}

/** Serves one run, in which nothing is fetched twice. */
export function createFetcher(realHost: Host, { standIn, refresh, job, warn }: FetcherOptions): Fetcher {
  const { signal } = job;
  const onRetry = (message: string): void => job.progress(message);
  const http = standIn
    ? mindingGitHub({ ...realHost, http: throughStandIn(realHost.http, standIn) }, undefined, onRetry)
    : mindingGitHub(realHost, gitHubToken(realHost, warn), onRetry);
  const host = { ...realHost, http, cacheDirectory: runCacheOf(realHost, standIn) };
  const answers = new Map<string, Promise<unknown>>();
  const downloads = new Map<string, Promise<string>>();

  async function cached(path: string, maxAgeSeconds: number, ask: () => Promise<unknown>): Promise<unknown> {
    const saved = readSaved(host, path);
    const ageSeconds = (host.now().getTime() - (saved?.time ?? 0)) / 1000;
    if (saved && !refresh && ageSeconds >= 0 && ageSeconds < maxAgeSeconds) return saved.answer;
    try {
      const answer = await ask();
      saveInCache(host, path, encodeText(JSON.stringify({ time: host.now().getTime(), answer })));
      return answer;
    } catch (error) {
      // That a page is gone is an answer, not a failure to get one.
      if (!saved || !(error instanceof HttpError) || isNotFound(error)) throw error;
      const time = new Date(saved.time).toISOString().slice(0, 16);
      const used = error.message.startsWith(LIMIT_USED_UP) ? "Older answers were" : `The answer of ${time} UTC was`;
      warn(`${error.message} ${used} used instead.`);
      return saved.answer;
    }
  }

  function answer(kind: string, ask: (url: string) => Promise<unknown>): Fetcher["page"] {
    return (url, maxAgeSeconds) => {
      const path = joinPath(host.cacheDirectory, kind, cacheKey(url));
      return getOrCompute(answers, path, () => cached(path, maxAgeSeconds, () => ask(url)));
    };
  }

  async function saveFile(url: string, headers: Readonly<Record<string, string>>, path: string): Promise<string> {
    const name = withoutCredentials(url).split("/").at(-1) ?? "";
    if (refresh || !host.files.stat(path)) await downloadFile(host, { url, headers, name }, path, job);
    return path;
  }

  return {
    page: answer("pages", async (url) => {
      const { bytes, headers } = await fetchDocument(host, { url, signal, onRetry });
      const base64 = Buffer.from(bytes).toString("base64");
      return { url: withoutCredentials(url), contentType: headers["content-type"] ?? "", base64 };
    }),
    redirect: answer("redirects", (url) =>
      download(
        host,
        { url, signal, onRetry, stopsAtRedirect: true },
        async (_, response) => redirectOf(response) ?? null,
      ),
    ),
    download(url, headers) {
      const path = joinPath(host.cacheDirectory, "files", cacheKey(url, headers));
      return getOrCompute(downloads, path, () => saveFile(url, headers, path));
    },
  };
}

function readSaved({ files }: Host, path: string): { time: number; answer: unknown } | undefined {
  const { time, answer } = recordOf(parseJson(files.read(path)));
  return typeof time === "number" ? { time, answer } : undefined;
}
