import { createHash, randomUUID } from "node:crypto";
import { download, formatBytes, HttpError } from "../../host/download";
import { fetchDocument, saveInCache } from "../../host/download-cache";
import { messageOf } from "../../base/errors";
import type { Host } from "../../host/host";
import { joinPath, parentOf } from "../../base/paths";
import { encodeText } from "../../base/source-file";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { redirectOf, routedHttp } from "./routing";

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

export function keyOf(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** What a stand-in answered is kept apart, so that it never passes for the real thing. */
export function runCacheOf(host: Host, standIn: URL | undefined): string {
  return joinPath(host.cacheDirectory, "autogen", standIn ? `stand-in-${keyOf(standIn.href).slice(0, 16)}` : "live");
}

/** Serves one run, in which nothing is fetched twice. */
export function createFetcher(realHost: Host, { standIn, refresh, job, warn }: FetcherOptions): Fetcher {
  const host = { ...realHost, http: routedHttp(realHost, standIn), cacheDirectory: runCacheOf(realHost, standIn) };
  const { files } = host;
  const { signal } = job;
  const onRetry = (message: string): void => job.progress(message);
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
      if (!saved || !(error instanceof HttpError) || error.status === 404 || error.status === 410) throw error;
      warn(`${error.message} The answer of ${new Date(saved.time).toISOString().slice(0, 16)} UTC was used instead.`);
      return saved.answer;
    }
  }

  function answer(kind: string, ask: (url: string) => Promise<unknown>): Fetcher["page"] {
    return (url, maxAgeSeconds) => {
      const path = joinPath(host.cacheDirectory, kind, keyOf(url));
      return once(answers, path, () => cached(path, maxAgeSeconds, () => ask(url)));
    };
  }

  async function saveFile(url: string, headers: Readonly<Record<string, string>>, path: string): Promise<string> {
    if (!refresh && files.stat(path)) return path;
    const name = withoutCredentials(url).split("/").at(-1);
    let shownMebibytes = -1;
    const onProgress = (received: number): void => {
      if (shownMebibytes === (shownMebibytes = Math.floor(received / 2 ** 20))) return;
      job.progress(`Downloading ${name}${shownMebibytes > 0 ? `: ${formatBytes(received)}` : ""}`);
    };
    const partial = `${path}.${randomUUID()}.part`;
    files.makeDirectory(parentOf(path));
    try {
      await download(host, { url, headers, signal, onRetry, onProgress }, (body) => files.writeChunks(partial, body));
      files.rename(partial, path);
      return path;
    } finally {
      files.remove(partial);
    }
  }

  return {
    page: answer("pages", async (url) => {
      const { bytes, headers } = await fetchDocument(host, { url, signal, onRetry });
      const base64 = Buffer.from(bytes).toString("base64");
      return { url: withoutCredentials(url), contentType: headers["content-type"] ?? "", base64 };
    }),
    redirect: answer("redirects", async (url) => {
      const response = await host.http.get({ url, signal, stopsAtRedirect: true }).catch((error: unknown) => {
        throw new HttpError(`Cannot fetch ${withoutCredentials(url)}: ${messageOf(error)}`);
      });
      await response.discard();
      if (response.status < 400) return redirectOf(response) ?? null;
      throw new HttpError(`${withoutCredentials(url)} answered ${response.status}.`, response.status);
    }),
    download(url, headers) {
      const path = joinPath(host.cacheDirectory, "files", keyOf(url, headers));
      return once(downloads, path, () => saveFile(url, headers, path));
    },
  };
}

function once<Result>(known: Map<string, Result>, key: string, compute: () => Result): Result {
  const result = known.get(key) ?? compute();
  known.set(key, result);
  return result;
}

function readSaved({ files }: Host, path: string): { time: number; answer: unknown } | undefined {
  try {
    const { time, answer } = JSON.parse(new TextDecoder().decode(files.read(path))) as Record<string, unknown>;
    return typeof time === "number" ? { time, answer } : undefined;
  } catch {
    return undefined;
  }
}
