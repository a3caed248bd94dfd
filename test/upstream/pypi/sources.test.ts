import { describe, expect, it } from "vitest";
import { projectChoices, versionChoices } from "../../../server/src/upstream/pypi/choices";
import { planBump } from "../../../server/src/maintenance/bump";
import { newerVersions } from "../../../server/src/maintenance/releases";
import { archiveOf, buildsWith, type Published } from "../../support/python-index";
import { config, generate, job, remoteId, setUp } from "./support";

const RELEASES = [{ version: "1.9" }, { version: "1.10" }, { version: "1.11", yanked: "broken" }, { version: "2.0b1" }];

it.each([
  [undefined, "1.10"],
  ["1.9.0", "1.9"],
  ["<1.10", "1.9"],
  ["2.0_beta1", "2.0_beta1"],
  ["1.11", "1.11"],
])("takes version %s as %s", async (version, pv) => {
  const { ebuilds, warnings } = await generate(RELEASES, { version });
  expect([ebuilds, warnings.join().includes("yanked")]).toEqual([[`widget-${pv}`], pv === "1.11"]);
});

describe("requirements", () => {
  const old = { "Metadata-Version": "1.1" };
  const script = (text: string) => ({ "pyproject.toml": undefined, "setup.py": text });
  it.each<[string, Published]>([
    [
      "the wheel, when the sdist's are dynamic",
      { requires: ["b"], fields: { Dynamic: "Requires-Dist" }, wheel: "Requires-Dist: a>=1\n" },
    ],
    [
      "requires.txt",
      { fields: old, files: { "widget.egg-info/requires.txt": "a>=1\n[:os_name=='nt']\nb\n[more]\nc\n" } },
    ],
    ["pyproject.toml", { fields: old, files: { "pyproject.toml": '[project]\ndependencies = ["a>=1"]' } }],
    [
      "Poetry's table",
      { fields: old, files: { "pyproject.toml": '[tool.poetry.dependencies]\npython = "^3.9"\na = ">=1"' } },
    ],
    ["setup.cfg", { fields: old, files: { "setup.cfg": "[options]\ninstall_requires =\n  a>=1\n" } }],
    [
      "constants of setup.py",
      { fields: old, files: script("NEEDS = ['a>=1']\nsetup(name='widget', install_requires=NEEDS)") },
    ],
  ])("come from %s", async (_, release) => {
    expect((await generate(release, { dependencies: false })).field("RDEPEND")).toBe(">=a-1[U]");
  });

  it("are a gap when setup.py computes them", async () => {
    const { ebuild } = await generate({ fields: old, files: script("setup(name='widget', install_requires=read())") });
    expect(ebuild).toContain("# TODO: the requirements are computed");
  });
});

describe("an index", () => {
  it.each(["", "/", "/simple/", "/pypi"])("is named by its URL with %j", async (end) => {
    const index = await setUp({});
    expect((await index.generate({ indexUrl: index.server.url + end })).ebuilds).toEqual(["widget-1.0"]);
    expect(index.server.requests[0]!.headers["user-agent"]).toContain("ebuildkit");
  });

  it("may have only HTML pages, or only the JSON API", async () => {
    const index = await setUp({});
    index.server.routes["/simple/widget/"] =
      '<a href="../../files/widget-1.0.tar.gz">x</a><a href="widget-2.tar.gz" data-yanked>x</a>';
    expect((await index.generate()).warnings).toEqual([expect.stringMatching(/widget-1.0: .* lists no digest/)]);
    delete index.server.routes["/simple/widget/"];
    const urls = [{ filename: "widget-1.0.tar.gz", url: "/files/widget-1.0.tar.gz" }];
    index.server.routes["/pypi/widget/json"] = {
      json: { info: { version: "1.0", home_page: "https://example.org/" }, urls },
    };
    expect((await index.generate()).field("HOMEPAGE")).toBe("https://example.org/ https://pypi.org/project/widget/");
  });

  it("is not asked twice for an archive", async () => {
    const index = await setUp({});
    for (let run = 0; run < 2; run++) await index.generate();
    expect(index.server.requests.filter(({ path }) => path.startsWith("/files/"))).toHaveLength(1);
  });

  it("that is private gives its URLs, without the password", async () => {
    const index = await setUp({ fields: { "Home-page": "https://example.org/" } });
    const result = await index.generate({
      indexUrl: index.server.url.replace("//", "//user:secret@"),
      privateIndex: true,
    });
    expect(result.field("SRC_URI")).toBe(`${index.server.url}/files/\${P}.tar.gz`);
    expect(Object.values(result.written).join()).not.toMatch(/secret|pypi/);
    expect(index.server.requests.every(({ headers }) => headers.authorization === `Basic ${btoa("user:secret")}`)).toBe(
      true,
    );
  });
});

