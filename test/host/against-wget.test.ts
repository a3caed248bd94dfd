import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { downloadFile } from "../../server/src/distfiles/store";
import { quietJob } from "../repository/support";
import { temporaryFolder } from "../support/cli";
import { loopbackHost, serve, type Route } from "../support/loopback";

const hasWget = spawnSync("wget", ["--version"]).status === 0;
const FILE = createHash("shake256", { outputLength: 5000 }).update("widget").digest();
const COMPRESSED = gzipSync(FILE);

/** Sends at most `bytes` at a time, from where it is asked to. */
function cutEvery(bytes: number, headers: Record<string, string> = {}): Route {
  return ({ headers: { range = "" } }) => {
    const from = Number(/\d+/.exec(range)?.[0] ?? 0);
    const body = FILE.subarray(from);
    const part = from > 0 && { "content-range": `bytes ${from}-${FILE.length - 1}/${FILE.length}` };
    const cutAfter = body.length > bytes ? bytes : undefined;
    return { status: part ? 206 : 200, headers: { ...headers, ...part }, body, cutAfter };
  };
}

const redirect = (location: string, headers = {}) => ({ status: 302, headers: { location, ...headers } });

test.skipIf(!hasWget).each<[string, Record<string, Route>, Uint8Array?]>([
  [
    "a server that compresses unless it is asked not to",
    {
      "/file": ({ headers }) =>
        headers["accept-encoding"] === "identity"
          ? FILE
          : { headers: { "content-encoding": "gzip" }, body: COMPRESSED },
    },
  ],
  [
    "a compressed file that is called an encoding",
    { "/file": { headers: { "content-encoding": "gzip" }, body: COMPRESSED } },
    COMPRESSED,
  ],
  ["a connection that is cut again and again", { "/file": cutEvery(1000) }],
  [
    "the same behind a redirect, with an ETag",
    { "/file": redirect("/real"), "/real": cutEvery(2000, { etag: '"1"' }) },
  ],
  [
    "a redirect that sets cookies",
    {
      "/file": (_, response) => {
        const cookies = ["a=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT", "b=2; Path=/", "c=3; Path=/elsewhere"];
        response.writeHead(302, { location: "/real", "set-cookie": cookies }).end();
        return undefined;
      },
      "/real": ({ headers }) => (headers.cookie?.split("; ").sort().join() === "a=1,b=2" ? FILE : { status: 403 }),
    },
  ],
  ["a header of 20 KB", { "/file": { headers: { "content-security-policy": "x".repeat(20_000) }, body: FILE } }],
  [
    "fifteen redirects",
    { "/file": redirect("/1"), "/15": FILE, "*": ({ url }) => redirect(`/${Number(url!.slice(1)) + 1}`) },
  ],
  ["an answer of 203 from a cache", { "/file": { status: 203, body: FILE } }],
  [
    "a redirect to a name that is not ASCII",
    { "/file": redirect(Buffer.from("/é 1").toString("latin1")), "/%C3%A9%201": FILE },
  ],
  ["a server that wants an Accept header", { "/file": ({ headers }) => (headers.accept ? FILE : { status: 406 }) }],
])("%s gives what wget stores", async (_, routes, expected = FILE) => {
  const url = `${(await serve(routes)).url}/file`;
  const stored = `${temporaryFolder()}/file`;
  // Portage's FETCHCOMMAND, with the tries that its resuming adds, and no pause between them.
  await promisify(execFile)("wget", ["--no-config", "-t", "9", "-T", "60", "--waitretry=0", "-O", stored, url]);
  const host = loopbackHost();
  await downloadFile(host, { url, name: "file" }, "/distfiles/file", quietJob);
  const inHex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
  expect(inHex(readFileSync(stored))).toBe(inHex(expected));
  expect(inHex(host.files.read("/distfiles/file")!)).toBe(inHex(expected));
});
