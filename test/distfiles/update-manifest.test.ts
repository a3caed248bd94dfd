import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { packageFoldersAt } from "../../server/src/changes/package-folder";
import { planManifest, type ManifestOptions } from "../../server/src/distfiles/update-manifest";
import { sourceFromText } from "../../server/src/base/source-file";
import { ebuild, quietJob, repositoryAt, under, workspaceOf } from "../repository/support";
import { loopbackHttp, serve, type Route } from "../support/loopback";
import type { Files } from "../support/memory-host";

const PACKAGE = "/repo/app-misc/a";
const DISTDIR = "/var/cache/distfiles";

const line = (kind: string, name: string, content: string) => {
  const hash = (algorithm: string) => createHash(algorithm).update(content).digest("hex");
  return `${kind} ${name} ${Buffer.byteLength(content)} BLAKE2B ${hash("blake2b512")} SHA512 ${hash("sha512")}\n`;
};
const dist = (name: string, content = `/${name}`) => line("DIST", name, content);

/** Paths are in the package, or absolute. `@` in a file is the server, which answers any path with that path. */
async function setUp(files: Record<string, string>, routes: Record<string, Route> = {}) {
  const server = await serve({ "*": (request) => request.url, ...routes });
  const placed = Object.entries(files).map(([path, text]) => [
    path.startsWith("/") ? path : `${PACKAGE}/${path}`,
    (path.endsWith(".ebuild") ? ebuild(text) : text).replaceAll("@", server.url),
  ]);
  const all: Files = { ...repositoryAt("/repo"), [`${DISTDIR}/.keep`]: "", ...Object.fromEntries(placed) };
  const workspace = workspaceOf(all, {}, { http: loopbackHttp });
  const plan = (options: ManifestOptions = {}, job = quietJob) => planManifest(workspace, PACKAGE, options, job);
  return {
    workspace,
    plan,
    manifest: async (options?: ManifestOptions) => (await plan(options)).changes[0]?.after,
    asked: () => server.requests.map(({ path }) => path).sort(),
    distdir: () => workspace.host.files.list(DISTDIR).flatMap(({ name }) => (name === ".keep" ? [] : name)),
  };
}

describe("a thin Manifest", () => {
  it("has every version, USE branch and rename, each fetched once into DISTDIR", async () => {
    const { manifest, asked, distdir } = await setUp({
      "a-1.ebuild": 'SRC_URI="@/v${PV} -> ${P}.tgz doc? ( @/Doc.zip ) !doc? ( x? ( @/common ) )"',
      "a-2.ebuild": 'SRC_URI="@/v${PV} -> ${P}.tgz @/common"',
    });
    expect(await manifest()).toBe(dist("Doc.zip") + dist("a-1.tgz", "/v1") + dist("a-2.tgz", "/v2") + dist("common"));
    expect(asked()).toEqual(["/Doc.zip", "/common", "/v1", "/v2"]);
    expect(distdir()).toEqual(["Doc.zip", "a-1.tgz", "a-2.tgz", "common"]);
  });

  it("keeps an entry, reuses DISTDIR and drops what no version needs, without the network", async () => {
    const { manifest, asked } = await setUp({
      "a-1.ebuild": 'SRC_URI="@/kept @/local"',
      Manifest: dist("old") + dist("kept"),
      "/etc/portage/make.conf": "DISTDIR=/big",
      "/big/local": "here",
    });
    expect([await manifest(), asked()]).toEqual([dist("kept") + dist("local", "here"), []]);
  });

  it("is left alone when it is right, and removed when it would be empty", async () => {
    expect((await (await setUp({ "a-1.ebuild": "SRC_URI=@/x", Manifest: dist("x") })).plan()).changes).toEqual([]);
    const { changes } = await (await setUp({ "a-1.ebuild": "", Manifest: dist("x") })).plan();
    expect(changes).toMatchObject([{ before: dist("x"), after: undefined }]);
  });

  it("loses its CRLF line ends", async () => {
    const { plan } = await setUp({ "a-1.ebuild": "SRC_URI=@/x", Manifest: dist("x").replace("\n", "\r\n") });
    expect((await plan()).changes).toMatchObject([{ after: dist("x"), savesClean: true }]);
  });

  it("has layout.conf's hashes, and renews an entry that lacks a required one", async () => {
    const layout = "masters =\nthin-manifests = true\nmanifest-hashes = sha256 MD5";
    const { manifest } = await setUp({
      "a-1.ebuild": "SRC_URI=@/x",
      Manifest: dist("x"),
      "/repo/metadata/layout.conf": layout,
    });
    expect(await manifest()).toMatch(/^DIST x 2 MD5 \w{32} SHA256 \w{64}\n$/);
  });

  it("follows unsaved text, and says so", async () => {
    const { workspace, plan } = await setUp({ "a-1.ebuild": "", [`${DISTDIR}/typed`]: "/typed" });
    workspace.setOpenDocument(sourceFromText(`${PACKAGE}/a-1.ebuild`, ebuild("SRC_URI=typed")));
    expect(await plan()).toMatchObject({
      changes: [{ after: dist("typed") }],
      warnings: [expect.stringContaining("unsaved")],
    });
  });
});

