import { STATUS_CODES } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../base/errors";
import type { Host, HttpResponse } from "./host";
import { redirectOf, startSession, type FinalResponse, type Visit } from "./redirects";
import { withoutCredentials } from "../base/urls";

/** In a row, without getting further into the body. */
const MAX_ATTEMPTS = 3;
const FIRST_PAUSE_MS = 250;
/** A server that asks for a longer pause is reported instead of waited for. */
const MAX_PAUSE_MS = 60_000;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
/** A proxy or a CDN may answer 203 for the same file. */
const WHOLE_STATUSES = [200, 203];
/** The answers to a Range header. */
const PARTIAL_STATUSES = [206, 416];

const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "its host name is not known; check the network and the URL",
  EAI_AGAIN: "its host name could not be looked up; check the network",
  ECONNREFUSED: "the connection was refused",
  ENETUNREACH: "the network cannot be reached",
  EHOSTUNREACH: "the host cannot be reached",
  ECONNRESET: "the connection was cut",
  EPIPE: "the connection was cut",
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

export interface Download extends Visit {
  /** A longer body is refused, before it is read when its length is declared. */
  readonly maxBytes?: number;
  /** Starts again from zero when a cut body cannot be resumed. */
  onProgress?(receivedBytes: number, totalBytes: number | undefined): void;
  /** Told why and how long, before each pause between attempts. */
  onRetry?(message: string): void;
}

/**
 * Streams a body to `consume`, which must read it to the end. A passing fault (the network, 429, 5xx) is tried again.
 * A cut body is resumed, and where the server cannot do that `consume` runs anew. Any status but that of a whole file, or
 * a 304 or redirect that was asked for, ends in an `HttpError`.
 */
export async function download<Result>(
  host: Host,
  request: Download,
  consume: (body: AsyncIterable<Uint8Array>, response: Omit<FinalResponse, "body" | "discard">) => Promise<Result>,
): Promise<Result> {
  const { url, signal, maxBytes = Infinity } = request;
  const visit = startSession(host.http);
  let failures = 0;
  let furthestByte = 0;

  /** Throws unless another attempt is worth making. */
  async function pauseAfter(fault: unknown): Promise<void> {
    signal?.throwIfAborted();
    const error = networkError(url, fault);
    if (!(error instanceof HttpError) || error.retryAfterMs === undefined) throw error;
    const pauseMs = Math.max(error.retryAfterMs, FIRST_PAUSE_MS * 2 ** failures);
    failures++;
    const seconds = Math.ceil(pauseMs / 1000);
    if (pauseMs > MAX_PAUSE_MS) throw new HttpError(`${error.message} Try again in ${seconds} s.`, error.status);
    if (failures === MAX_ATTEMPTS) throw new HttpError(`${error.message} Tried ${failures} times.`, error.status);
    request.onRetry?.(`${error.message} Trying again in ${seconds} s.`);
    await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
  }

  async function connect(moreHeaders: Readonly<Record<string, string>> = {}): Promise<FinalResponse> {
    const attempt = { ...request, headers: { ...request.headers, ...moreHeaders } };
    for (;;) {
      try {
        signal?.throwIfAborted();
        return await accepted(host, attempt, await visit(attempt));
      } catch (error) {
        await pauseAfter(error);
      }
    }
  }

  function refuseOver(count: number): void {
    if (count <= maxBytes) return;
    throw new UserError(`${withoutCredentials(url)} is larger than the limit of ${formatBytes(maxBytes)}.`);
  }

  let response = await connect();
  let isStartedAnew: boolean;
  async function* bodyOf(start: FinalResponse): AsyncIterable<Uint8Array> {
    let totalBytes = declaredLength(start);
    refuseOver(totalBytes ?? 0);
    for (let receivedBytes = 0; ;) {
      try {
        for await (const chunk of response.body) {
          receivedBytes += chunk.length;
          refuseOver(receivedBytes);
          if (receivedBytes > furthestByte) failures = 0;
          furthestByte = Math.max(furthestByte, receivedBytes);
          request.onProgress?.(receivedBytes, totalBytes);
          yield chunk;
        }
        if (response === start || receivedBytes === totalBytes) return;
        throw new HttpError(`${withoutCredentials(url)} sent only a part of the file.`, undefined, 0);
      } catch (error) {
        await pauseAfter(error);
      }
      response = await connect(rangeHeaders(start, receivedBytes));
      totalBytes = lengthIfContinued(start, response, receivedBytes);
      if (totalBytes !== undefined) continue;
      if (PARTIAL_STATUSES.includes(response.status)) {
        await discard(response);
        response = await connect();
      }
      isStartedAnew = true;
      throw new Error("The download starts again.");
    }
  }

  for (;;) {
    isStartedAnew = false;
    try {
      return await consume(bodyOf(response), response);
    } catch (error) {
      signal?.throwIfAborted();
      if (!isStartedAnew) throw error;
    } finally {
      if (!isStartedAnew) await discard(response);
    }
  }
}

export function formatBytes(count: number): string {
  if (count < 1024) return `${count} bytes`;
  return count < 1 << 20 ? `${Math.round(count / 1024)} KiB` : `${Number((count / (1 << 20)).toFixed(1))} MiB`;
}

function discard(response: HttpResponse): Promise<void> {
  return response.discard().catch(() => undefined);
}

async function accepted(host: Host, request: Visit, response: FinalResponse): Promise<FinalResponse> {
  const { status } = response;
  const asks = (header: RegExp) => Object.keys(request.headers ?? {}).some((name) => header.test(name));
  if (WHOLE_STATUSES.includes(status) || redirectOf(response) !== undefined) return response;
  if (status === 304 ? asks(/^if-(?!range)/i) : PARTIAL_STATUSES.includes(status) && asks(/^range$/)) return response;
  await discard(response);
  const answer = `${status} ${STATUS_CODES[status] ?? ""}`.trim();
  const pauseMs = PASSING_STATUSES.includes(status) ? requestedPauseMs(host, response) : undefined;
  throw new HttpError(`${withoutCredentials(request.url)} answered ${answer}.`, status, pauseMs);
}

function declaredLength(response: HttpResponse): number | undefined {
  const declared = response.header("content-length") ?? "";
  return /^\d+$/.test(declared) ? Number(declared) : undefined;
}

/** What changes when the file does. A weak ETag does not speak for the bytes. */
function validatorOf(response: HttpResponse): string | undefined {
  const etag = response.header("etag");
  return etag?.startsWith('"') ? etag : response.header("last-modified");
}

function rangeHeaders(start: HttpResponse, offset: number): Record<string, string> {
  const validator = validatorOf(start);
  return offset === 0 ? {} : { range: `bytes=${offset}-`, ...(validator && { "if-range": validator }) };
}

/** The length of the whole file, if `next` goes on with the same file at `offset`. */
function lengthIfContinued(start: HttpResponse, next: HttpResponse, offset: number): number | undefined {
  const [, from, total] = /^bytes (\d+)-\d+\/(\d+)$/.exec(next.header("content-range") ?? "") ?? [];
  const isSameFile =
    (declaredLength(start) ?? Number(total)) === Number(total) &&
    (validatorOf(next) ?? validatorOf(start)) === validatorOf(start) &&
    next.header("content-encoding") === start.header("content-encoding");
  return next.status === 206 && Number(from) === offset && isSameFile ? Number(total) : undefined;
}

/** Zero without a Retry-After. */
export function requestedPauseMs(host: Host, response: HttpResponse): number {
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
