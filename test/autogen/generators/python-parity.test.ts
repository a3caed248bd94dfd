// What both TypeScript and Python must know: each table here is run by both, and both must give its results.
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseAutogenYaml } from "../../../server/src/autogen/autogen-yaml";
import { packageInfoOf } from "../../../server/src/autogen/entries";
import { SHARED_GENERATORS } from "../../../server/src/autogen/generators/table";
import { ebuildPathOf } from "../../../server/src/autogen/preview/layers";
import { valuesIn } from "../../../server/src/autogen/preview/model";
import { buildsInViewOf } from "../../../server/src/autogen/preview/preview";
import { SAMPLE_SHA } from "../../../server/src/autogen/preview/samples";
import { expandPydeps } from "../../../server/src/autogen/pydeps";
import { renderEbuild } from "../../../server/src/autogen/render-ebuild";
import { artifact, fromPlain, valueAt } from "../../../server/src/autogen/values";
import { lazy } from "../../../server/src/base/lazy";
import { groupBy } from "../../../server/src/base/lists";
import { sourceFromText } from "../../../server/src/base/source-file";
import { HUB_NAMES } from "../../../server/src/features/autogen-python/hub-names";
import { attributeOf } from "../../../server/src/jinja/members";
import { represent, type Dict } from "../../../server/src/jinja/values";
import { compareUpstreamVersions, isPreRelease } from "../../../server/src/upstream/pypi/python/versions";
import { autogenRepository, valueInAutogen } from "../../support/autogens";
import { memoryHost } from "../../support/memory-host";
import { gitHubProject, listing, pypiProject, shaOf } from "../../support/upstreams";

const USE = "[${PYTHON_USEDEP}]";
const WEB = "https://github.com/acme/tool";
const COMMIT = "fedcba9876543210fedcba9876543210fedcba98";
const file = (name: string) => `https://example.org/${name} -> ${name}`;
const asset = (name: string) => `${WEB}/releases/download/v2.0/${name} -> ${name}`;
const SOURCE_ASSET = `${WEB}/archive/refs/tags/v2.0.tar.gz -> tool-2.0.tar.gz`;

