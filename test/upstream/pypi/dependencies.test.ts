import { describe, expect, it } from "vitest";
import { buildsWith, pythonPackage, type Published } from "../../support/python-index";
import { config, generate, packaged, remoteId, setUp } from "./support";

const rdepend = async (requires: string[], files = {}, extras: string[] = []) =>
  (await generate({ requires }, { dependencies: false, extras }, files)).field("RDEPEND");

it.each([
  ["Widget_Core>=1.0", ">=widget-core-1.0[U]"],
  ["a (<2,>1.0b1)", ">a-1.0_beta1-r9999[U] <a-2[U]"],
  ["a~=1.4", ">=a-1.4[U] <a-2[U]"],
  ["a~=1.4.2", ">=a-1.4.2[U] <a-1.5[U]"],
  ["a==1.2.*", "=a-1.2*[U]"],
  ["a==1.2", "~a-1.2[U]"],
  ["a!=1.5", "a[U] !~a-1.5"],
  ["a>=2,!=1.5,!=2.1.*,!=1.*", ">=a-2[U] !=a-2.1*"],
  ["a<=3.post1", "<=a-3_p1-r9999[U]"],
  ['a; sys_platform == "win32"', undefined],
  ['a; os_name != "nt" and platform_system == "Linux"', "a[U]"],
  ['a; python_version < "3.11"', undefined],
  ['a; python_version >= "3.9"', "a[U]"],
  ['a>=2; python_full_version < "3.14"', "$(python_gen_cond_dep ' >=a-2[U] ' 3.12 3.13)"],
  ['a; platform_machine in "x86_64 aarch64"', "amd64? ( a[U] ) arm64? ( a[U] )"],
  ['a; platform_machine != "s390x"', "!s390? ( a[U] )"],
  ['a; extra == "more"', undefined],
])("%s", async (line, atoms) => expect(await rdepend([line])).toBe(atoms));

it("drops a requirement that a stricter one implies", async () => {
  expect(await rdepend(["a-b", "a-b>=0.3", "c", "c!=2"])).toBe(">=a-b-0.3[U] c[U] !~c-2");
});

it("marks what it cannot read or decide", async () => {
  const { ebuild } = await generate({ requires: ["a >", 'pytest; platform_release > "5"', "setuptools[x]"] });
  expect(ebuild).toMatch(
    /TODO: cannot read.*\n# TODO: check whether[^]*TODO: add what setuptools\[x\] needs[^]*RDEPEND/,
  );
});

it("makes chosen extras USE flags, those made of others too", async () => {
  const requires = [
    'a; extra == "Fast_IO"',
    'b; extra == "cli"',
    'widget[cli,all]; extra == "all"',
    'c; extra == "other"',
  ];
  const { field, written } = await generate({ requires }, { dependencies: false, extras: ["fast.io", "all"] });
  expect([field("IUSE"), field("RDEPEND")]).toEqual(["all fast-io", "all? ( b[U] ) fast-io? ( a[U] )"]);
  expect(written["dev-python/widget/metadata.xml"]).toContain('<flag name="fast-io">');
  await expect(rdepend(requires, {}, ["nope"])).rejects.toThrow(
    'no extra "nope". Its extras: all, cli, fast-io, other.',
  );
});

