import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import type { Host } from "../../server/src/host/host";
import { get } from "../../server/src/host/node-http";
import { memoryHost, type Files } from "./memory-host";

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** Sent as the body, with its content type. */
  json?: unknown;
  /** Declares the whole length, but closes the connection after this many bytes. */
  cutAfter?: number;
}

type Reply = string | Uint8Array | Answer;
/** A list is answered in turn, and its last item from then on. A function that returns nothing answers by itself. */
export type Route = Reply | Reply[] | ((request: IncomingMessage, response: ServerResponse) => Reply | undefined);

export interface Loopback {
  /** Such as `http://127.0.0.1:40000`. */
  url: string;
  /** By path, with or without the query; `*` takes the rest, which is otherwise 404. May be changed later. */
  routes: Record<string, Route>;
  requests: { path: string; headers: IncomingHttpHeaders }[];
  close(): Promise<void>;
}

/** A server on 127.0.0.1 until `close` is called. */
export async function startLoopback(routes: Record<string, Route> = {}): Promise<Loopback> {
  const requests: Loopback["requests"] = [];
  const server = createServer((request, response) => {
    const path = request.url!;
    const turn = requests.filter((earlier) => earlier.path === path).length;
    requests.push({ path, headers: request.headers });
    const route = routes[path] ?? routes[path.split("?")[0]!] ?? routes["*"] ?? { status: 404 };
    const replies = typeof route === "function" ? [route(request, response)] : Array.isArray(route) ? route : [route];
    const reply = replies[Math.min(turn, replies.length - 1)];
    if (reply === undefined) return;
    send(response, typeof reply === "string" || reply instanceof Uint8Array ? { body: reply } : reply);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, routes, requests, close };
}

/** A server that lasts until the current test ends. */
export async function serve(routes: Record<string, Route> = {}): Promise<Loopback> {
  const server = await startLoopback(routes);
  onTestFinished(server.close);
  return server;
}

/** Real HTTP that refuses to ask for any URL but 127.0.0.1. */
export const loopbackHttp: Host["http"] = {
  get: (request) =>
    URL.canParse(request.url) && new URL(request.url).hostname !== "127.0.0.1"
      ? Promise.reject(new Error(`unexpected request for ${request.url}`))
      : get(request),
};

/** A disk in memory, with `loopbackHttp`. */
export function loopbackHost(files: Files = {}): Host {
  return memoryHost(files, { http: loopbackHttp });
}

function send(response: ServerResponse, { status = 200, headers, body = "", json, cutAfter }: Answer): void {
  const bytes = Buffer.from(json === undefined ? body : JSON.stringify(json));
  const type = json === undefined ? {} : { "content-type": "application/json" };
  response.writeHead(status, { ...type, "content-length": bytes.length, ...headers });
  if (cutAfter === undefined) response.end(bytes);
  else response.write(bytes.subarray(0, cutAfter), () => response.destroy());
}
