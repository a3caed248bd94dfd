import { STATUS_CODES } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../base/errors";
import type { Host, HttpRequest, HttpResponse } from "./host";
import { withoutCredentials } from "../base/urls";

const MAX_ATTEMPTS = 3;
const FIRST_PAUSE_MS = 250;
/** A server that asks for a longer pause is reported instead of waited for. */
const MAX_PAUSE_MS = 60_000;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "its host name is not known; check the network and the URL",
  EAI_AGAIN: "its host name could not be looked up; check the network",
  ECONNREFUSED: "the connection was refused",
  ENETUNREACH: "the network cannot be reached",
  EHOSTUNREACH: "the host cannot be reached",
  ECONNRESET: "the connection was cut",
  UND_ERR_SOCKET: "the connection was cut",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: "the connection was cut",
  ETIMEDOUT: "the connection timed out",
  UND_ERR_CONNECT_TIMEOUT: "the connection timed out",
  UND_ERR_HEADERS_TIMEOUT: "the server did not answer in time",
  UND_ERR_BODY_TIMEOUT: "the server stopped sending",
};

/** A request that failed for good. `status` is undefined when the network failed rather than the server. */
export class HttpError extends UserError {
  constructor(
    message: string,
    readonly status?: number,
    /** Set when another attempt may succeed: the least pause before it. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

export interface Download extends HttpRequest {
  /** A longer body is refused, before it is read when its length is declared. */
  readonly maxBytes?: number;
  /** Starts again from zero on another attempt. */
  onProgress?(receivedBytes: number, totalBytes: number | undefined): void;
  /** Told why and how long, before each pause between attempts. */
  onRetry?(message: string): void;
}

/**
 * Streams a body to `consume`, which runs anew on each attempt and must read it to the end. A passing fault (the
 * network, a cut body, 429, 5xx) is tried again; any status but 200 and 304 ends in an `HttpError`.
 */
export async function download<Result>(
  host: Host,
  request: Download,
  consume: (body: AsyncIterable<Uint8Array>, response: Omit<HttpResponse, "body" | "discard">) => Promise<Result>,
): Promise<Result> {
  const { signal } = request;
  for (let attempt = 1; ; attempt++) {
    try {
      signal?.throwIfAborted();
      const response = await connect(host, request);
      try {
        return await consume(watchedBody(response, request), response);
      } finally {
        await response.discard().catch(() => undefined);
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof HttpError) || error.retryAfterMs === undefined) throw error;
      const pauseMs = Math.max(error.retryAfterMs, FIRST_PAUSE_MS * 2 ** (attempt - 1));
      const seconds = Math.ceil(pauseMs / 1000);
      if (pauseMs > MAX_PAUSE_MS) throw new HttpError(`${error.message} Try again in ${seconds} s.`, error.status);
      if (attempt === MAX_ATTEMPTS) throw new HttpError(`${error.message} Tried ${attempt} times.`, error.status);
      request.onRetry?.(`${error.message} Trying again in ${seconds} s.`);
      await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    }
  }
}

export async function collectBytes(body: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function formatBytes(count: number): string {
  if (count < 1024) return `${count} bytes`;
  return count < 1 << 20 ? `${Math.round(count / 1024)} KiB` : `${Number((count / (1 << 20)).toFixed(1))} MiB`;
}

async function connect(host: Host, { url, headers, signal }: Download): Promise<HttpResponse> {
  const response = await host.http.get({ url, headers, signal }).catch((error: unknown) => {
    throw networkError(url, error);
  });
  const { status } = response;
  const isConditional = Object.keys(headers ?? {}).some((name) => /^if-/i.test(name));
  if (status === 200 || (status === 304 && isConditional)) return response;
  await response.discard().catch(() => undefined);
  const answer = `${status} ${STATUS_CODES[status] ?? ""}`.trim();
  const pauseMs = PASSING_STATUSES.includes(status) ? requestedPauseMs(host, response) : undefined;
  throw new HttpError(`${withoutCredentials(url)} answered ${answer}.`, status, pauseMs);
}

function requestedPauseMs(host: Host, response: HttpResponse): number {
  const value = response.header("retry-after")?.trim() ?? "";
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - host.now().getTime()) || 0;
}

function networkError(url: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  const cause = NETWORK_CAUSES[code];
  const message = `Cannot fetch ${withoutCredentials(url)}: ${cause ?? messageOf(error)}.`;
  // What is not listed, such as a bad certificate, will not get better.
  return new HttpError(message, undefined, cause === undefined ? undefined : 0);
}

async function* watchedBody(response: HttpResponse, request: Download): AsyncIterable<Uint8Array> {
  const { url, maxBytes = Infinity } = request;
  const declared = response.header("content-length") ?? "";
  const totalBytes = /^\d+$/.test(declared) ? Number(declared) : undefined;
  const refuseOver = (count: number): void => {
    if (count <= maxBytes) return;
    throw new UserError(`${withoutCredentials(url)} is larger than the limit of ${formatBytes(maxBytes)}.`);
  };
  refuseOver(totalBytes ?? 0);
  let receivedBytes = 0;
  try {
    for await (const chunk of response.body) {
      refuseOver((receivedBytes += chunk.length));
      request.onProgress?.(receivedBytes, totalBytes);
      yield chunk;
    }
  } catch (error) {
    throw networkError(url, error);
  }
}
