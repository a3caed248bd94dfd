import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { findProgram } from "../../../server/src/host/find-program";
import { runCli, temporaryFolder } from "../../support/cli";
import { GO_PROJECT, GO_PROXY } from "../../support/go-modules";
import { serve } from "../../support/loopback";
import { archiveOf, filesUnder } from "../../support/python-index";

const EBUILD = "app-misc/vase/vase-1.ebuild";

async function setUp(project: Record<string, string>, files: Record<string, string> = {}) {
  const root = temporaryFolder({
    "metadata/layout.conf": "masters =\nthin-manifests = true\n",
    "profiles/repo_name": "mine\n",
    "eclass/go-module.eclass": 'BDEPEND=">=dev-lang/go-1.22:="\n',
    ...files,
  });
  const server = await serve({
    ...GO_PROXY,
    "/github.com/team/vase/archive/refs/tags/v1.tar.gz": await archiveOf("", filesUnder("vase-1", project)),
    "/github.com/team/vase/archive/refs/tags/v2.tar.gz": await archiveOf("", filesUnder("vase-2", project)),
  });
  const run = (args: string[], environment = {}) =>
    runCli(root, [...args, "--stand-in", server.url, "--distdir", "dist"], environment);
  return { root, server, run };
}

describe("a new Go package", () => {
  async function create(project: Record<string, string>, ...flags: string[]) {
    const { root, server, run } = await setUp(project);
    const homepage = ["--homepage", "https://github.com/team/vase"];
    const { stderr } = await run(["new", "package", "app-misc/vase", "1", "--build-system=go", ...homepage, ...flags]);
    return { ebuild: readFileSync(join(root, EBUILD), "utf8"), stderr, requests: server.requests };
  }

  it("depends on the Go that go.mod asks for", async () => {
    const { ebuild, stderr } = await create({ "go.mod": GO_PROJECT["go.mod"].replace("1.18", "1.25.1") });
    expect(ebuild).toContain('\n\nBDEPEND=">=dev-lang/go-1.25.1"\n\nsrc_compile');
    expect(ebuild).toContain("${P}-deps.tar.xz");
    expect(stderr).toContain("ebuildkit go-deps app-misc/vase 1");
  });

  it("has no bound that the eclass has, and no tarball beside vendor/", async () => {
    const { ebuild, stderr } = await create({ ...GO_PROJECT, "vendor/modules.txt": "" });
    expect(ebuild).not.toMatch(/BDEPEND|deps\.tar/);
    expect(stderr).toContain("Go 1.18, which go-module.eclass ensures");
  });

  it("takes nothing but a version from go.mod", async () => {
    expect((await create({ "go.mod": "go 1.25$(reboot)\n" })).ebuild).not.toContain("BDEPEND");
  });

  it("is still made when go.mod cannot be read", async () => {
    const { ebuild, stderr } = await create({ "cli/go.mod": "go 1.25\n" });
    expect(ebuild).toContain("inherit go-module");
    expect(stderr).toContain("go.mod was not read, so check the Go version. vase-1.tar.gz has cli/go.mod, but");
  });

  it.each(["--no-download", "--homepage=https://example.org/vase"])("asks no server with %s", async (flag) => {
    expect((await create(GO_PROJECT, flag)).requests).toEqual([]);
  });
});

describe.skipIf(!findProgram(["go"]))("the dependency tarball", () => {
  const ebuild = (tarball: string, more = "") => ({
    [EBUILD]: `EAPI=8\ninherit go-module\nSRC_URI="https://github.com/team/vase/archive/refs/tags/v\${PV}.tar.gz -> \${P}.tar.gz
      https://example.org/${tarball}"\n${more}\n`,
  });
  const listingOf = (path: string) => execFileSync("tar", ["-tf", path], { encoding: "utf8" }).trimEnd().split("\n");

  it("lets go verify and find every module without the network", async () => {
    const { root, run } = await setUp(GO_PROJECT, ebuild("${P}-deps.tar.xz"));
    expect(await run(["go-deps", "app-misc/vase", "2"])).toMatchObject({
      stdout: `created ${root}/dist/vase-2-deps.tar.xz\n`,
      stderr: expect.stringContaining("Publish it at https://example.org/vase-2-deps.tar.xz") as string,
    });
    const work = temporaryFolder(GO_PROJECT);
    execFileSync("tar", ["-xf", `${root}/dist/vase-2-deps.tar.xz`, "-C", work]);
    const env = { ...process.env, GOPROXY: "off", GOFLAGS: "-modcacherw", GOMODCACHE: `${work}/go-mod` };
    const go = (...args: string[]) => execFileSync("go", args, { cwd: work, env, encoding: "utf8" });
    expect(go("mod", "verify")).toBe("all modules verified\n");
    expect(go("list", "-f", "{{.GoFiles}}", "example.org/Clay")).toBe("[clay.go]\n");
  });

  it.each([
    ["", "vase-1/vendor"],
    ["src_prepare() {\n\tln -sv ../vendor ./ || die\n}", "vendor"],
  ])("holds a vendor folder where an ebuild with %j looks for it", async (more, folder) => {
    const { root, run } = await setUp(GO_PROJECT, ebuild("${P}-vendor.tar.gz", more));
    await run(["go-deps", EBUILD]);
    expect(listingOf(`${root}/dist/vase-1-vendor.tar.gz`)).toEqual([
      `${folder}/example.org/Clay/clay.go`,
      `${folder}/modules.txt`,
    ]);
  });

  it("replaces a file only with --force, and comes out the same each time", async () => {
    const { root, run } = await setUp(GO_PROJECT, { ...ebuild("${P}-deps.tar.gz"), "dist/vase-1-deps.tar.gz": "mine" });
    const path = `${root}/dist/vase-1-deps.tar.gz`;
    expect((await run(["go-deps", EBUILD])).stderr).toContain("exists already");
    expect(readFileSync(path, "utf8")).toBe("mine");
    await run(["go-deps", EBUILD, "--force"]);
    await run(["go-deps", EBUILD, "--output", "again.tar.gz"]);
    expect(readFileSync(path)).toEqual(readFileSync(`${root}/again.tar.gz`));
  });

  const manifest = (name: string) => ({ "app-misc/vase/Manifest": `DIST ${name} 1 SHA512 0a\n` });
  it.each([
    ["checksum mismatch", { "go.sum": GO_PROJECT["go.sum"].replace(/h1:.../, "h1:AAA") }, {}, {}],
    ["needs no tarball", { "vendor/modules.txt": "" }, {}, {}],
    ["vase-1.tar.gz is not the file that the Manifest recorded", {}, manifest("vase-1.tar.gz"), {}],
    ["The Manifest has vase-1-deps.tar.xz already", {}, manifest("vase-1-deps.tar.xz"), {}],
    ["It comes with dev-lang/go", {}, {}, { PATH: "/nowhere" }],
  ])("is refused with %j, and leaves nothing behind", async (message, project, files, environment) => {
    const { root, run } = await setUp({ ...GO_PROJECT, ...project }, { ...ebuild("${P}-deps.tar.xz"), ...files });
    const cache = temporaryFolder();
    const { status, stderr } = await run(["go-deps", EBUILD], { ...environment, XDG_CACHE_HOME: cache });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(existsSync(`${root}/dist/vase-1-deps.tar.xz`)).toBe(false);
    expect(readdirSync(cache, { recursive: true }).join()).not.toContain("go.mod");
  });
});