/** A generator, a package's keys, a template, its output, and the ebuild's version if that is not 2.0. */
const ENTRIES: [generator: string, keys: string, template: string, output: string, version?: string][] = [
  [
    "github-1",
    "github: {user: acme, query: tags}",
    "{{ github_user }} {{ github_repo }} {{ homepage }} {{ tag }} {{ sha }} {{ src_uri }}",
    `acme tool ${WEB} v2.0 ${SAMPLE_SHA} ${WEB}/tarball/${SAMPLE_SHA} -> tool-2.0-0123456.tar.gz`,
  ],
  [
    "github-1",
    "github_user: acme, github: {user: other, query: releases}, homepage: mine, description: ours",
    "{{ homepage }} {{ description }} {{ artifacts[0].final_name }}",
    "mine ours tool-2.0-0123456.tar.gz",
  ],
  [
    "github-1",
    "github: {user: acme, query: releases}, tarball: '{github_repo}-{version}.zip'",
    "{{ src_uri }} {{ sha is defined }}",
    `${asset("tool-2.0.zip")} False`,
  ],
  [
    "github-1",
    "github: {user: acme, query: releases, assets: [<source.tar.gz>, 'doc-{tag}.zip']}",
    "{{ src_uri }}",
    `${SOURCE_ASSET}\n${asset("doc-v2.0.zip")}`,
  ],
  [
    "github-1",
    "github: {user: acme, query: releases, assets: {global: <source.tar.gz>, doc: '{key}-{tag}.zip'}}",
    "{{ src_uri }}",
    `${SOURCE_ASSET}\ndoc? (\n  ${asset("doc-v2.0.zip")}\n)\n`,
  ],
  [
    "github-1",
    "github: {user: acme, query: releases, assets: {src: [<source.tar.gz>]}}",
    "{{ src_uri }}",
    `src? ( ${SOURCE_ASSET} )\n`,
  ],
  [
    "github-1",
    `github: {user: acme, query: snapshot, snapshot: ${COMMIT}}`,
    "{{ src_uri }} {{ homepage is defined }}",
    `${WEB}/archive/${COMMIT}.zip -> tool-2.0-fedcba9.zip False`,
  ],
  [
    "pypi-compat-1",
    "iuse: a b, inherit: [xdg]",
    "{{ python_compat }} {{ iuse }} {{ inherit }} {{ compat_ebuild }} {{ s_pkg_name }} {{ refresh_interval }}",
    "python3+ ['a', 'b'] ['xdg', 'distutils-r1'] False tool None",
  ],
  [
    "pypi-compat-1",
    "rdepend: x/y, pydeps: {'py:2': [a], 'py:all': [b]}",
    "{{ rdepend }} {{ iuse }}",
    `x/y\ndev-python/b${USE} []`,
  ],
  [
    "pypi-simple-1",
    "version: 1.1.post2",
    "{{ pypi_name }} {{ pypi_version }} {{ artifacts[0].final_name }}",
    "tool 1.1.post2 tool-1.1.post2.tar.gz",
    "1.1_p2",
  ],
  [
    "dirlisting-1",
    "dir: {url: 'https://example.org/', order: asc}",
    "{{ artifacts.global.src_uri }}",
    file("tool-2.0.tar.gz"),
  ],
  [
    "dirlisting-1",
    "dir: {url: 'https://example.org/', order: asc, format: zip, files: {doc: [manual]}}",
    "{{ src_uri }}",
    `doc? ( ${file("manual-2.0.zip")} )\n`,
  ],
  ["simple", "src_uri: 'https://example.org/tool-{version}.tar.gz'", "{{ src_uri }}", file("tool-2.0.tar.gz")],
  [
    "simple",
    "src_uri: {global: ['https://example.org/tool-2.0.tar.gz'], doc: 'https://example.org/manual-{version}.zip'}",
    "{{ src_uri }}",
    `doc? (\n  ${file("manual-2.0.zip")}\n)\n${file("tool-2.0.tar.gz")}\n`,
  ],
  ["simple", "revision: 3", "[{{ src_uri }}] {{ artifacts }}", "[] None", "2.0-r3"],
  ["simple", "revision: {'2.0': '4'}", "{{ version }}", "2.0", "2.0-r4"],
  ["simple", "revision: {'1.0': 1}", "{{ version }}", "2.0"],
  ["simple", "revision: {2.0: 1}", "{{ version }}", "2.0"],
  ["simple", "version: 1.10, revision: 0", "{{ version }}", "1.1", "1.1"],
];

describe("the preview and a run", () => {
  const rules = ENTRIES.map(
    ([generator, keys, template], index) =>
      `rule${index}:\n  generator: ${generator}\n  defaults: {version: "2.0", cat: case-${index}, template_text: "${template}"}\n  packages:\n    - tool: {${keys}}\n`,
  );

  test("give the same ebuilds", async () => {
    const path = "app-misc/tool/autogen.yaml";
    const { root, workspace, run } = await autogenRepository(
      { [path]: rules.join("") },
      {
        ...gitHubProject("acme/tool", [{ tag: "v2.0", assets: ["tool-2.0.zip", "doc-v2.0.zip"] }]),
        [`/github.com/acme/tool/archive/${COMMIT}.zip`]: { body: COMMIT },
        ...(await pypiProject("tool", { "1.1.post2": null, "2.0": null })),
        ...listing("example.org/", ["tool-2.0.tar.gz", "manual-2.0.zip"]),
      },
    );
    const builds = buildsInViewOf(workspace, workspace.readSource(`${root}/${path}`)!);
    const previewed = Object.fromEntries(
      builds.map(({ pkginfo, templateText }) => [
        ebuildPathOf(root, pkginfo).slice(root.length + 1),
        renderEbuild(sourceFromText("case.tmpl", templateText!), valuesIn(pkginfo)).text,
      ]),
    );
    const { files, failures } = await run();
    expect(failures).toEqual([]);
    // Only a run can know the commit.
    const sha = shaOf("v2.0");
    const generated = Object.entries(files)
      .filter(([name]) => name.endsWith(".ebuild"))
      .map(([name, text]) => [
        name,
        text?.replaceAll(sha, SAMPLE_SHA).replaceAll(sha.slice(0, 7), SAMPLE_SHA.slice(0, 7)),
      ]);
    const expected = Object.fromEntries(
      ENTRIES.map(([, , , output, version = "2.0"], index) => [`case-${index}/tool/tool-${version}.ebuild`, output]),
    );
    expect({ preview: previewed, run: Object.fromEntries(generated) }).toEqual({ preview: expected, run: expected });
  });

  test("are compared for every generator that ebuildkit brings, and each of those is described", () => {
    const brought = readdirSync("server/python/generators").flatMap((name) => /^(.*)\.py$/.exec(name)?.[1] ?? []);
    expect(new Set(ENTRIES.map(([generator]) => generator))).toEqual(new Set(brought));
    expect([...SHARED_GENERATORS.keys()]).toEqual(expect.arrayContaining(brought));
  });
});

