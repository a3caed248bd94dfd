import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { runCli, temporaryFolder } from "../support/cli";
import { serve } from "../support/loopback";
import { startServer } from "../support/lsp";
import { filesUnder, indexPages, PYTHON_MASTER } from "../support/python-index";

const stored = (name: string) => readFileSync(`test/released/version-1/${name}`, "utf8");
const LAYOUT = { "metadata/layout.conf": "masters = gentoo\nthin-manifests = true\n", "profiles/repo_name": "mine\n" };

describe(".ebuildkit.jsonc of version 1", () => {
  async function setUp(files = {}) {
    const pages = await indexPages([
      { name: "cog", requires: ["spring"] },
      { name: "spring" },
      { requires: ['cog; extra == "fast"'] },
      { version: "2.0" },
    ]);
    const [, sdist] = Object.entries(pages).find(([path]) => path.endsWith("/widget-1.0.tar.gz"))!;
    const { url } = await serve({ ...pages, "/other/widget-1.0.tar.gz": sdist });
    const config = stored("ebuildkit.jsonc").replaceAll('"INDEX_URL', `"${url}`);
    const top = temporaryFolder({
      ...filesUnder("master", PYTHON_MASTER),
      ...filesUnder("mine", { ...LAYOUT, ...files, ".ebuildkit.jsonc": config }),
    });
    const read = (path: string) => readFileSync(join(top, "mine", path), "utf8");
    return { url, config, read, run: (...args: string[]) => runCli(join(top, "mine"), ["--root", top, ...args]) };
  }

  it("gives each of its values to sync, and stays as it is", async () => {
    const { url, config, read, run } = await setUp();
    const { status, stdout } = await run("sync");
    expect([status, stdout.match(/\S+\.ebuild/g)?.sort()]).toEqual([
      0,
      ["app-misc/gadget/gadget-1.0_p1.ebuild", "app-misc/gadget/gadget-9999.ebuild", "dev-util/cog/cog-1.0.ebuild"],
    ]);
    const metadata = async (path: string) => JSON.parse((await run("metadata", "--json", path)).stdout).metadata;
    expect(await metadata("app-misc/gadget/gadget-1.0_p1.ebuild")).toMatchObject({
      DESCRIPTION: "A gadget under another name",
      HOMEPAGE: "https://example.org/gadget",
      SRC_URI: expect.stringContaining(`${url}/other/widget-1.0.tar.gz`),
      LICENSE: "BSD",
      KEYWORDS: "~x86",
      IUSE: expect.stringMatching(/\bfast\b/),
    });
    expect(await metadata("dev-util/cog")).toMatchObject({ KEYWORDS: "~amd64", SRC_URI: expect.stringContaining(url) });
    expect(read("app-misc/gadget/gadget-9999.ebuild")).toContain("https://example.org/gadget.git");
    expect(read("app-misc/gadget/metadata.xml")).toMatch(/gadget@example.org[^]*Gadget team/);
    expect(read("dev-util/cog/metadata.xml")).toMatch(/python@example.org[^]*Python team/);
    expect(read(".ebuildkit.jsonc")).toBe(config);
  });

  it("gives its dialect and severities to check, and has no finding itself", async () => {
    const lines = ["EAPI=8", "", "", 'KEYWORDS="x86 amd64" ', `# ${"long ".repeat(30)}line`, "", ""];
    const { run } = await setUp({ "app-misc/a/a-1.ebuild": lines.join("\n") });
    const findings = (await run("check", "--format", "json", ".")).stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const severities = Object.fromEntries(findings.map(({ code, severity }) => [code, severity]));
    expect(severities).toMatchObject({
      DoubleEmptyLine: "error",
      TrailingEmptyLine: "warning",
      WhitespaceFound: "info",
      ExcessiveLineLength: "hint",
    });
    expect(severities).not.toHaveProperty("UnsortedKeywords");
    expect(findings.filter(({ file }) => file.endsWith(".jsonc"))).toEqual([]);
    expect((await run("new", "package", "app-misc/b", "1", "--build-system", "meson", "--pretend")).stdout).toContain(
      'KEYWORDS="*"',
    );
  });
});

it("previews with every value of a values file of version 1", async () => {
  const template = "app-misc/widget/templates/widget.tmpl";
  const root = temporaryFolder({
    ...LAYOUT,
    "app-misc/widget/autogen.py": "",
    [template]: "{{ [version, revision, ratio, unmasked, description, patches, options] }} {{ artifacts[0].src_uri }}",
    [`${template}.preview.jsonc`]: stored("widget.tmpl.preview.jsonc"),
  });
  const server = await startServer(root);
  expect(
    await server.connection.sendRequest("ebuild/preview", { uri: pathToFileURL(join(root, template)).href }),
  ).toMatchObject({
    output: {
      text:
        "['22.1.0', 2, 1.0, True, None, ['b.patch', 'a.patch'], {'z': 1, 'a': {'nested': False}}] " +
        "https://example.org/v22.1.0.tar.gz -> widget-22.1.0.tar.gz",
    },
  });
});