describe("a package of the tree", () => {
  it("is found by its remote-id before its name", async () => {
    const files = {
      "/m/dev-python/widget-core/widget-core-2.ebuild": pythonPackage(),
      "/m/app-misc/core/core-2.ebuild": pythonPackage(),
      "/m/app-misc/core/metadata.xml": remoteId("Widget.Core"),
    };
    expect(await rdepend(["Widget_Core>=1.0"], files)).toBe(">=app-misc/core-1.0[U]");
  });

  it.each([
    ["py-a", "Py_A/Py_A-1", pythonPackage(), "Py_A[U]"],
    ["a>=1.0.0", "a/a-1.0", pythonPackage(), ">=a-1.0[U]"],
    ["a<=1", "a/a-1-r2", pythonPackage(), "<=a-1-r9999[U]"],
    ["a>=1,!=1.2,!=1.4.*,!=3", "a/a-2", pythonPackage(), ">=a-1.5[U] !~a-3"],
    ["a[socks]", "a/a-1", pythonPackage(undefined, "+socks"), "a[socks,U]"],
    ["a", "a/a-1", "EAPI=8", "a"],
  ])("answers %s as %s", async (line, path, text, atom) => {
    expect(await rdepend([line], { [`/m/dev-python/${path}.ebuild`]: text })).toBe(atom);
  });

  it("is followed when it has moved, and marked when it is deprecated", async () => {
    const files = {
      "/m/profiles/updates/1Q-2026": "move dev-python/a dev-python/b\n",
      "/m/profiles/package.deprecated": "dev-python/b\n",
      "/m/dev-python/b/b-1.ebuild": pythonPackage(),
      "/m/dev-python/b/metadata.xml": remoteId("b"),
    };
    const { field, warnings } = await generate({ requires: ["a"] }, {}, files);
    expect([field("RDEPEND"), warnings]).toEqual(["b[U]", [expect.stringContaining("dev-python/b is deprecated")]]);
  });

  it("limits PYTHON_COMPAT, where it is needed", async () => {
    const files = { "/m/dev-python/a/a-1.ebuild": pythonPackage("python3_{12,13}") };
    expect((await generate({ requires: ["a"] }, {}, files)).field("PYTHON_COMPAT")).toBe("( python3_{12,13} )");
    expect((await generate({ requires: ['a; python_version < "3.13"'] }, {}, files)).field("PYTHON_COMPAT")).toBe(
      "( python3_{12..14} )",
    );
    expect(
      (await generate({ requires: ["a"], fields: { "Requires-Python": ">=3.14" } }, {}, files)).warnings.join(),
    ).toContain("no Python suits");
  });

  it.each([
    ["a==2.31.0", "2.31.0", "~a-2.31.0[U]"],
    ["a>=20,<24", "23", ">=a-20[U] <a-24[U]"],
  ])("that is too new for %s is reported, and gets an older copy only when asked", async (line, version, atoms) => {
    const releases = [{ requires: [line] }, { name: "a", version }];
    const files = { "/m/dev-python/a/a-25.ebuild": pythonPackage() };
    const { ebuilds, warnings, field } = await generate(releases, {}, files);
    expect([ebuilds, field("RDEPEND")]).toEqual([["widget-1.0"], atoms]);
    expect(warnings).toEqual([expect.stringContaining(`asks for ${line}, but ::gentoo has dev-python/a-25`)]);
    const asked = await generate(releases, {}, { ...files, ...config({ packages: ["a"] }) });
    expect(asked.ebuilds).toEqual(["widget-1.0", `a-${version}`]);
  });

  it("that is too old a backend is reported in a Funtoo tree", async () => {
    const files = {
      "/o/metadata/layout.conf": "masters = core-kit\n",
      "/k/metadata/layout.conf": "masters =\n",
      "/k/profiles/repo_name": "core-kit\n",
      "/k/profiles/categories": "dev-python\n",
      "/k/dev-python/setuptools/setuptools-70.ebuild": "EAPI=7",
    };
    const index = await setUp({ files: buildsWith("setuptools.build_meta", "setuptools>=77") }, files, ["/k"]);
    const { ebuilds, warnings, field } = await index.generate();
    expect([ebuilds, field("KEYWORDS")]).toEqual([["widget-1.0"], "*"]);
    expect(warnings.join()).toContain("asks for setuptools>=77, but ::core-kit has dev-python/setuptools-70");
  });

  it("without a flag for an extra gets what the extra requires beside it", async () => {
    const releases = [{ requires: ["a[x]"] }, { name: "a", version: "1", wheel: 'Requires-Dist: b; extra == "x"\n' }];
    const { field, warnings } = await generate(releases, {}, packaged("a", "b"));
    expect([field("RDEPEND"), warnings]).toEqual(["a[U] b[U]", []]);
  });

  it("of another project is not written into", async () => {
    const files = {
      "/m/dev-python/widget/widget-1.ebuild": "",
      "/m/dev-python/widget/metadata.xml": remoteId("gizmo"),
    };
    await expect(generate({}, {}, files)).rejects.toThrow("dev-python/widget is the project gizmo");
  });
});