/** `pydeps`, the one major Python to keep, and the variables that come of them. */
const PYDEPS: [pydeps: unknown, major: "2" | "3" | null, variables: Record<string, string>][] = [
  [["b  >=  1", " x11-libs/a"], null, { rdepend: `>=dev-python/b-1${USE}\nx11-libs/a${USE}` }],
  [["not! a < 2"], null, { rdepend: `!<dev-python/a-2${USE}` }],
  [{ "py:all:tool,build": ["a"] }, null, { depend: `dev-python/a${USE}`, bdepend: `dev-python/a${USE}` }],
  [{ "use:doc:post": ["b", "a"] }, "2", { pdepend: `doc? ( dev-python/a${USE} dev-python/b${USE} )` }],
  [{ "py:pypy3,3.9,2": ["a"] }, null, { rdepend: `$(python_gen_cond_dep 'dev-python/a${USE}' -2 pypy3 python3_9)` }],
  [{ "py:3,3": ["a"] }, null, { rdepend: `$(python_gen_cond_dep 'dev-python/a${USE}' -3)` }],
  [{ "py:2.7": ["a"], "py:3": ["b"] }, "2", { rdepend: `$(python_gen_cond_dep 'dev-python/a${USE}' python2_7)` }],
  [{ "py:2.7": ["a"], "py:all": ["b"] }, "3", { rdepend: `dev-python/b${USE}` }],
  [{ "py:all:test": ["a"], "py:all:": ["b"] }, null, {}],
  ["a", null, {}],
];

/** A value of a generator's `GLOBAL_DEFAULTS`, the package's, and the result as Python prints it. */
const MERGES: [under: unknown, over: unknown, merged: string][] = [
  [["a"], ["b", "a"], "['a', 'b', 'a']"],
  [{ b: 1, a: [1] }, { c: 3, a: [2], b: 2 }, "{'b': 2, 'a': [1, 2], 'c': 3}"],
  [{ a: { b: 1 } }, { a: { c: 2 } }, "{'a': {'b': 1, 'c': 2}}"],
  [["a"], "b", "'b'"],
  [{ a: 1 }, ["b"], "['b']"],
  [["a"], null, "None"],
];

const ARTIFACTS: [url: string, finalName: string | null, sourceUri: string][] = [
  ["https://example.org/a/b.zip", null, "https://example.org/a/b.zip -> b.zip"],
  ["https://example.org/get?file=b.zip", null, "https://example.org/get?file=b.zip -> get?file=b.zip"],
  ["https://example.org/v1.zip", "b-1.zip", "https://example.org/v1.zip -> b-1.zip"],
  ['https://example.org/$(a)/`b`"\\.zip', null, "https://example.org/%24(a)/%60b%60%22%5C.zip -> %60b%60%22%5C.zip"],
];

const VERSIONS_IN_ORDER =
  "1.0-foo 0.9 1.0.dev1 1.0a1.dev1 1.0a1 1.0b2 1.0rc1 v1.0 1.0+p 1.0+2 1.0+10 1.0.post1.dev1 1.0.post1 1.9 1.10 1!0.1".split(
    " ",
  );
