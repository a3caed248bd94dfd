import { expect, test } from "vitest";
import { parseStandIn, routedHttp } from "../../../server/src/autogen/run/routing";
import type { HttpRequest } from "../../../server/src/host/host";
import { autogenRepository, push, script, SCRIPT, TEMPLATE, valueInAutogen } from "../../support/autogens";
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

/** Follows a chain of redirects through a network in memory, and says where each hop went with what authorization. */
async function hopsOf(chain: string[], standIn?: URL) {
  const hops: string[] = [];
  const get = async ({ url, headers }: HttpRequest) => {
    const location = chain[hops.push(`${url} ${headers?.authorization ?? "-"}`)];
    const body = (async function* () {})();
    return { url, status: location ? 302 : 200, header: () => location, body, discard: async () => undefined };
  };
  const host = memoryHost({}, { http: { get }, environment: { GH_TOKEN: "made-up" } });
  await routedHttp(host, standIn).get({ url: chain[0]! });
  return hops;
}

test("the token goes to GitHub's API alone, whatever redirects", async () => {
  const others = ["https://github.com/a", "http://api.github.com/a", "https://api.github.com.example.org/a"];
  expect(await hopsOf(["https://api.github.com/a", ...others, "https://api.github.com/b"])).toEqual([
    "https://api.github.com/a Bearer made-up",
    ...others.map((url) => `${url} -`),
    "https://api.github.com/b Bearer made-up",
  ]);
});

test("a stand-in gets every hop, and no token", async () => {
  expect(
    await hopsOf(["https://api.github.com/a?b", "https://example.org/c"], parseStandIn("http://127.0.0.1:1/x/")),
  ).toEqual(["http://127.0.0.1:1/x/api.github.com/a?b -", "http://127.0.0.1:1/x/example.org/c -"]);
});

test.each(["http://example.org", "http://127.0.0.1.example.org", "8000"])("%s cannot be a stand-in", (address) => {
  expect(() => parseStandIn(address)).toThrow("must be on this machine");
});
