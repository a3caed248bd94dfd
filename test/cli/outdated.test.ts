import { expect, it } from "vitest";
import { repositoryAt } from "../repository/support";
import { runCli, temporaryFolder } from "../support/cli";
import { serve } from "../support/loopback";
import { gitTags } from "../support/upstreams";

const ebuild = (url: string) => `EAPI=8\nSLOT=0\nSRC_URI="${url}"\n`;
const COG = { files: [{ filename: "cog-2.0.tar.gz", url: "cog-2.0.tar.gz", hashes: {} }] };

async function setUp() {
  const standIn = await serve({
    ...gitTags("forge.example/pots/jug", ["v1.0", "v1.1", "v20150101"]),
    "/pypi.org/simple/cog/": { json: COG },
  });
  const top = temporaryFolder(
    repositoryAt("mine", "", {
      "profiles/categories": "a-b\nc-d\n",
      "a-b/cog/cog-1.0.ebuild": ebuild("https://files.pythonhosted.org/packages/source/c/cog/${P}.tar.gz"),
      "a-b/jug/jug-1.0-r1.ebuild": ebuild("https://forge.example/pots/jug/archive/v${PV}.tar.gz"),
      "a-b/odd/odd-1.0.ebuild": ebuild("https://files.example/latest.zip"),
      "c-d/urn/urn-1.0.ebuild": ebuild("https://gone.example/${P}.zip"),
    }),
  );
  const environment = { XDG_CACHE_HOME: temporaryFolder() };
  const outdated = (...args: string[]) =>
    runCli(`${top}/mine`, ["outdated", "--stand-in", standIn.url, ...args], environment);
  return { standIn, outdated };
}

it("prints a line of JSON for each certain release, although a host fails", async () => {
  const { status, stdout, stderr } = await (await setUp()).outdated("--json");
  expect(stdout.split(/\n(?=.)/).map((line) => JSON.parse(line))).toEqual([
    { package: "a-b/cog", current: "1.0", newest: "2.0", source: "pypi:cog", upstreamVersion: "2.0" },
    {
      package: "a-b/jug",
      current: "1.0",
      newest: "1.1",
      source: "git:https://forge.example/pots/jug",
      upstreamVersion: "v1.1",
    },
  ]);
  expect([status, stderr]).toEqual([1, "error: c-d/urn: https://gone.example/ answered 404 Not Found.\n"]);
});

it("lists the rest with --all, and asks again only with --refresh", async () => {
  const { standIn, outdated } = await setUp();
  expect(await outdated("a-b")).toMatchObject({
    status: 0,
    stdout: "a-b/cog 1.0 -> 2.0  pypi:cog\na-b/jug 1.0 -> 1.1  git:https://forge.example/pots/jug\n",
    stderr: "2 checked, 2 outdated, 1 in doubt, 1 with no known upstream. --all lists the rest.\n",
  });
  const { stdout, stderr } = await outdated("a-b", "--all");
  expect(stdout).toMatch(/a-b\/jug 1.0 -> 20150101\? .* Nothing leads up to it from 1.1/);
  expect(stderr).toContain("warning: a-b/odd: Its upstream is not known.");
  expect(standIn.requests).toHaveLength(2);
  await outdated("a-b/jug", "--refresh");
  expect(standIn.requests).toHaveLength(3);
});

it("asks --index-url instead of PyPI", async () => {
  const { standIn, outdated } = await setUp();
  const mirror = await serve({ "/simple/cog/": '<a href="cog-1.5.tar.gz">cog-1.5.tar.gz</a>' });
  expect((await outdated("a-b/cog", "--index-url", mirror.url)).stdout).toBe("a-b/cog 1.0 -> 1.5  pypi:cog\n");
  expect(standIn.requests).toEqual([]);
});

it.for([
  ["a-b/none", "a-b/none: no such file or folder."],
  ["profiles", "There is no package at"],
  ["..", "is not in an ebuild repository"],
])("refuses the path %s", async ([path, message]) => {
  expect(await (await setUp()).outdated(path!)).toMatchObject({ status: 1, stderr: expect.stringContaining(message!) });
});