describe("faults", () => {
  const FILE = "/files/widget-1.0.tar.gz";
  const UNVERIFIED = { "/simple/widget/": `<a href="${FILE}">x</a>` };
  it.each<[object, object, RegExp]>([
    [{ name: "gizmo" }, {}, /has no project named gizmo/],
    [{ name: "../../etc" }, {}, /is not the name of a Python project/],
    [{ version: "7" }, {}, /widget has no version 7. The newest: 1.0./],
    [{ overlay: "/nowhere" }, {}, /not in an ebuild repository/],
    [{ indexUrl: "file:///etc" }, {}, /not an http or https URL/],
    [{}, { "/simple/widget/": { status: 429, headers: { "retry-after": "600" } } }, /429 .* Try again in 600 s./],
    [{}, { [FILE]: "other" }, /has the sha256 digest \w+, but .* lists/],
    [
      {},
      { [FILE]: { headers: { "content-length": "9999999999" }, body: "x".repeat(1 << 18) } },
      /larger than the limit of 512 MiB/,
    ],
    [{}, { ...UNVERIFIED, [FILE]: "<html>".repeat(200) }, /Cannot read the archive widget-1.0.tar.gz/],
  ])("%j with %#", async (request, routes, message) => {
    const index = await setUp({});
    Object.assign(index.server.routes, routes);
    await expect(index.generate(request)).rejects.toThrow(message);
  });

  // Together, since each waits between its attempts.
  it("a busy server, a cut connection and no server", async () => {
    const [busy, cut, gone] = await Promise.all([setUp({}), setUp({}), setUp({})]);
    busy.server.routes["/simple/widget/"] = { status: 503 };
    cut.server.routes[FILE] = { body: "x".repeat(999), cutAfter: 9 };
    await gone.server.close();
    await Promise.all([
      expect(busy.generate()).rejects.toThrow(/answered 503 Service Unavailable. Tried 3 times./),
      expect(cut.generate()).rejects.toThrow(/the connection was cut/),
      expect(gone.generate()).rejects.toThrow("the connection was refused"),
    ]);
  });

  it("a failing download of a dependency fails the whole", async () => {
    const index = await setUp([{ requires: ["a"] }, { name: "a" }]);
    index.server.routes["/files/a-1.0.tar.gz"] = { status: 403 };
    await expect(index.generate()).rejects.toThrow("403");
  });

  it("a path that leaves the archive, and a broken pyproject.toml", async () => {
    await expect(generate({ top: "../x" })).rejects.toThrow("lies outside the archive's folder");
    await expect(generate({ files: { "pyproject.toml": "[" } })).rejects.toThrow("pyproject.toml cannot be read");
  });

  it("only wheels", async () => {
    const wheel = "Project-URL: Repository, https://codeberg.org/example/widget\n";
    await expect(generate({ hasSdist: false, wheel })).rejects.toThrow(
      /only wheels .* https:\/\/codeberg.org\/example\/widget /,
    );
  });
});

