import { expect, it } from "vitest";
import { archiveOf, buildsWith, filesUnder, type Published } from "../../support/python-index";
import { packaged, setUp } from "./support";

const TESTS = { "tests/test_a.py": "import cog\ndef test_a(): pass" };
const BUILD = buildsWith("setuptools.build_meta", "setuptools");
const RELEASE = {
  fields: { "Project-URL": "Source, https://github.com/example/py-widget" },
  requires: ['pytest; extra == "test"', 'cog; extra == "test"'],
};
const ARCHIVES = "/github.com/example/py-widget/archive";

async function withTag(tag: string, files: Record<string, string>, release: Published = {}) {
  const index = await setUp({ ...RELEASE, ...release }, packaged("cog", "setuptools-scm"));
  const top = `py-widget-${tag.replace(/^v/, "")}`;
  index.server.routes[`${ARCHIVES}/${tag}.tar.gz`] = await archiveOf("a.tar.gz", filesUnder(top, files));
  return { ...(await index.generate()), requests: index.server.requests };
}

it.each([
  ["v1.0", "v${PV}"],
  ["1.0", "${PV}"],
])("takes the tag %s where the sdist lacks the tests", async (tag, spelled) => {
  const { field, ebuild, written, warnings } = await withTag(tag, { ...BUILD, ...TESTS });
  expect(["SRC_URI", "S", "BDEPEND"].map((name) => field(name))).toEqual([
    `https:/${ARCHIVES}/${spelled}.tar.gz -> \${P}.gh.tar.gz`,
    "${WORKDIR}/py-widget-${PV}",
    "test? ( cog[U] )",
  ]);
  expect(ebuild).toMatch(/^inherit distutils-r1\n[^]*distutils_enable_tests pytest/m);
  expect(written["dev-python/widget/Manifest"]).toMatch(/^DIST widget-1.0.gh.tar.gz [^\n]*\n$/);
  expect(warnings).toEqual([]);
});

it.each([
  ["v2.0", TESTS, "has no tag for 1.0"],
  ["v1.0", {}, "neither has the forge's archive"],
])("warns, and names no test dependency, with the tag %s and %j", async (tag, files, cause) => {
  const { field, ebuild, warnings } = await withTag(tag, { ...BUILD, ...files });
  expect(warnings).toEqual([expect.stringMatching(`no tests are run.*${cause}`)]);
  expect([field("SRC_URI"), field("BDEPEND"), ebuild.includes("enable_tests")]).toEqual([undefined, undefined, false]);
});

it("keeps the sdist when the forge refuses", async () => {
  const index = await setUp(RELEASE);
  index.server.routes[`${ARCHIVES}/v1.0.tar.gz`] = { status: 403 };
  const { ebuild, warnings } = await index.generate();
  expect(ebuild).toContain("inherit distutils-r1 pypi");
  expect(warnings).toEqual([expect.stringMatching(/no tests are run.*403/)]);
});

it("does not ask the forge when the sdist has the tests", async () => {
  const { requests, warnings } = await withTag("v1.0", { ...BUILD, ...TESTS }, { files: TESTS });
  expect([requests.filter(({ path }) => path.startsWith(ARCHIVES)), warnings]).toEqual([[], []]);
});

it("finds tests that the sdist does not mention, and is silent where there are none", async () => {
  expect((await withTag("v1.0", { ...BUILD, ...TESTS }, { requires: [] })).ebuild).toContain("enable_tests");
  const { field, warnings } = await withTag("v1.0", BUILD, { requires: [] });
  expect([field("SRC_URI"), field("RESTRICT"), warnings]).toEqual([undefined, undefined, []]);
});

it("finds the project in a repository of several, and tells it the version", async () => {
  const build = buildsWith("setuptools.build_meta", "setuptools", "setuptools-scm");
  const { field, ebuild } = await withTag("v1.0", filesUnder("python", { ...build, ...TESTS }), { files: build });
  expect(field("S")).toBe("${WORKDIR}/py-widget-${PV}/python");
  expect(ebuild).toContain("\nexport SETUPTOOLS_SCM_PRETEND_VERSION=${PV}\n");
});

it("finds a tag of an unusual spelling among the repository's, but not another component's", async () => {
  const { server, generate } = await setUp(RELEASE, packaged("cog"));
  const tags = ["docs-1.0", "v11.0", "v.1.0"];
  server.routes["/github.com/example/py-widget/info/refs?service=git-upload-pack"] = tags
    .map((tag) => `${"0".repeat(40)}\trefs/tags/${tag}\n`)
    .join("");
  for (const tag of tags)
    server.routes[`${ARCHIVES}/${tag}.tar.gz`] = await archiveOf("a.tar.gz", filesUnder("w", { ...BUILD, ...TESTS }));
  expect((await generate()).field("SRC_URI")).toContain("/v.${PV}.tar.gz");
});

it("marks a tag that lacks a generated file of the sdist", async () => {
  const { ebuild } = await withTag("v1.0", { ...BUILD, ...TESTS }, { files: { "widget/tables.py": "" } });
  expect(ebuild).toContain('# TODO: the tag lacks or differs in "widget/tables.py"');
});

it("keeps the sdist where it has a submodule that the tag lacks", async () => {
  const files = { ...BUILD, ...TESTS, ".gitmodules": "\tpath = widget/core\n\tpath = schemas" };
  const { field, warnings } = await withTag("v1.0", files, { files: { "widget/core/a.c": "" } });
  expect([field("SRC_URI"), field("RESTRICT")]).toEqual([undefined, "test"]);
  expect(warnings).toEqual([expect.stringMatching(/lacks the git submodules "widget\/core"$/)]);
});

it("takes the tag that has the data which the sdist's tests read", async () => {
  const files = { ...BUILD, "tests/unit/test_a.py": "def test_a(): open(Path(__file__).parent / 'a.json')" };
  const { field } = await withTag("v1.0", { ...files, "tests/unit/a.json": "" }, { files });
  expect(field("SRC_URI")).toContain("/v${PV}.tar.gz");
});

it("takes the tag that has the Cargo.lock which the sdist lacks", async () => {
  const files = { ...BUILD, ...TESTS, "Cargo.toml": "" };
  const results = [
    await withTag("v1.0", { ...files, "Cargo.lock": "" }, { files }),
    await withTag("v1.0", files, { files }),
  ];
  expect(results.map(({ ebuild }) => ebuild.includes(".gh.tar.gz"))).toEqual([true, false]);
});
