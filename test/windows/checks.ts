// Runs on Windows, in a folder that holds dist/ and the example overlay.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import type * as lsp from "vscode-languageserver-protocol";
import { URI } from "vscode-uri";
import { startLspClient } from "../../scripts/lsp-client";
import { indexPages, PYTHON_MASTER } from "../support/python-index";

assert.equal(process.platform, "win32");
const preload = (path: string) => `--import=${pathToFileURL(path)}`;
Object.assign(process.env, {
  XDG_CACHE_HOME: resolve("cache"),
  ELECTRON_RUN_AS_NODE: "1",
  NODE_OPTIONS: [
    "scripts/backstop/loopback-only.js",
    "scripts/editor/electron-traits.js",
    "test/windows/without-keep-alive.js",
  ]
    .map(preload)
    .join(" "),
});

const CLI = resolve("dist/cli.js");
const LANTERN = "app-misc\\lantern\\lantern-2.1.0_rc1.ebuild";
const BROKEN = 'EAPI=8\nSLOT=0\nRDEPEND="("\n';
const read = (...path: string[]) => readFileSync(join(...path), "utf8");

function folderOf(files: Record<string, string>) {
  const root = mkdtempSync(resolve("case-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

function overlay(files: Record<string, string> = {}) {
  const root = folderOf(files);
  cpSync("examples/overlay", root, { recursive: true });
  return root;
}

const brokenPackages = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`app-misc/p${index}/p${index}-1.ebuild`, BROKEN]));

function run(cwd: string, args: string[], expectedStatus = 0) {
  return new Promise<string>((done, fail) => {
    execFile(process.execPath, [CLI, ...args], { cwd, maxBuffer: 1 << 26 }, (error, stdout, stderr) =>
      (error?.code ?? 0) === expectedStatus
        ? done(stdout)
        : fail(new Error(`status ${error?.code}\n${stdout}${stderr}`)),
    );
  });
}

test("check finds nothing in the example overlay, however its path is spelled", async () => {
  const root = overlay();
  const spellings = [".", root, root.replaceAll("\\", "/"), root.slice(2), `\\\\?\\${root}`, "C:app-misc"];
  assert.equal(await run(root, ["check", "--fail-on", "warning", ...spellings]), "");
});

test("check reports on a large repository, from threads", async () => {
  const report = await run(overlay(brokenPackages(320)), ["check", "--only", "InvalidRdepend"], 1);
  assert.equal(report.match(/p\d+-1\.ebuild:3:/g)?.length, 320);
});

test("check --fix and format rewrite a file in place", async () => {
  const path = "app-misc\\vase\\vase-1.ebuild";
  const root = overlay({ [path]: "EAPI=8\nSLOT=0 \n\nsrc_compile() {\n  emake\n}\n" });
  await run(root, ["check", "--fix", "--only", "WhitespaceFound", path]);
  assert.match(read(root, path), /SLOT=0\n/);
  await run(root, ["format", path]);
  assert.match(read(root, path), /\n\temake\n/);
});

test("metadata evaluates the eclasses", async () => {
  assert.match(await run(overlay(), ["metadata", LANTERN]), /SRC_URI=.*lamplighters/);
});

test("query, rdeps and profile read the repository", async () => {
  const root = overlay();
  assert.match(await run(root, ["query", "libwick"]), /dev-libs\/libwick/);
  assert.match(await run(root, ["rdeps", "dev-libs/libwick"]), /app-misc\/lantern/);
  assert.match(await run(root, ["profile", "profiles\\default"]), /amd64/);
});

test("render fills a template", async () => {
  const root = folderOf({ "a/vase.tmpl": 'SLOT="{{ slot }}"', "a/values.json": '{ "slot": 3 }' });
  assert.equal(await run(root, ["render", "a\\vase.tmpl", "--values", "a\\values.json"]), 'SLOT="3"');
});

test("new overlay and new package write files with Unix line ends", async () => {
  const root = folderOf({});
  await run(root, ["new", "overlay", "my\\shelf"]);
  assert.equal(read(root, "my/shelf/profiles/repo_name"), "shelf\n");
  await run(root, [
    "new",
    "package",
    "app-misc/vase",
    "1",
    "--build-system",
    "meson",
    "--overlay",
    join(root, "my\\shelf"),
  ]);
  assert.match(read(root, "my/shelf/app-misc/vase/vase-1.ebuild"), /\nEAPI=\d\n/);
});

test("bump downloads, hashes and renames, and pypi generates", async (context) => {
  const pages = { ...(await indexPages([{}])), "/vase-2.tar.gz": "clay" } as Record<string, string | Uint8Array>;
  const server = createServer(({ url = "" }, response) => response.writeHead(pages[url] ? 200 : 404).end(pages[url]));
  context.after(() => server.close().closeAllConnections());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const root = overlay({ "app-misc/vase/vase-1.ebuild": `EAPI=8\nSLOT=0\nSRC_URI="${url}/\${P}.tar.gz"\n` });
  await run(root, ["bump", "app-misc\\vase", "2", "--rename"]);
  const hash = createHash("blake2b512").update("clay").digest("hex");
  assert.match(
    read(root, "app-misc/vase/Manifest"),
    new RegExp(`^DIST vase-2.tar.gz 4 BLAKE2B ${hash} SHA512 \\w+\n$`),
  );
  assert(!existsSync(join(root, "app-misc/vase/vase-1.ebuild")));

  const python = folderOf({ "metadata/layout.conf": "masters = gentoo\n", "profiles/repo_name": "shelf\n" });
  const options = ["--overlay", python, "--index-url", `${url}/simple`, "--master", folderOf(PYTHON_MASTER)];
  await run(python, ["pypi", "widget", ...options]);
  assert.match(read(python, "dev-python/widget/widget-1.0.ebuild"), /Turns gadgets into widgets/);
});

test("the server checks, explains and navigates under either spelling of a URI", async (context) => {
  const root = overlay(brokenPackages(30));
  const client = await startLspClient({ command: [process.execPath, CLI, "lsp", "--stdio"], folder: root });
  context.after(client.stop);
  const path = join(root, LANTERN);
  const text = read(path).replace("dev-libs/libwick[ssl]", ">=dev-libs/libwick").replaceAll("\n", "\r\n");
  const published = client.nextDiagnostics(path);
  client.setText(path, text);
  assert((await published).some(({ code }) => code === "InvalidRdepend"));

  // VS Code writes file:///c%3A/, and most other editors file:///C:/.
  const position = { line: text.split("\n").findIndex((line) => line.startsWith("inherit")), character: 9 };
  for (const uri of [URI.file(path).toString(), pathToFileURL(path).href]) {
    const params = { textDocument: { uri }, position };
    const [place] = await client.connection.sendRequest<lsp.Location[]>("textDocument/definition", params);
    assert.equal(place?.uri, URI.file(join(root, "eclass/forge.eclass")).toString());
    assert.match(JSON.stringify(await client.connection.sendRequest("textDocument/hover", params)), /forge\.eclass/);
  }

  const closedFile = client.nextDiagnostics(join(root, "app-misc/p29/p29-1.ebuild"));
  await client.connection.sendRequest("ebuild/checkRepository", { uri: URI.file(root).toString() });
  assert((await closedFile).some(({ code }) => code === "InvalidRdepend"));
  assert.equal(await client.connection.sendRequest("shutdown"), null);
  assert.deepEqual(client.errors, []);
});
