import dns from "node:dns";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { download, type Download } from "../../server/src/host/download";
import { fetchDocument } from "../../server/src/host/download-cache";
import { get } from "../../server/src/host/node-http";
import { loopbackHost, serve, startLoopback, type Answer, type Route } from "../support/loopback";

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const fetchText = async (request: Download) => text(await download(loopbackHost(), request, buffer));

async function from(route: Route, options: Partial<Download> = {}) {
  const server = await serve({ "/file": route });
  const result = await fetchText({ url: `${server.url}/file`, ...options }).catch((error: Error) => error.message);
  return [result.replace(server.url, ""), server.requests.length];
}

afterEach(() => void vi.unstubAllEnvs());

test.each<[string, Route, string, number]>([
  ["a passing fault", [{ status: 503 }, "whole"], "whole", 2],
  ["a cut body", [{ body: "whole", cutAfter: 2 }, "whole"], "whole", 2],
  ["a lasting fault", { status: 500 }, "/file answered 500 Internal Server Error. Tried 3 times.", 3],
  ["always cut", { body: "whole", cutAfter: 2 }, "Cannot fetch /file: the connection was cut. Tried 3 times.", 3],
  ["a missing file", { status: 404 }, "/file answered 404 Not Found.", 1],
  ["an unasked 304", { status: 304 }, "/file answered 304 Not Modified.", 1],
  ["a loop", { status: 302, headers: { location: "/file" } }, "/file redirects more than 20 times.", 21],
  [
    "a long Retry-After",
    { status: 429, headers: { "retry-after": "600" } },
    "/file answered 429 Too Many Requests. Try again in 600 s.",
    1,
  ],
  [
    "Retry-After as a date",
    { status: 503, headers: { "retry-after": "Mon, 15 Jun 2026 12:05:00 GMT" } },
    "/file answered 503 Service Unavailable. Try again in 300 s.",
    1,
  ],
])("%s", async (_, route, result, requests) => expect(await from(route)).toEqual([result, requests]));

test("the pause that Retry-After asks for is announced, and can be cancelled", async () => {
  const controller = new AbortController();
  const onRetry = (message: string) => controller.abort(new Error(message));
  expect(await from({ status: 429, headers: { "retry-after": "50" } }, { signal: controller.signal, onRetry })).toEqual(
    ["/file answered 429 Too Many Requests. Trying again in 50 s.", 1],
  );
});

test("the size limit holds whether or not the length is declared", async () => {
  const refusal = ["/file is larger than the limit of 4 bytes.", 1];
  expect(await from("12345", { maxBytes: 4 })).toEqual(refusal);
  expect(await from((_, response) => void response.write("12345"), { maxBytes: 4 })).toEqual(refusal);
});

test("progress ends at the total", async () => {
  const onProgress = vi.fn();
  await from("12345", { onProgress });
  expect(onProgress).toHaveBeenLastCalledWith(5, 5);
});

test("a server that is down is named, without the password", async () => {
  const server = await startLoopback();
  await server.close();
  await expect(fetchText({ url: server.url.replace("//", "//me:secret@") })).rejects.toThrow(
    `Cannot fetch ${server.url}: the connection was refused.`,
  );
});

test("credentials in the URL are sent, but not to another server", async () => {
  const other = await serve({ "/file": "moved" });
  const server = await serve({ "/file": { status: 302, headers: { location: `${other.url}/file` } } });
  expect(await fetchText({ url: `${server.url.replace("//", "//me:p%40ss@")}/file` })).toBe("moved");
  expect(server.requests[0]!.headers.authorization).toBe(`Basic ${btoa("me:p@ss")}`);
  expect(other.requests[0]!.headers.authorization).toBeUndefined();
  expect(other.requests[0]!.headers["user-agent"]).toMatch(/^ebuildkit/);
});

