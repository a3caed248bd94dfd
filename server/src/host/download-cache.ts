import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { parseJson } from "../base/text";
import { cacheKey, saveInCache } from "./cache-files";
import { download, formatBytes, type Download } from "./download";
import { UserError } from "../base/errors";
import type { Host } from "./host";
import { joinPath } from "../base/paths";
import { withoutCredentials } from "../base/urls";

export const MAX_DOCUMENT_BYTES = 64 * 1024 * 1024;
const KEPT_HEADERS = ["content-type", "etag", "last-modified", "link"];

export interface FetchedDocument {
  /** After redirects: relative links start here. */
  readonly url: string;
  /** Only Content-Type, ETag, Last-Modified and Link, by their lower-case names. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly bytes: Uint8Array;
}

/** An API answer or a page. The server is always asked, but sends no body when the cached one is still current. */
export async function fetchDocument(host: Host, request: Download): Promise<FetchedDocument> {
  const { maxBytes = MAX_DOCUMENT_BYTES } = request;
  const cachePath = joinPath(cacheOfAnswers(host), "http", cacheKey(request.url, request.headers));
  const cached = readCached(host, cachePath);
  const headers: Record<string, string> = { "accept-encoding": "gzip", ...request.headers };
  if (cached?.headers.etag) headers["if-none-match"] = cached.headers.etag;
  else if (cached?.headers["last-modified"]) headers["if-modified-since"] = cached.headers["last-modified"];

  return download(host, { ...request, headers, maxBytes }, async (body, response) => {
    if (response.status === 304 && cached) return cached;
    const sent = await buffer(body);
    const bytes = response.header("content-encoding") === "gzip" ? inflate(request.url, sent, maxBytes) : sent;
    const kept = Object.fromEntries(KEPT_HEADERS.map((name) => [name, response.header(name)]));
    const head = { url: response.url, headers: kept };
    if ((kept.etag ?? kept["last-modified"]) && !response.header("cache-control")?.includes("no-store")) {
      saveInCache(host, cachePath, Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), bytes]));
    }
    return { ...head, bytes };
  });
}

/** What a stand-in answered is kept apart, so that it never passes for the real thing. */
export function cacheOfAnswers({ cacheDirectory, standIn }: Host): string {
  return standIn === undefined
    ? cacheDirectory
    : joinPath(cacheDirectory, `stand-in-${cacheKey(standIn).slice(0, 16)}`);
}

function readCached(host: Host, path: string): FetchedDocument | undefined {
  const saved = host.files.read(path);
  if (!saved) return undefined;
  const headEnd = saved.indexOf(0x0a);
  const { url, headers } = (parseJson(saved.subarray(0, headEnd)) ?? {}) as Partial<FetchedDocument>;
  return url && headers ? { url, headers, bytes: saved.subarray(headEnd + 1) } : undefined;
}

function inflate(url: string, compressed: Uint8Array, maxBytes: number): Uint8Array {
  try {
    return gunzipSync(compressed, { maxOutputLength: maxBytes });
  } catch (error) {
    const fault = error instanceof RangeError ? `is larger than the limit of ${formatBytes(maxBytes)}` : "is damaged";
    throw new UserError(`The answer from ${withoutCredentials(url)} ${fault}.`);
  }
}
