import { expect, test } from "vitest";
import { encodeText } from "../../../server/src/base/source-file";
import { autogenRepository, push, script, TEMPLATE } from "../../support/autogens";
import { temporaryFolder } from "../../support/cli";
import { gitHubProject, listing, pypiProject, shaOf } from "../../support/upstreams";

const YAML = "app-misc/tool/autogen.yaml";
const rule = (generator: string, keys: string) =>
  `rule:\n  generator: ${generator}\n  packages:\n    - tool: {${keys}}\n`;
const saying = (word: string) => script(push(`template_text="${word}"`));

const ROUTES = {
  ...gitHubProject("acme/tool", ["v1.9", { tag: "v1.8", assets: ["tool-1.8.zip"] }, "TOOL_2_0"]),
  ...(await pypiProject("tool", { "1.0": null, "1.1.post2": ">=3.8", "2.0": ">=3.14", "3.0rc1": null })),
  ...listing("example.org/", ["tool-1.10.tar.xz", "tool-1.9.tar.xz"]),
};

test.each([
  ["github-1", "github: {user: acme, query: tags}", "1.9", `tool-1.9-${shaOf("v1.9").slice(0, 7)}.tar.gz`],
  ["github-1", 'github: {user: acme, query: releases, tarball: "tool-{version}.zip"}', "1.8", "tool-1.8.zip"],
  [
    "github-1",
    "github: {user: acme, query: tags, select: TOOL, match: 'L.(.*)', transform: [{kind: string, match: _, replace: .}]}",
    "2.0",
    `tool-2.0-${shaOf("TOOL_2_0").slice(0, 7)}.tar.gz`,
  ],
  ["pypi-simple-1", "template: tool.tmpl", "1.1_p2", "tool-1.1.post2.tar.gz"],
  ["pypi-compat-1", 'template: tool.tmpl, version: "1.0", revision: {"1.0": 2}', "1.0-r2", "tool-1.0.tar.gz"],
  ["dirlisting-1", "dir: {url: 'https://example.org/', order: asc}", "1.10", "tool-1.10.tar.xz"],
  ["simple", "version: '1.9', src_uri: 'https://example.org/tool-{version}.tar.xz'", "1.9", "tool-1.9.tar.xz"],
])("%s with %s", async (generator, keys, version, distfile) => {
  const { run } = await autogenRepository({ [YAML]: rule(generator, keys), [TEMPLATE]: "{{ src_uri }}" }, ROUTES);
  expect((await run()).files).toEqual({
    [`app-misc/tool/tool-${version}.ebuild`]: expect.stringContaining(` -> ${distfile}`),
    "app-misc/tool/Manifest": expect.stringContaining(`DIST ${distfile} `),
  });
});

test("pypi-compat-1 has a template of its own", async () => {
  const { run } = await autogenRepository({ [YAML]: rule("pypi-compat-1", "pydeps: [six]") }, ROUTES);
  const ebuild = (await run()).files["app-misc/tool/tool-1.1_p2.ebuild"];
  for (const part of ['"Makes widgets for USER."', 'LICENSE="MIT"', "dev-python/six[", '/tool-1.1.post2"']) {
    expect(ebuild).toContain(part);
  }
});

test.each([
  [["app-misc/tool/generators", "generators"], "app-misc/tool/generators"],
  [["generators"], "generators"],
  [[], "kit-fixups"],
])("of %j and kit-fixups, the generator in %s runs", async (folders, expected) => {
  const kitFixups = temporaryFolder({ "generators/simple.py": saying("kit-fixups") });
  const own = Object.fromEntries(folders.map((folder) => [`${folder}/simple.py`, saying(folder)]));
  const { run } = await autogenRepository({ [YAML]: rule("simple", ""), ".git/HEAD": "", ...own }, {}, { kitFixups });
  expect(Object.values((await run()).files)).toEqual([expected]);
});

test("defaults merge, versions expand, packages are preprocessed and filtered, in any encoding", async () => {
  const yaml =
    "rule:\n  defaults: {l: [b]}\n  packages:\n    - skipped\n    - tool:\n        l: [é]\n        versions: {'1': {}, '2': {l: [d]}}\n";
  const generator = [
    'GLOBAL_DEFAULTS = {"l": ["a"]}',
    "async def preprocess_packages(hub, packages):",
    '\tfor package in packages: yield {**package, "l": package["l"] + ["z"]}',
    script(`hub.BreezyBuild(**pkginfo, template_text="{{ l | join }}").push()`),
  ];
  const { run } = await autogenRepository({
    [YAML]: encodeText(yaml, { charset: "utf-16le", hasByteOrderMark: true, lineEnd: "\r\n" }),
    "app-misc/tool/generator.py": `\uFEFF${generator.join("\r\n")}`,
  });
  expect((await run({ name: "tool" })).files).toEqual({
    "app-misc/tool/tool-1.ebuild": "abéz",
    "app-misc/tool/tool-2.ebuild": "abdz",
  });
});

test("a kit's settings come from the release in kit-fixups", async () => {
  const kitFixups = temporaryFolder({
    "generators/mine.py": script(push('template_text=hub.release_yaml.get_primary_kit("a-kit").settings["x"]')),
    "releases/old/repositories.yaml":
      "release:\n  kit-definitions:\n    kits:\n      - a-kit: {settings: {x: found}}\n",
  });
  const { run } = await autogenRepository({ [YAML]: rule("mine", "") }, {}, { kitFixups, release: "old" });
  expect(Object.values((await run()).files)).toEqual(["found"]);
});

test.each([
  [rule("absent", ""), `${YAML}:1: There is no absent.py in `],
  [rule("failing", ""), `app-misc/tool/generators/failing.py:2 ${YAML}:4: KeyError: 'x'`],
  [rule("pypi-compat-1", "extensions: [rust]"), `${YAML}:4: 'rust' is no extension of this generator`],
  ["rule:\n  packages:\n    - tool:\n", `${YAML}:3: \`tool\` has a colon but no keys`],
])("%j fails at its line", async (yaml, expected) => {
  const { run } = await autogenRepository({
    [YAML]: yaml,
    "app-misc/tool/generators/failing.py": script('pkginfo["x"]'),
  });
  expect((await run()).failures).toEqual([expect.stringContaining(expected)]);
});
