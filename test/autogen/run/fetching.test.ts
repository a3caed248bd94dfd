import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createFetcher } from "../../../server/src/autogen/run/fetcher";
import { parseStandIn } from "../../../server/src/host/stand-in";
import type { HttpRequest } from "../../../server/src/host/host";
import { autogenRepository, push, script, SCRIPT, TEMPLATE, valueInAutogen } from "../../support/autogens";
import { loopbackHost, serve, type Answer } from "../../support/loopback";
import { memoryHost } from "../../support/memory-host";

const reading = (url: string) => `await hub.pkgtools.fetch.get_page("${url}")`;

test("a page is kept for 15 minutes and a distfile for good, and an old page stands in for a failing one", async () => {
  const text = script(
    push(`page=${reading("https://example.org/")}, artifacts=[hub.Artifact("https://example.org/a")]`),
  );
  const { run, clock, server } = await autogenRepository(
    { [SCRIPT]: text, [TEMPLATE]: "{{ page }}" },
    { "/example.org/": ["first", "second", "third", { status: 403 }, { status: 404 }], "/example.org/a": "a" },
  );
  const pageAt = async (minutes: number, refresh = false) => {
    clock.minutes = minutes;
    const { files, failures, warnings } = await run({ refresh });
    return [files["app-misc/tool/tool-1.ebuild"], ...failures, ...warnings].join(" ").trim();
  };
  const downloads = () => server.requests.filter(({ path }) => path.endsWith("/a")).length;
  expect([await pageAt(0), await pageAt(14), await pageAt(16), downloads()]).toEqual(["first", "first", "second", 1]);
  expect([await pageAt(16, true), downloads()]).toEqual(["third", 2]);
  expect(await pageAt(60)).toMatch(/^third .* 403 Forbidden\. The answer of 2026-06-15T12:16 UTC was used/);
  expect(await pageAt(60)).toContain("404 Not Found");
});

test("many distfiles are fetched a few at a time", async () => {
  const text = script(push('artifacts=[hub.Artifact(f"https://example.org/{n}") for n in range(40)]'));
  let [open, most] = [0, 0];
  const { run, server } = await autogenRepository({ [SCRIPT]: text, [TEMPLATE]: "" });
  server.routes["*"] = (_, response) => {
    most = Math.max(most, ++open);
    setTimeout(() => response.end(String(open--)), 20);
    return undefined;
  };
  expect((await run()).files["app-misc/tool/Manifest"]?.match(/^DIST/gm)).toHaveLength(40);
  expect(most).toBeLessThanOrEqual(8);
});

test("a short rate limit is waited out, and a long one explained", async () => {
  const reset = String(Date.UTC(2026, 5, 15, 12, 40) / 1000);
  const routes = {
    "/api.github.com/short": [{ status: 403, headers: { "retry-after": "0" } }, "answer"],
    "/api.github.com/long": { status: 403, headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset } },
  };
  expect(await valueInAutogen(reading("https://api.github.com/short"), routes)).toBe("answer");
  expect(await valueInAutogen(reading("https://api.github.com/long"), routes)).toBe(
    "GitHub's rate limit is used up for another 40 min. A token in the environment variable GITHUB_TOKEN raises it.",
  );
});

test("a limit that is used up costs one request and one message, however many packages are left", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `tool${index}`);
  const files = names.map((name) => [`app-misc/${name}/autogen.py`, script(reading(`https://api.github.com/${name}`))]);
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Date.UTC(2026, 5, 15, 13) / 1000) };
  const { run, server } = await autogenRepository(Object.fromEntries(files), { "*": { status: 403, headers } });
  expect((await run()).failures).toEqual([expect.stringContaining("used up for another 60 min")]);
  expect(server.requests).toHaveLength(1);
});

const SECONDARY = '{"message": "You have exceeded a secondary rate limit."}';

test.each<[Answer, string]>([
  [{ status: 403, headers: { "retry-after": "90" } }, "Trying again in 90 s."],
  [{ status: 429, headers: { "retry-after": "60" } }, "Trying again in 60 s."],
  [{ status: 429 }, "Trying again in 60 s."],
  [{ status: 403, body: SECONDARY }, "Trying again in 60 s."],
  [{ status: 403, headers: { "content-encoding": "gzip" }, body: gzipSync(SECONDARY) }, "Trying again in 60 s."],
  [{ status: 403, body: '{"message": "Repository access blocked"}' }, "answered 403 Forbidden."],
])("GitHub's refusal %# ends in: $1", async (answer, outcome) => {
  const server = await serve({ "*": answer });
  const stop = new AbortController();
  const job = { signal: stop.signal, progress: (message: string) => stop.abort(new Error(message)) };
  const fetcher = createFetcher(loopbackHost(), { standIn: new URL(server.url), refresh: false, job, warn: () => {} });
  await expect(fetcher.page("https://api.github.com/a", 0)).rejects.toThrow(outcome);
  expect(server.requests).toHaveLength(1);
});

/** Follows a chain of redirects through a network in memory, and says where each hop went with what authorization. */
async function hopsOf(chain: string[], standIn?: URL, token = "made-up", dotAutogen = "") {
  const hops: string[] = [];
  const warnings: string[] = [];
  const get = async ({ url, headers }: HttpRequest) => {
    const location = chain[hops.push(`${url} ${headers?.authorization ?? "-"}`)];
    const body = (async function* () {})();
    const header = (name: string) => (name === "location" ? location : undefined);
    return { status: location ? 302 : 200, header, body, discard: async () => undefined };
  };
  const host = memoryHost({ "/home/user/.autogen": dotAutogen }, { http: { get }, environment: { GH_TOKEN: token } });
  const warn = (message: string) => void warnings.push(message);
  await createFetcher(host, { standIn, refresh: false, job: { progress: () => undefined }, warn }).page(chain[0]!, 0);
  return [...hops, ...warnings];
}

test("the token goes to GitHub's API alone, whatever redirects", async () => {
  const others = ["https://github.com/a", "http://api.github.com/a", "https://api.github.com.example.org/a"];
  expect(await hopsOf(["https://api.github.com/a", ...others, "https://api.github.com/b"])).toEqual([
    "https://api.github.com/a Bearer made-up",
    ...others.map((url) => `${url} -`),
    "https://api.github.com/b Bearer made-up",
  ]);
});

test("the token of metatools is used, unless the environment has one", async () => {
  const api = "https://api.github.com/a";
  const settings = "authentication:\n  api.github.com:\n    username: me\n    password: from-file\n";
  expect(await hopsOf([api], undefined, "", settings)).toEqual([`${api} Bearer from-file`]);
  expect(await hopsOf([api], undefined, "made-up", settings)).toEqual([`${api} Bearer made-up`]);
  expect(await hopsOf([api], undefined, "", settings.replace("from-file", "from: file"))).toEqual([
    `${api} -`,
    "Line 4 of ~/.autogen is not valid YAML, so no token is taken from it.",
  ]);
});

test("a stand-in gets every hop, and no token", async () => {
  expect(
    await hopsOf(["https://api.github.com/a?b", "https://example.org/c"], parseStandIn("http://127.0.0.1:1/x/")),
  ).toEqual(["http://127.0.0.1:1/x/api.github.com/a?b -", "http://127.0.0.1:1/x/example.org/c -"]);
});

test.each(["http://example.org", "http://127.0.0.1.example.org", "8000"])("%s cannot be a stand-in", (url) => {
  expect(() => parseStandIn(url)).toThrow("must be on this machine");
});
