import fc from "fast-check";
import { expect, test } from "vitest";
import { applyPlan } from "../../../server/src/changes/apply";
import { renderEbuild } from "../../../server/src/autogen/render-ebuild";
import { planConversion } from "../../../server/src/autogen/scaffold/convert";
import { sourceFromText } from "../../../server/src/base/source-file";
import { autogenRepository } from "../../support/autogens";
import type { Files } from "../../support/memory-host";
import { gitHubProject, pypiProject } from "../../support/upstreams";
import { fuzzing } from "../../support/fuzzing";

const ROUTES = {
  ...gitHubProject("acme/tool", ["v1.5", "v3.0-rc1", "gtk3-1.7", { tag: "r1.6", assets: ["tool-1.6.zip"] }]),
  ...(await pypiProject("tool", { "1.8": null })),
  "*": "content",
};

async function convert(body: string, version = "1.2", files: Files = {}) {
  const [path, text] = [`app-misc/tool/tool-${version}.ebuild`, `EAPI=8\n${body}\nSLOT="0"\n`];
  const mirrors = { "profiles/thirdpartymirrors": "acme ftp://example.org/old https://example.org/pub/\n" };
  const { workspace, root, run, read } = await autogenRepository({ [path]: text, ...mirrors, ...files }, ROUTES);
  const { plan, summary } = planConversion(workspace, workspace.readSource(`${root}/${path}`)!);
  applyPlan(workspace.host.files, plan);
  const made = await run();
  expect(made.failures).toEqual([]);
  const distfiles = made.files["app-misc/tool/Manifest"]?.match(/(?<=^DIST )\S+/gm) ?? [];
  return {
    path,
    text,
    made: made.files,
    distfiles,
    summary,
    warnings: plan.warnings,
    template: read("app-misc/tool/templates/tool.tmpl"),
  };
}

test.each([
  ["https://github.com/acme/tool/archive/refs/tags/v${PV}.tar.gz -> ${P}.gh.tar.gz", "1.5", "tool-1.5.gh.tar.gz"],
  ["https://github.com/acme/tool/archive/gtk3-${PV}/${P}.tar.gz", "1.7", "tool-1.7.tar.gz"],
  ["https://github.com/acme/tool/releases/download/r${PV}/${P}.zip", "1.6", "tool-1.6.zip"],
  ["https://files.pythonhosted.org/packages/source/t/tool/${P}.tar.gz", "1.8", "tool-1.8.tar.gz"],
])("%s follows its upstream", async (uri, version, distfile) => {
  const { made, distfiles, summary, template } = await convert(`SRC_URI="${uri}"`);
  expect(template).toContain('SRC_URI="{{ artifacts[0].');
  expect(made[`app-misc/tool/tool-${version}.ebuild`]).toContain(`${distfile}"\n`);
  expect([distfiles, summary]).toEqual([[distfile], expect.stringContaining("autogen.py follows")]);
});

test("groups and the revision survive, and a version that a URL holds by chance is left alone", async () => {
  const uris = (pv: string) =>
    `SRC_URI="\n\thttps://example.org/1/a-${pv}.zip\n\tx? ( !y? ( https://example.org/b -> b-${pv} ) )\n"`;
  const { path, made, template } = await convert(uris("${PV}"), "1-r3");
  expect(template).toContain("x? ( !y? ( {{ artifacts[1].src_uri }} ) )");
  expect(made[path]).toBe(`EAPI=8\n${uris("1")}\nSLOT="0"\n`);
});

test.each<[string, string, string[], string?]>([
  ["no distfile", "", []],
  ["what Jinja would take for its own", 'N=${#A[@]} M="${#} {{ x }} {% y %} {{{z}}} #}"', []],
  ["a mirror", 'SRC_URI="mirror://acme/${P}.zip"', ["tool-1.2.zip"]],
  ["braces in a URL", 'SRC_URI="https://example.org/{a}/b.zip"', ["b.zip"]],
  [
    "a fixed distfile beside a tag",
    'SRC_URI="https://github.com/acme/tool/archive/v${PV}.zip https://example.org/fix.patch"',
    ["fix.patch", "v1.2.zip"],
  ],
  ["two assignments", 'SRC_URI="https://example.org/${P}.zip"\nSRC_URI+=""', ["tool-1.2.zip"]],
  [
    "a computed URL",
    'SRC_URI="https://example.org/$(ver_cut 1)/${P}.zip"',
    ["tool-1.2.zip"],
    "computed from the version",
  ],
  ["a file without a URL", 'SRC_URI="${P}.zip"', [], "without an http or https URL"],
  ["an unknown SRC_URI", 'SRC_URI="$(unknown)"', [], "could not be evaluated in full"],
])("with %s, a run gives the very same ebuild", async (_, body, expected, warning) => {
  const { path, text, made, distfiles, warnings } = await convert(body);
  expect([made[path], distfiles]).toEqual([text, expected]);
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test("SRC_URI stays bash when artifacts would change the metadata", async () => {
  const body = 'SRC_URI="https://example.org/${X:=a}-${PV}.zip"\nDESCRIPTION="${X}"';
  const { path, text, made } = await convert(body);
  expect(made[path]).toBe(text);
});

test.each<[string, Files, string]>([
  ['DESCRIPTION="a\rb"', {}, "it would give another DESCRIPTION"],
  ["if true; then", {}, "Mend line 2 first"],
  ["", { "app-misc/tool/templates/tool.tmpl": "" }, "tool.tmpl already exists"],
])("%j is refused", async (body, files, message) => {
  await expect(convert(body, "1", files)).rejects.toThrow(message);
});

test("any comment renders back unchanged", async () => {
  const { workspace, root } = await autogenRepository({});
  const comments = fc.string({ unit: fc.constantFrom(..."{}%#$'\"- a", "{% endraw %}", "\n#") });
  const rendersBack = fc.property(comments, (comment) => {
    const source = sourceFromText(`${root}/a/b/b-1.ebuild`, `EAPI=8\n#${comment}`);
    const template = sourceFromText("b.tmpl", planConversion(workspace, source).plan.changes[0]!.after!);
    expect(renderEbuild(template, new Map()).text).toBe(source.text);
  });
  fc.assert(rendersBack, fuzzing(300));
});