it("lists the package's own files in a thick Manifest, as they will be", async () => {
  const skipped = { ".hidden": "", "a b": "", "files/.x/y": "", "files/CVS/y": "", "files/digest-a": "", "sub/x": "" };
  const files = {
    "a-1.ebuild": "",
    "metadata.xml": "x\r\n",
    "files/1/fix.patch": "fix",
    "/repo/metadata/layout.conf": "masters =",
  };
  const { manifest } = await setUp({ ...skipped, ...files });
  const pending = [
    { path: `${PACKAGE}/a-1.ebuild`, before: ebuild(), after: undefined },
    { path: `${PACKAGE}/a-2.ebuild`, before: undefined, after: ebuild("# é") },
  ];
  expect(await manifest({ pending })).toBe(
    line("AUX", "1/fix.patch", "fix") +
      line("EBUILD", "a-2.ebuild", ebuild("# é")) +
      line("MISC", "metadata.xml", "x\r\n"),
  );
});

describe("a download", () => {
  it("tries the user's mirrors, then the repository's, then the next URL", async () => {
    const { manifest, asked } = await setUp(
      {
        "a-1.ebuild": 'SRC_URI="mirror://m/d/x ftp://127.0.0.1/x @/last/x"',
        "/repo/profiles/thirdpartymirrors": "m @/listed/",
        "/etc/portage/mirrors": "m @/own",
      },
      { "/own/d/x": { status: 404 }, "/listed/d/x": { status: 403 } },
    );
    expect([await manifest(), asked()]).toEqual([dist("x", "/last/x"), ["/last/x", "/listed/d/x", "/own/d/x"]]);
  });

  it("keeps the doubled slash of go-module.eclass, as Portage does", async () => {
    const { manifest, asked } = await setUp({
      "a-1.ebuild": "SRC_URI=mirror://goproxy//a.org/x",
      "/repo/profiles/thirdpartymirrors": "goproxy @/proxy/",
    });
    await manifest();
    expect(asked()).toEqual(["/proxy//a.org/x"]);
  });

  it("under RESTRICT=fetch happens only for mirror:// and fetch+", async () => {
    const files = { "/repo/profiles/thirdpartymirrors": "m @", [`${DISTDIR}/own`]: "/own" };
    const { manifest, asked } = await setUp({
      ...files,
      "a-1.ebuild": 'RESTRICT=fetch SRC_URI="@/own fetch+@/x mirror://m/y"',
    });
    expect([await manifest(), asked()]).toEqual([dist("own") + dist("x") + dist("y"), ["/x", "/y"]]);
  });

  it("that is cut starts again", async () => {
    const { manifest, distdir } = await setUp(
      { "a-1.ebuild": "SRC_URI=@/x" },
      { "/x": [{ body: "whole", cutAfter: 2 }, "whole"] },
    );
    expect([await manifest(), distdir()]).toEqual([dist("x", "whole"), ["x"]]);
  });

  it("goes to the cache when DISTDIR cannot be written, and is found there by its URL", async () => {
    const { workspace, manifest, asked, distdir } = await setUp({ "a-1.ebuild": "SRC_URI=@/one/x" });
    const { files } = workspace.host;
    const { write } = files;
    files.write = (path, bytes) => (path.startsWith(DISTDIR) ? expect.unreachable("EACCES") : write(path, bytes));
    expect([await manifest(), await manifest()]).toEqual([dist("x", "/one/x"), dist("x", "/one/x")]);
    const source = workspace.readSource(`${PACKAGE}/a-1.ebuild`)!;
    workspace.setOpenDocument({ ...source, text: source.text.replace("/one/", "/two/") });
    expect([await manifest(), asked(), distdir()]).toEqual([dist("x", "/two/x"), ["/one/x", "/two/x"], []]);
  });

  it("in the cache gives way to a file that the user puts there", async () => {
    const { workspace, manifest } = await setUp({ "a-1.ebuild": "SRC_URI=@/x", "/etc/make.conf": "DISTDIR=/none" });
    expect(await manifest()).toBe(dist("x"));
    workspace.host.files.write(`${workspace.host.cacheDirectory}/distfiles/x`, Buffer.from("mine"));
    const source = workspace.readSource(`${PACKAGE}/a-1.ebuild`)!;
    workspace.setOpenDocument({ ...source, text: source.text.replace("/x", "/moved/x") });
    expect(await manifest()).toBe(dist("x", "mine"));
  });

  it("that is cancelled leaves nothing", async () => {
    const { plan, distdir } = await setUp(
      { "a-1.ebuild": "SRC_URI=@/x" },
      { "/x": (_, response) => void response.write("part") },
    );
    const controller = new AbortController();
    const job = { signal: controller.signal, progress: () => void controller.abort() };
    await expect(plan({}, job)).rejects.toThrow("aborted");
    expect(distdir()).toEqual([]);
  });
});

