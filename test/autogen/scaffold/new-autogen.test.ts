import { expect, test } from "vitest";
import { analyse } from "../../../server/src/analysis/analyse";
import { checkFile } from "../../../server/src/checks/run";
import { applyPlan } from "../../../server/src/changes/apply";
import { previewOf } from "../../../server/src/autogen/preview/preview";
import { parseUpstream, proposedName } from "../../../server/src/autogen/scaffold/answers";
import type { Source, Style, Upstream } from "../../../server/src/autogen/scaffold/model";
import { planNewAutogen } from "../../../server/src/autogen/scaffold/new-autogen";
import { sourceFromText } from "../../../server/src/base/source-file";
import { autogenRepository } from "../../support/autogens";
import { gitHubProject, listing, pypiProject } from "../../support/upstreams";

const DESCRIPTION = 'A "tool" for `you` and $(them)';
const MANY = Array.from({ length: 120 }, (_, index) => `v2.${index}`);
const ROUTES = {
  ...gitHubProject(
    "acme/tool",
    [{ tag: "v3.0-rc1", prerelease: true }, ...MANY.toReversed(), "v1.9", "v1.10"],
    DESCRIPTION,
  ),
  ...(await pypiProject("tool", { "1.9": null, "1.10": null, "2.119": null, "3.0rc1": null })),
  ...listing("example.org/pub/", ["2048-1.9.tar.gz", "2048-2.119.tar.gz", "2048-1.10.tar.gz", "2048-2.2.tar.gz"]),
};
const UPSTREAMS: [Source, string, string][] = [
  ["github-releases", "acme/tool", DESCRIPTION],
  ["github-tags", "https://github.com/acme/tool/tags", DESCRIPTION],
  ["pypi", "tool", "Makes widgets for USER."],
  ["listing", "https://example.org/pub", ""],
];
const STYLES: Style[] = ["yaml", "python", "python-majors"];
const FUNTOO = { "profiles/repo_name": "core-kit\n", "eclass/distutils-r1.eclass": "" };

test.each(UPSTREAMS.flatMap((upstream) => STYLES.map((style) => [style, ...upstream] as const)))(
  "%s for %s previews and runs unedited",
  async (style, source, upstream, description) => {
    const { workspace, root, run } = await autogenRepository(FUNTOO, ROUTES);
    // YAML would read this name as a number.
    const plan = planNewAutogen(workspace, root, { package: "games-puzzle/2048", source, upstream, style });
    applyPlan(workspace.host.files, plan);
    workspace.filesChanged(plan.changes.map(({ path }) => path));
    expect(plan.changes).not.toEqual([]);
    for (const { path } of plan.changes) {
      const { output, problem } = previewOf(workspace, workspace.readSource(path)!, {});
      const shown = analyse(workspace, sourceFromText(`${root}/games-puzzle/2048/2048-1.ebuild`, output?.text ?? ""));
      expect([problem, ...shown.syntax.problems]).toEqual([undefined]);
      expect(shown.evaluation.metadata.SRC_URI.text).toMatch(/^https:/);
      const reports = await checkFile(workspace, workspace.readSource(path)!);
      // The plan asks the author to fill these in.
      const blanks = plan.warnings.join(" ").match(/LICENSE|DESCRIPTION/g) ?? [];
      expect(reports.filter(({ message }) => !blanks.some((blank) => message.includes(blank)))).toEqual([]);
    }

    const { files, failures, warnings } = await run();
    const versions = style === "python-majors" ? ["2.119", "1.10"] : ["2.119"];
    const ebuilds = versions.map((version) => `games-puzzle/2048/2048-${version}.ebuild`);
    expect([...failures, ...Object.keys(files)]).toEqual([...ebuilds, "games-puzzle/2048/Manifest"]);
    expect(warnings.filter((warning) => !warning.includes("ebuildkit's own"))).toEqual([]);
    const { metadata } = analyse(workspace, sourceFromText(`${root}/${ebuilds[0]}`, files[ebuilds[0]!]!)).evaluation;
    expect([metadata.DESCRIPTION.text, metadata.KEYWORDS.text]).toEqual([description, "*"]);
  },
);

test("a package keeps its template, and its earlier autogen is replaced with a warning", async () => {
  const { workspace, root } = await autogenRepository({ "a/b/autogen.yaml": "old", "a/b/templates/b.tmpl": "mine" });
  const plan = planNewAutogen(workspace, root, { package: "a/b", source: "pypi", upstream: "b", style: "python" });
  expect(plan.changes).toEqual([
    { path: `${root}/a/b/autogen.py`, before: undefined, after: expect.stringContaining("async def generate") },
    { path: `${root}/a/b/autogen.yaml`, before: "old", after: undefined },
  ]);
  expect(plan.warnings).toEqual(["This replaces the autogen.yaml of a/b.", expect.stringContaining("b.tmpl is kept")]);
});

test("a Gentoo repository gets its header, EAPI and Pythons", async () => {
  const eclass = "_PYTHON_ALL_IMPLS=( pypy3_11 python3_{13,14} python3_14t )";
  const { workspace, root } = await autogenRepository({ "eclass/python-utils-r1.eclass": eclass });
  const plan = planNewAutogen(workspace, root, { package: "a/b", source: "pypi", upstream: "b", style: "yaml" });
  expect(plan.changes[1]?.after).toMatch(/^# Copyright 2026[^]*EAPI=8[^]*PYTHON_COMPAT=\( python3_13 python3_14 \)/);
});

test.each(["tool", "../../tool", "a/tool-1.0"])("%s is no package", async (name) => {
  const { workspace, root } = await autogenRepository({});
  expect(() =>
    planNewAutogen(workspace, root, { package: name, source: "pypi", upstream: "b", style: "yaml" }),
  ).toThrow("category/name");
});

test.each<[Source, string, unknown]>([
  ["github-tags", " git@github.com:a/b.js.git ", { source: "github-tags", user: "a", repo: "b.js" }],
  ["github-tags", 'a/b"', expect.stringContaining("user/repo")],
  ["pypi", "https://pypi.org/project/a.b/", { source: "pypi", project: "a.b" }],
  ["listing", "https://example.org/a b/{{c}}", { source: "listing", url: "https://example.org/a%20b/%7B%7Bc%7D%7D/" }],
  ["listing", "ftp://example.org/", expect.stringContaining("http or https")],
])("%s %s", (source, text, expected) => {
  expect(parseUpstream(source, text)).toEqual(expected);
});

test.each<[Source, string, string]>([
  ["github-releases", "https://github.com/acme/Net.Probe/releases", "net-probe"],
  ["github-tags", "acme/log_tool", "log_tool"],
  ["github-tags", "acme/engine-2", "engine2"],
  ["github-tags", "acme/.dotfiles", "dotfiles"],
  ["pypi", "Zope.Web_Tools", "zope-web-tools"],
  ["listing", "https://example.org/pub/widget/releases/v2.1/", "widget"],
  ["listing", "https://example.org/widget-2.x/", "widget"],
  ["listing", "https://www.widget.example/download/", "widget"],
  ["listing", "http://127.0.0.1/pub/", ""],
])("the name proposed for %s at %s is %j", (source, text, name) => {
  expect(proposedName(parseUpstream(source, text) as Upstream)).toBe(name);
});