describe("missing dependencies", () => {
  const versions = (name: string, ...numbers: string[]): Published[] => numbers.map((version) => ({ name, version }));

  it("are generated at a final version that fits, cycles included", async () => {
    const releases = [
      { requires: ["a<3", "setuptools"] },
      ...versions("a", "1", "2.5rc1", "3"),
      { name: "a", version: "2.2", yanked: "broken" },
    ];
    const cyclic = { name: "a", version: "2", requires: ["widget"], fields: { "Requires-Python": ">=3.13" } };
    const result = await generate([...releases, cyclic], { keywords: ["~arm64"] });
    expect([result.ebuilds, result.warnings, result.field("PYTHON_COMPAT")]).toEqual([
      ["widget-1.0", "a-2"],
      [],
      "( python3_{13,14} )",
    ]);
    expect(result.field("KEYWORDS", result.written["dev-python/a/a-2.ebuild"])).toBe("~arm64");
  });

  it("get one version, and the USE flags, that suit all", async () => {
    const old = { name: "a", version: "1", requires: ['c; extra == "x"'] };
    const result = await generate([
      { requires: ["a", "b"] },
      { name: "b", requires: ["a[x]<2"] },
      old,
      { name: "a", version: "2" },
      { name: "c" },
    ]);
    expect(result.ebuilds).toEqual(["widget-1.0", "a-1", "b-1.0", "c-1.0"]);
    expect(result.field("RDEPEND", result.written["dev-python/b/b-1.0.ebuild"])).toBe("<a-2[x,U]");
  });

  it("get two versions, and a warning, when none suits all", async () => {
    const result = await generate([
      { requires: ["a>=2", "b"] },
      { name: "b", requires: ["a<2"] },
      ...versions("a", "1", "2"),
    ]);
    expect(result.written["dev-python/a/Manifest"]).toMatch(/^DIST a-1.tar.gz .*\nDIST a-2.tar.gz /);
    expect(result.warnings).toEqual(["dev-python/a: 2 and 1 are both asked for, and only one can be installed"]);
  });

  it("include a version that the tree lacks, and the tests' of the named project only", async () => {
    const tested = (name: string, need: string) => ({
      name,
      requires: [`${need}; extra == "test"`],
      files: { "tests/test_a.py": "" },
    });
    expect((await generate([{ requires: ["pytest>=10"] }, ...versions("pytest", "10")])).ebuilds).toEqual([
      "widget-1.0",
      "pytest-10",
    ]);
    expect((await generate([tested("widget", "a"), tested("a", "b"), { name: "b" }])).ebuilds).toEqual([
      "widget-1.0",
      "a-1.0",
    ]);
  });

  it("are gaps when the index cannot supply them", async () => {
    const result = await generate([
      { requires: ["a", "b>1", "c"] },
      { name: "b" },
      { name: "c", hasSdist: false, wheel: "Name: c\n" },
    ]);
    expect(result.warnings.join("\n")).toMatch(/no project named a.\n.*no such version.\n.*only wheels/);
    expect([result.ebuilds, result.ebuild.match(/TODO/g)!.length, result.ebuild.includes("127.0.0.1")]).toEqual([
      ["widget-1.0"],
      3,
      false,
    ]);
  });

  it("are left alone when the configuration says so, or a master is missing", async () => {
    const releases = [{ requires: ["a"] }, { name: "a" }];
    expect((await generate(releases, {}, config({ dependencies: false }))).ebuilds).toEqual(["widget-1.0"]);
    expect((await generate(releases, { dependencies: true }, config({ dependencies: false }))).ebuilds).toHaveLength(2);
    const blind = await (await setUp(releases, { "/m/profiles/repo_name": "other" }, [])).generate();
    expect([blind.ebuilds, blind.warnings[0]]).toEqual([
      ["widget-1.0"],
      "Not checked or generated, as the master gentoo was not found: dev-python/a",
    ]);
  });
});
