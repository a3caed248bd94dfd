import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import pLimit, { type LimitFunction } from "p-limit";
import { messageOf, UserError } from "../base/errors";
import { withoutCredentials } from "../base/urls";
import { formatBytes } from "./download";
import { MAX_DOCUMENT_BYTES } from "./download-cache";
import type { Http, HttpRequest, HttpResponse } from "./host";

/** As a browser has. */
export const REQUESTS_PER_HOST = 6;
/** For hosts that publish a rate. */
const MIN_INTERVAL_MS: ReadonlyMap<string, number> = new Map([["rubygems.org", 100]]);
/** A host is given up after so many failures in a row. One that has answered may only have a few broken pages. */
const MAX_FAILURES = { unheard: 2 * REQUESTS_PER_HOST, heard: 10 * REQUESTS_PER_HOST };
const SILENCE_LIMIT_MS = 15_000;
const REMEMBERED_BYTES = 32 * 2 ** 20;

interface Server {
  readonly limit: LimitFunction;
  nextStart: Promise<unknown>;
  hasAnswered: boolean;
  failures: number;
  /** Set once it is given up. */
  lastFailure?: string;
}

type Whole = Omit<HttpResponse, "body" | "discard"> & { readonly bytes: Uint8Array };

/**
 * For one run that asks for many small documents at once. Each host gets a few requests at a time, the same
 * document is not asked for again, and a host that is down fails the rest of its requests at once.
 */
export function politely(http: Http, silenceLimitMs = SILENCE_LIMIT_MS): Http {
  const servers = new Map<string, Server>();
  const underWay = new Map<string, Promise<Whole>>();
  const answered = new LRUCache<string, Whole>({
    maxSize: REMEMBERED_BYTES,
    sizeCalculation: ({ bytes }) => bytes.length + 1,
  });

  async function ask(server: Server, host: string, request: HttpRequest): Promise<Whole> {
    if (server.lastFailure)
      throw new UserError(`${host} keeps failing, and was not asked again: ${server.lastFailure}`);
    const interval = MIN_INTERVAL_MS.get(host);
    const turn = server.nextStart;
    if (interval) server.nextStart = turn.then(() => sleep(interval));
    await turn;
    request.signal?.throwIfAborted();
    const fail = (cause: string): void => {
      if (++server.failures >= MAX_FAILURES[server.hasAnswered ? "heard" : "unheard"]) server.lastFailure = cause;
    };
    try {
      const response = await readWhole(http, request, silenceLimitMs);
      if (response.status === 429 || response.status >= 500) fail(`it answered ${response.status}.`);
      else [server.hasAnswered, server.failures] = [true, 0];
      return response;
    } catch (error) {
      fail(messageOf(error));
      throw error;
    }
  }

  function enqueue(key: string, request: HttpRequest): Promise<Whole> {
    const { host } = new URL(request.url);
    const server = servers.get(host) ?? {
      limit: pLimit(REQUESTS_PER_HOST),
      nextStart: Promise.resolve(),
      hasAnswered: false,
      failures: 0,
    };
    servers.set(host, server);
    const asked = server.limit(ask, server, host, request).finally(() => underWay.delete(key));
    underWay.set(key, asked);
    return asked;
  }

  return {
    async get(request) {
      const key = JSON.stringify([request.url, request.headers, request.skipsBody]);
      const response = answered.get(key) ?? (await (underWay.get(key) ?? enqueue(key, request)));
      if (response.status === 200) answered.set(key, response);
      return { ...response, body: Readable.from([response.bytes]), discard: () => Promise.resolve() };
    },
  };
}

async function readWhole(http: Http, request: HttpRequest, silenceLimitMs: number): Promise<Whole> {
  const url = withoutCredentials(request.url);
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), silenceLimitMs);
  const signal = request.signal ? AbortSignal.any([request.signal, silence.signal]) : silence.signal;
  try {
    const { body, status, header, cookies, discard } = await http.get({ ...request, signal });
    if (request.skipsBody) {
      await discard().catch(() => undefined);
      return { status, header, cookies, bytes: new Uint8Array() };
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body) {
      timer.refresh();
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_DOCUMENT_BYTES)
        throw new UserError(`${url} is larger than the limit of ${formatBytes(MAX_DOCUMENT_BYTES)}.`);
    }
    return { status, header, cookies, bytes: Buffer.concat(chunks) };
  } catch (error) {
    throw silence.signal.aborted ? new UserError(`${url} was silent for ${silenceLimitMs / 1000} s.`) : error;
  } finally {
    clearTimeout(timer);
  }
}
