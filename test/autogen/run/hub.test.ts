import { expect, test } from "vitest";
import { lazy } from "../../../server/src/base/lazy";
import { valueInAutogen, valuesInAutogens } from "../../support/autogens";
import { gitHubProject, listing, shaOf, tarball } from "../../support/upstreams";

const ROUTES = {
  "/example.org/data": { json: { a: [1, 2.5, null] } },
  "/example.org/latin": { headers: { "content-type": "text/html; charset=iso-8859-1" }, body: Buffer.from([0xe9]) },
  "/example.org/moved": { status: 302, headers: { location: "https://example.org/data" } },
  "/example.org/tool.tar.gz": await tarball({ "tool-1/VERSION": "1.2" }),
  ...listing("example.org/pub/", ["tool-1.9.zip", "tool-1.10.zip", "README"]),
  ...gitHubProject("acme/tool", [
    { tag: "v3.0", prerelease: true },
    { tag: "v2.9", draft: true },
    "v1.9",
    "v1.10",
    { tag: "v1.8", assets: ["tool-1.8.tar.xz", "doc-1.8.zip"] },
    "nightly-20260101",
  ]),
  ...gitHubProject(
    "acme/big",
    Array.from({ length: 230 }, (_, index) => `v1.${index}`),
  ),
};
const BEFORE = ["tools = hub.pkgtools", "fetch, github, pages = tools.fetch, tools.github, tools.pages"];
const release = (more: string) => `(await github.release_gen(hub, "acme", "tool", select="v", ${more}))`;
const page = (path: string, more = "") => `await fetch.get_page("https://example.org/${path}", ${more})`;
const WEB = "https://github.com/acme/tool";

const CASES: [expression: string, expected: unknown][] = [
  [page("data", "is_json=True"), "{'a': [1, 2.5, None]}"],
  [page("moved", "is_json=True"), "{'a': [1, 2.5, None]}"],
  [page("latin"), "é"],
  [page("missing"), "https://example.org/missing answered 404 Not Found."],
  [page("pub/", "is_json=True"), expect.stringContaining("The answer from https://example.org/pub/ is not JSON")],
  ['await fetch.get_url_from_redirect("https://example.org/moved")', "https://example.org/data"],
  ['await fetch.get_url_from_redirect("https://example.org/data")', "None"],
  ['await pages.iter_links("https://example.org/pub/", lambda x: "-" in x and x, len)', "[12, 13]"],
  ['await pages.iter_links("https://example.org/pub/", lambda x: x, first_match=True)', "tool-1.9.zip"],
  ['[pages.latest(["1.9", "1.10", "1.10rc1"]), pages.latest([])]', "['1.10', None]"],
  ['pages.latest([{"v": "2"}, {"v": "10"}], dict_key="v")', "{'v': '10'}"],
  [
    `${release("")}["artifacts"][0].src_uri`,
    `${WEB}/tarball/${shaOf("v1.10")} -> tool-1.10-${shaOf("v1.10").slice(0, 7)}.tar.gz`,
  ],
  [`${release('include=["prerelease"]')}["version"]`, "3.0"],
  [`${release('filter="v1.10"')}["tag"]`, "v1.9"],
  [
    `${release('tarball="tool-{version}.tar.xz"')}["artifacts"][0].url`,
    `${WEB}/releases/download/v1.8/tool-1.8.tar.xz`,
  ],
  [`${release('assets={"doc": "{key}-{version}.zip"}')}["artifacts"]["doc"][0].final_name`, "doc-1.8.zip"],
  [`${release('assets=["<source.tar.gz>"]')}["artifacts"][0].url`, `${WEB}/archive/refs/tags/v1.10.tar.gz`],
  [release('tarball="other"'), "No release of acme/tool matches: v1.10 has no asset other."],
  ['(await github.release_gen(hub, "acme", "big", version="1.210"))["tag"]', "v1.210"],
  ['(await github.tag_gen(hub, "acme", "tool"))["version"]', "3.0"],
  ['(await github.tag_gen(hub, "acme", "tool", select="nightly"))["version"]', "20260101"],
  ['await github.tag_gen(hub, "acme", "tool", version="7")', "None"],
  ['len([tag async for tag in github.iter_all_tags(hub, "acme", "big")])', "230"],
  ['hub.Artifact(url="https://example.org/$(id)/a`b`.zip").url', "https://example.org/%24(id)/a%60b%60.zip"],
  ['hub.Artifact(url="https://example.org/a", final_name="../a")', expect.stringContaining("cannot be the name")],
  ['hub.release_yaml.get_primary_kit("python-kit").settings["has_python"]', "3.10.19"],
  ["tools.autogen.start", "hub.pkgtools.autogen is not part of ebuildkit's hub. This autogen needs metatools."],
  ['__import__("metatools.store")', "metatools.store is not part of ebuildkit's hub. This autogen needs metatools."],
];
const values = lazy(() =>
  valuesInAutogens(
    CASES.map(([expression]) => expression),
    ROUTES,
    BEFORE,
  ),
);