const PRE_RELEASES = ["1.0.dev1", "1.0a1.dev1", "1.0a1", "1.0b2", "1.0rc1", "1.0.post1.dev1"];

const PYTHON_SIDE = `
import json, types
from ebuildkit_hub import pep440, runner, versions
cases = json.loads(${JSON.stringify(JSON.stringify({ PYDEPS, MERGES, ARTIFACTS, VERSIONS: VERSIONS_IN_ORDER.toReversed() }))})
def expanded(pydeps, major, _):
	info = {"name": "tool", "pydeps": pydeps}
	hub.pkgtools.pyhelper.expand_pydeps(info, compat_mode=bool(major), compat_ebuild=major == "2")
	return {key: info[key] for key in info if "depend" in key}
def own_version(text):
	return versions.LegacyVersion(text) if "foo" in text else pep440.Version(text)
def ordered(parse):
	order = sorted(cases["VERSIONS"], key=parse)
	return {"order": order, "preReleases": [text for text in order if parse(text).is_prerelease]}
def names_in(space):
	for name, member in vars(space).items():
		if not name.startswith("_"):
			yield name
			if isinstance(member, types.ModuleType):
				yield from (f"{name}.{inner}" for inner in names_in(member))
results = {
	"pydeps": [expanded(*case) for case in cases["PYDEPS"]],
	"merges": [repr(runner._merge(under, over)) for under, over, _ in cases["MERGES"]],
	"artifacts": [hub.Artifact(url, final_name=name).src_uri for url, name, _ in cases["ARTIFACTS"]],
	"versions": [ordered(versions.parse), ordered(own_version)],
	"names": list(names_in(hub)),
}`;

describe("the server and the hub", () => {
  const inPython = lazy(async () => {
    const printed = await valueInAutogen("json.dumps(results)", {}, PYTHON_SIDE.split("\n"));
    return JSON.parse(printed!) as Record<"pydeps" | "merges" | "artifacts" | "versions" | "names", unknown[]>;
  });

  test("expand pydeps alike", async () => {
    const ours = PYDEPS.map(([pydeps, major]) => {
      const lines = groupBy(expandPydeps(fromPlain(pydeps), major ?? undefined), ([variable]) => variable);
      return Object.fromEntries(
        [...lines].map(([variable, own]) => [variable, own.map(([, line]) => line).join("\n")]),
      );
    });
    const expected = PYDEPS.map((row) => row[2]);
    expect({ ours, python: (await inPython()).pydeps }).toEqual({ ours: expected, python: expected });
  });

  test("merge a generator's defaults alike", async () => {
    const ours = MERGES.map(([under, over]) => {
      const yaml = sourceFromText(
        "/a/b/autogen.yaml",
        `rule:\n  packages:\n    - tool: {key: ${JSON.stringify(over)}}\n`,
      );
      const entry = parseAutogenYaml(yaml).entries[0]!;
      const defaults = fromPlain({ key: under }) as Dict;
      return represent(
        valueAt(packageInfoOf(memoryHost({}).files, yaml.path, entry, entry.variants[0]!, defaults), "key")!,
      );
    });
    const expected = MERGES.map((row) => row[2]);
    expect({ ours, python: (await inPython()).merges }).toEqual({ ours: expected, python: expected });
  });

  test("name artifacts alike", async () => {
    const ours = ARTIFACTS.map(([url, name]) => attributeOf(artifact(url, name ?? undefined), "src_uri"));
    const expected = ARTIFACTS.map((row) => row[2]);
    expect({ ours, python: (await inPython()).artifacts }).toEqual({ ours: expected, python: expected });
  });

  test("order versions alike, with and without the packaging module", async () => {
    const order = VERSIONS_IN_ORDER.toReversed().sort(compareUpstreamVersions);
    const expected = { order: VERSIONS_IN_ORDER, preReleases: PRE_RELEASES };
    expect([{ order, preReleases: order.filter(isPreRelease) }, ...(await inPython()).versions]).toEqual([
      expected,
      expected,
      expected,
    ]);
  });

  test("know the same names", async () => {
    const described = [...HUB_NAMES.keys()];
    expect((await inPython()).names.toSorted()).toEqual(described.sort());
  });
});