describe("a mirror of Gentoo's", () => {
  const hash = createHash("blake2b512").update("a.tar.gz").digest("hex");
  const hashed = `${hash.slice(0, 2)}/a.tar.gz`;
  const LAYOUT = "[structure]\n0=content-hash SHA512 8:8\n1=filename-hash BLAKE2B 8\n2=flat\n";
  const routes = { "/public/distfiles/layout.conf": LAYOUT, "/near/distfiles/layout.conf": { status: 404 } };
  const PUBLIC = { "/etc/portage/make.conf": 'GENTOO_MIRRORS="@/public/"' };
  const NEAR = { ...PUBLIC, "/etc/portage/mirrors": "local @/near" };

  it.each<[string, string, Record<string, string>, string]>([
    ["in GENTOO_MIRRORS", "SRC_URI=mirror://gentoo/a.tar.gz", PUBLIC, `/public/distfiles/${hashed}`],
    [
      "in thirdpartymirrors",
      "SRC_URI=mirror://gentoo/a.tar.gz",
      { "/repo/profiles/thirdpartymirrors": "gentoo @/public/distfiles" },
      `/public/distfiles/${hashed}`,
    ],
    ["comes before SRC_URI", "SRC_URI=@/a.tar.gz", PUBLIC, `/public/distfiles/${hashed}`],
    ["but not under RESTRICT=mirror", "RESTRICT=mirror SRC_URI=@/a.tar.gz", PUBLIC, "/a.tar.gz"],
    ["unless that is lifted", "RESTRICT=fetch SRC_URI=mirror+@/a.tar.gz", PUBLIC, `/public/distfiles/${hashed}`],
    ["nor under RESTRICT=primaryuri", "RESTRICT=primaryuri SRC_URI=@/a.tar.gz", PUBLIC, "/a.tar.gz"],
    ["that is local, and flat", "RESTRICT=fetch SRC_URI=a.tar.gz", NEAR, "/near/distfiles/a.tar.gz"],
    [
      "that is a folder",
      "SRC_URI=@/a.tar.gz",
      {
        "/etc/portage/mirrors": "local /empty /disk",
        "/disk/layout.conf": "[structure]\n0=filename-hash BLAKE2B 4:8",
        [`/disk/${hash[0]}/${hash.slice(1, 3)}/a.tar.gz`]: "on disk",
      },
      "on disk",
    ],
  ])("%s", async (_, text, files, content) => {
    const { manifest } = await setUp({ "a-1.ebuild": text, ...files }, routes);
    expect(await manifest()).toBe(dist("a.tar.gz", content));
  });

  it("is asked for its layout once, and passed over for a file that it lacks", async () => {
    const { manifest, asked } = await setUp(
      { "a-1.ebuild": 'SRC_URI="@/x @/y"', ...PUBLIC },
      { ...routes, "/x": "/x", "/y": "/y", "*": { status: 404 } },
    );
    expect(await manifest()).toBe(dist("x") + dist("y"));
    expect(asked().filter((path) => path.endsWith("layout.conf"))).toHaveLength(1);
  });

  it("comes last when a file is downloaded again", async () => {
    const { manifest } = await setUp({ "a-1.ebuild": "SRC_URI=@/a.tar.gz", ...PUBLIC }, routes);
    expect(await manifest({ recomputes: true })).toBe(dist("a.tar.gz"));
  });
});