test.each(CASES.map((row, index) => [...row, index] as const))("%s", async (_, expected, index) => {
  expect((await values())[index]).toEqual(expected);
});

test("an artifact can be unpacked and read", async () => {
  const before = ['file = hub.Artifact(url="https://example.org/tool.tar.gz")', "await file.fetch()", "file.extract()"];
  expect(await valueInAutogen('open(file.extract_path + "/tool-1/VERSION").read()', ROUTES, before)).toBe("1.2");
});

test("an archive is built, and found again by its name", async () => {
  const before = [
    'archive = hub.Archive("extra.tar.gz")',
    'await archive.initialize("extra")',
    'open(archive.top_path + "/file", "w").close()',
    "await archive.store_by_name()",
    'found, _ = hub.Archive.find_by_name("extra.tar.gz")',
    "found.extract()",
  ];
  const value = '[found.url == archive.url, __import__("os").listdir(found.extract_path + "/extra")]';
  expect(await valueInAutogen(value, {}, before)).toBe("[True, ['file']]");
});

test.each(["versions.parse", "own"])("%s sorts any text, and valid versions by PEP 440", async (parse) => {
  const sorted = "abc 1.0-foo 1.0.dev1 1.0a1 1.0rc1 v1.0 1.0+p 1.0+2 1.0+10 1.0.post1 1.9 1.10 1!0.1";
  const before = [
    "from ebuildkit_hub import pep440, versions",
    'own = lambda text: versions.LegacyVersion(text) if text in ("abc", "1.0-foo") else pep440.Version(text)',
  ];
  expect(await valueInAutogen(`" ".join(sorted("${sorted}".split()[::-1], key=${parse}))`, {}, before)).toBe(sorted);
});

const USE = "[${PYTHON_USEDEP}]";

test.each([
  ['["a >= 1", "not! x11-libs/b"]', `{'rdepend': '>=dev-python/a-1${USE}\\n!x11-libs/b${USE}'}`],
  [
    '{"use:doc:build,tool": ["a"]}',
    `{'depend': 'doc? ( dev-python/a${USE} )', 'bdepend': 'doc? ( dev-python/a${USE} )'}`,
  ],
  ['{"py:3.9,2": ["a"]}', `{'rdepend': "$(python_gen_cond_dep 'dev-python/a${USE}' -2 python3_9)"}`],
  ['["a == 1"]', "tool: the pydep 'a == 1' is not like `foo`, `cat/foo` or `foo >= 1.2`."],
])("pydeps %s", async (pydeps, expected) => {
  const before = [`info = dict(name="tool", pydeps=${pydeps})`, "hub.pkgtools.pyhelper.expand_pydeps(info)"];
  expect(await valueInAutogen('{key: info[key] for key in info if "depend" in key}', {}, before)).toBe(expected);
});

test("with a stand-in, Python's own sockets stay on this machine", async () => {
  // Only the event is raised; nothing connects.
  const announce = (host: string) => valueInAutogen(`__import__("sys").audit("socket.connect", None, ("${host}", 80))`);
  expect(await announce("127.0.0.1")).toBe("None");
  expect(await announce("example.invalid")).toContain("connects to example.invalid itself, past the stand-in");
});
