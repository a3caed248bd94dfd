import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/fixture";
import { serve } from "../support/loopback";

const repositoryWith = (lines: string, files = {}) =>
  temporaryFolder({ ...CLEAN_REPOSITORY, [WIDGET_EBUILD]: `${CLEAN_EBUILD}${lines}\n`, ...files });

test("nothing but --net tries a URL", async () => {
  const { url, requests } = await serve();
  const root = repositoryWith("", {
    "metadata/pkgcheck.conf": "[DEFAULT]\nnet = true\nchecks = +HomepageUrlCheck\n",
    ".ebuildkit.jsonc": '{"rules": {"DeadUrl": "error"}}',
  });
  const args = ["check", "--all-rules", "--only=DeadUrl", "--stand-in", url];
  expect(await runCli(root, args)).toMatchObject({ status: 0, stderr: expect.stringContaining("without --net") });
  expect(requests).toEqual([]);
  expect(await runCli(root, [...args, "--net"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("[DeadUrl]"),
  });
});

test("drops an endless download, names a doubt, and applies the safe fix", async () => {
  const block = Buffer.alloc(64 * 1024);
  const { url } = await serve({
    "/example.org/widget": { status: 429 },
    "/a.example/old.tgz": [{ status: 301, headers: { location: "https://a.example/old.tgz" } }, "bytes"],
    "/a.example/endless.tgz": (_, response) => void response.on("drain", () => response.write(block)).write(block),
  });
  const root = repositoryWith('SRC_URI="http://a.example/old.tgz https://a.example/endless.tgz"');
  const { stderr } = await runCli(root, ["check", "--net", "--fix", "--only=HttpsUrlAvailable", "--stand-in", url]);
  expect(stderr).toContain("https://example.org/widget works: the server answers 429");
  expect(stderr).toContain("Tried 3 URLs, and 1 gave no clear answer.");
  expect(readFileSync(join(root, WIDGET_EBUILD), "utf8")).toContain('"https://a.example/old.tgz');
});

test("an index answers for PyPI, and no sdist is downloaded", async () => {
  const { url, requests } = await serve({
    "/example.org/widget": "home",
    "/simple/widget/": {
      headers: { "content-type": "text/html" },
      body: '<a href="/widget-1.0.tar.gz">widget-1.0.tar.gz</a>',
    },
  });
  const folder = "https://files.pythonhosted.org/packages/source/w/widget";
  const root = repositoryWith(`SRC_URI="${folder}/widget-1.0.tar.gz ${folder}/widget-0.9.tar.gz"`, {
    "app-misc/widget/metadata.xml":
      '<pkgmetadata><upstream><remote-id type="pypi">widget</remote-id></upstream></pkgmetadata>',
  });
  const args = ["check", "--net", "--only=DeadUrl", "--format=json", "--stand-in", url, "--index-url", url];
  const { stdout } = await runCli(root, args);
  expect(stdout.trim().split("\n")).toEqual([expect.stringContaining("widget-0.9.tar.gz` is dead")]);
  expect(new Set(requests.map(({ path }) => path))).toEqual(new Set(["/example.org/widget", "/simple/widget/"]));
});