describe("a distfile that differs from its entry", () => {
  const files = { "a-1.ebuild": "SRC_URI=@/x", Manifest: dist("x", "old") };

  it("is passed over when it is only unfinished", async () => {
    expect((await (await setUp({ ...files, [`${DISTDIR}/x`]: "ol" })).plan()).changes).toEqual([]);
  });

  it("is refused, unless that is accepted", async () => {
    const { plan } = await setUp({ ...files, [`${DISTDIR}/x`]: "new" });
    await expect(plan()).rejects.toThrow("x is not the file that the Manifest recorded");
    expect(await plan({ acceptsChanged: true })).toMatchObject({
      changes: [{ after: dist("x", "new") }],
      warnings: [expect.stringContaining("is not the file"), expect.stringContaining("The local file x")],
    });
  });

  it("is taken from DISTDIR, with a word, when it cannot be downloaded again", async () => {
    const { plan } = await setUp({ ...files, [`${DISTDIR}/x`]: "new" }, { "/x": { status: 404 } });
    const { changes, warnings } = await plan({ recomputes: true, acceptsChanged: true });
    expect(changes).toMatchObject([{ after: dist("x", "new") }]);
    expect(warnings[1]).toMatch(/404 Not Found\. The local file \/var\/cache\/distfiles\/x was used/);
  });

  it("is found upstream when all is computed anew", async () => {
    expect(await (await setUp(files)).manifest({ recomputes: true, acceptsChanged: true })).toBe(dist("x"));
  });
});

it.each<[string, Record<string, string>]>([
  ["depends on the program date", { "a-2.ebuild": "SRC_URI=@/$(date)" }],
  ["the eclass gone was not found", { "a-2.ebuild": "inherit gone" }],
  [
    "the master repository gentoo was not found",
    { "a-2.ebuild": "inherit pypi", "/repo/metadata/layout.conf": "masters = gentoo" },
  ],
  ["a-2.ebuild cannot be known", { "a-2.ebuild": 'SRC_URI="@/x' }],
  ["its SRC_URI is malformed", { "a-2.ebuild": 'SRC_URI="x? @/x"' }],
  ["cannot be the name of a file", { "a-2.ebuild": 'SRC_URI="@/x -> .."' }],
  ["must be named a-VERSION.ebuild", { "b-2.ebuild": "" }],
  ["Line 1 of the Manifest is malformed", { Manifest: "<<<<<<< HEAD\n" }],
  [
    `RESTRICT=fetch forbids downloading it. If you have the file, put it in ${DISTDIR}`,
    { "a-2.ebuild": "RESTRICT=fetch SRC_URI=@/x" },
  ],
  ["answered 404", { "a-2.ebuild": "SRC_URI=@/gone" }],
  ["sent a web page", { "a-2.ebuild": "SRC_URI=@/page.zip" }],
  ["sent an empty file", { "a-2.ebuild": "SRC_URI=@/empty" }],
  ["not in profiles/thirdpartymirrors", { "a-2.ebuild": "SRC_URI=mirror://none/x" }],
])("refuses: %s", async (message, files) => {
  const routes = { "/gone": { status: 404 }, "/page.zip": "\n<!DOCTYPE html>Log in", "/empty": "" };
  const { plan, distdir } = await setUp({ "a-1.ebuild": "", ...files }, routes);
  await expect(plan()).rejects.toThrow(message);
  expect(distdir()).toEqual([]);
});

it("finds the packages of a file, a category or a repository", () => {
  const ebuilds = { "a-b/x/x-1.ebuild": "", "a-b/empty/metadata.xml": "", "c-d/y/y-1.ebuild": "" };
  const workspace = workspaceOf({ ...repositoryAt("/repo"), ...under("/repo", ebuilds) });
  const found = ["/a-b/x/files/p", "/a-b", ""].map((path) => packageFoldersAt(workspace, `/repo${path}`).join(" "));
  expect(found).toEqual(["/repo/a-b/x", "/repo/a-b/x", "/repo/a-b/x /repo/c-d/y"]);
  expect(() => packageFoldersAt(workspace, "/repo/profiles/repo_name")).toThrow("There is no package");
  expect(() => packageFoldersAt(workspace, "/elsewhere")).toThrow("not in an ebuild repository");
});