test("http_proxy is used, except for the hosts in no_proxy", async () => {
  const [server, proxy] = [await serve({ "*": "direct" }), await serve({ "*": "proxied" })];
  vi.stubEnv("http_proxy", proxy.url);
  vi.stubEnv("no_proxy", "another.example");
  expect(await fetchText({ url: server.url })).toBe("proxied");
  vi.stubEnv("no_proxy", "127.0.0.1");
  expect(await fetchText({ url: server.url })).toBe("direct");
});

test("a request can go past the proxy", async () => {
  const [server, proxy] = [await serve({ "/": { status: 302, headers: { location: "/next" } } }), await serve()];
  vi.stubEnv("http_proxy", proxy.url);
  vi.stubEnv("no_proxy", "");
  const response = await loopbackHost().http.get({ url: server.url, isDirect: true });
  await response.discard();
  expect([response.status, server.requests.length, proxy.requests.length]).toEqual([302, 1, 0]);
});

test("a cookie goes back only to where it belongs", async () => {
  const other = await serve({ "*": "moved" });
  const headers = { location: `${other.url}/file`, "set-cookie": "pass=1; Path=/private" };
  const server = await serve({ "*": { status: 302, headers } });
  await fetchText({ url: `${server.url}/private/file`, headers: { Cookie: "given=1" } });
  expect([server, other].map(({ requests }) => requests[0]!.headers.cookie)).toEqual(["given=1", undefined]);
});

test.each<[string, Answer]>([
  ["has changed", { status: 206, headers: { etag: '"2"', "content-range": "bytes 2-4/5" }, body: "XXX" }],
  ["has another length", { status: 206, headers: { "content-range": "bytes 2-5/6" }, body: "XXXX" }],
  ["is sent from another place", { status: 206, headers: { "content-range": "bytes 3-4/5" }, body: "XX" }],
  ["has become shorter", { status: 416 }],
])("a cut file that %s is not pieced together", async (_, rest) => {
  expect(await from([{ headers: { etag: '"1"' }, body: "first", cutAfter: 2 }, rest, "anew"])).toEqual(["anew", 3]);
});

test("a slow handshake on IPv4 is waited for when IPv6 is refused", async () => {
  const server = await serve({ "/": "reached" });
  const addresses = [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ];
  // While this thread is held, the handshake's end goes unnoticed and Node's limit for one address runs out.
  const lookUp = (_name: string, _options: unknown, answer: (error: null, found: typeof addresses) => void) =>
    setImmediate(() => {
      answer(null, addresses);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    });
  const spy = vi.spyOn(dns, "lookup").mockImplementation(lookUp as never);
  onTestFinished(() => spy.mockRestore());
  const response = await get({ url: server.url.replace("127.0.0.1", "localhost") });
  expect([text(await buffer(response.body)), spy.mock.calls.length]).toEqual(["reached", 1]);
});

test("a document is inflated, and sent again only when it has changed", async () => {
  let etag = '"1"';
  const statuses: number[] = [];
  const server = await serve({
    "/": ({ headers }) => {
      const status = headers["if-none-match"] === etag ? 304 : 200;
      statuses.push(status);
      return status === 304 ? { status } : { headers: { etag, "content-encoding": "gzip" }, body: gzipSync(etag) };
    },
  });
  const host = loopbackHost();
  const read = async () => text((await fetchDocument(host, { url: server.url })).bytes);
  expect([await read(), await read()]).toEqual(['"1"', '"1"']);
  etag = '"2"';
  expect(await read()).toBe('"2"');
  expect(statuses).toEqual([200, 304, 200]);
});

test("the size limit of a document counts inflated bytes", async () => {
  const server = await serve({ "/": { headers: { "content-encoding": "gzip" }, body: gzipSync("x".repeat(5000)) } });
  await expect(fetchDocument(loopbackHost(), { url: server.url, maxBytes: 1024 })).rejects.toThrow("limit of 1 KiB");
});