it("takes another archive in place of the sdist", async () => {
  const index = await setUp({ hasSdist: false, wheel: "Requires-Dist: pytest\n" });
  index.server.routes["/tags/v1.0.tar.gz"] = await archiveOf(".tar.gz", { "py-widget-1.0/setup.py": "" });
  const { field, written } = await index.generate({ srcUri: `${index.server.url}/tags/v{version}.tar.gz` });
  expect(["SRC_URI", "S", "RDEPEND"].map((name) => field(name))).toEqual([
    `${index.server.url}/tags/v\${PV}.tar.gz -> \${P}.tar.gz`,
    "${WORKDIR}/py-widget-${PV}",
    "pytest[U]",
  ]);
  expect(written["dev-python/widget/Manifest"]).toContain("DIST widget-1.0.tar.gz ");
});

describe("a local project", () => {
  const project = (version: string) => ({
    "/src/pyproject.toml": `[project]\nname = "Widget"\n${version}\ndependencies = ["pytest"]\n${buildsWith("hatchling.build")["pyproject.toml"]}`,
  });

  it("has the published archive's digest, or else a gap", async () => {
    const published = await generate({}, { directory: "/src" }, project('version = "1.0"'));
    expect([published.field("RDEPEND"), published.field("DISTUTILS_USE_PEP517")]).toEqual(["pytest[U]", "hatchling"]);
    expect(published.written).toHaveProperty(["dev-python/widget/Manifest"]);
    const unpublished = await generate(
      {},
      { directory: "/src" },
      { ...project(""), "/src/widget/__init__.py": "__version__ = '2'" },
    );
    expect(Object.keys(unpublished.written)).toEqual([
      "dev-python/widget/widget-2.ebuild",
      "dev-python/widget/metadata.xml",
    ]);
    expect(unpublished.ebuild).toContain("# TODO: the index has no sdist of 2 yet");
  });

  it("needs a build file, a name and a version", async () => {
    await expect(generate({}, { directory: "/m" })).rejects.toThrow("is no Python project");
    await expect(generate({}, { directory: "/src" }, { "/src/setup.py": "setup(name='../x')" })).rejects.toThrow(
      "is not the name",
    );
    await expect(generate({}, { directory: "/src" }, project(""))).rejects.toThrow("Name the version");
    await expect(generate({}, { directory: "/src", version: '1"; die' }, project(""))).rejects.toThrow(
      "is not a version",
    );
  });
});

it("offers versions and extras", async () => {
  const releases = [...RELEASES, { requires: ['a; extra == "x"', 'b; extra == "test"'] }];
  const { workspace } = await setUp(releases, {
    "/o/dev-python/widget/widget-1.9.ebuild": "",
    ...config({ packages: [{ name: "widget", extras: ["X"] }] }),
  });
  const request = { overlay: "/o", name: "widget" };
  expect((await versionChoices(workspace, request, job)).slice(0, 4)).toMatchObject([
    { version: "2.0b1", isPreRelease: true, isDefault: false },
    { version: "1.11", yanked: "broken" },
    { version: "1.10", isDefault: true, packagedIn: [] },
    { version: "1.9", packagedIn: ["mine"] },
  ]);
  expect(await projectChoices(workspace, { ...request, version: "1.0" }, job)).toMatchObject({
    extras: [{ name: "x", isChosen: true }],
    isTracked: true,
  });
});

it("tells a version bump what is newer and what changed", async () => {
  const path = "/o/dev-python/gizmo/gizmo-1.0-r1.ebuild";
  const releases = [
    { requires: ["a (>=1,<2)", "b", "c>=1"] },
    ...RELEASES,
    { version: "3", requires: ["A<2,>=1", "c>=2", "d"] },
  ];
  const { workspace } = await setUp(releases, {
    [path]: "EAPI=8",
    "/o/dev-python/gizmo/metadata.xml": remoteId("Widget"),
  });
  expect((await newerVersions(workspace, path, job)).map(({ pv }) => pv)).toEqual(["3", "2.0_beta1", "1.10", "1.9"]);
  expect((await planBump(workspace, { path, target: "newest", manifest: {} }, job)).plan.warnings).toEqual([
    "Upstream added the requirement d: d. Edit RDEPEND to match.",
    "Upstream dropped the requirement b. The ebuild does not name it.",
    "Upstream changed the requirement c from c>=1 to c>=2. The ebuild does not name it.",
  ]);
});
