import { describe, expect, test } from "vitest";
import { saveLastRun } from "../../server/src/autogen/last-run";
import { previewOf } from "../../server/src/autogen/preview/preview";
import type { PreviewSelection } from "../../server/src/autogen/preview/shown";
import { planValuesFile } from "../../server/src/autogen/preview/values-plan";
import type { PlainValue } from "../../server/src/autogen/values";
import { sourceFromText } from "../../server/src/base/source-file";
import { workspaceOf } from "../support/findings";
import type { Files } from "../support/memory-host";

const FOLDER = "/repo/app-misc/widget";
const [YAML, SCRIPT, TEMPLATE] = [`${FOLDER}/autogen.yaml`, `${FOLDER}/autogen.py`, `${FOLDER}/templates/widget.tmpl`];
const VALUES = `${TEMPLATE}.preview.jsonc`;
const PY = "[${PYTHON_USEDEP}]";

const yaml = (generator: string, ...bodies: string[]) =>
  `rule:\n  generator: ${generator}\n  packages:\n${bodies.map((body) => `    - widget: {template: widget.tmpl, ${body}}\n`).join("")}`;

function project(files: Files) {
  const workspace = workspaceOf("", { files });
  const preview = (path = TEMPLATE, selection: PreviewSelection = {}) =>
    previewOf(workspace, workspace.readSource(path)!, selection);
  return {
    workspace,
    preview,
    text: (path?: string, selection?: PreviewSelection) =>
      preview(path, selection).output?.text ?? preview(path, selection).problem?.message,
    edit: (path: string, text: string) => workspace.setOpenDocument(sourceFromText(path, text)),
    record: (path: string, ...builds: Record<string, PlainValue>[]) =>
      saveLastRun(
        workspace.host,
        path,
        builds.map((values) => ({ templatePath: TEMPLATE, values: { name: "widget", cat: "app-misc", ...values } })),
      ),
  };
}

describe("the shared generators", () => {
  const releases = "https://github.com/widget/widget/releases/download/v2.0";
  test.each([
    [
      "github-1",
      "github: {query: tags, user: acme}",
      "{{ homepage }} {{ sha[:7] }} {{ artifacts[0].final_name }}",
      "https://github.com/acme/widget 0123456 widget-1.2.3-0123456.tar.gz",
    ],
    [
      "github-1",
      "version: '2.0', github: {query: releases, tarball: 'w-{version}.zip'}",
      "{{ src_uri }}|{{ sha }}",
      `${releases}/w-2.0.zip -> w-2.0.zip|`,
    ],
    [
      "github-1",
      "version: '2.0', github: {query: releases}, assets: {arm: '{key}.zip'}",
      "{{ src_uri }}",
      `arm? (\n  ${releases}/arm.zip -> arm.zip\n)\n`,
    ],
    [
      "github-1",
      "version: '2.0', github: {query: snapshot, snapshot: abcdef012}",
      "{{ artifacts[0].final_name }}|{{ homepage }}",
      "widget-2.0-abcdef0.zip|",
    ],
    ["github-1", "github: {query: tags}, extensions: [rust]", "{{ artifacts | length }}", "2"],
    [
      "pypi-1",
      "version: 1.0.post2",
      "{{ version }} {{ pypi_version }} {{ python_compat }}",
      "1.0_p2 1.0.post2 python3+",
    ],
    [
      "pypi-compat-1",
      "iuse: a b, pydeps: ['b >= 2', not! x/a]",
      "{{ iuse }} {{ inherit }} {{ rdepend }}",
      `['a', 'b'] ['distutils-r1'] >=dev-python/b-2${PY}\n!x/a${PY}`,
    ],
    [
      "pypi-compat-1",
      "depend: x/y, pydeps: {'py:3.9:build': [b, a], 'py:2': [c], 'use:ssl:tool': [d]}",
      "{{ depend }}|{{ rdepend }}|{{ bdepend }}",
      `x/y\n$(python_gen_cond_dep 'dev-python/a${PY} dev-python/b${PY}' python3_9)||ssl? ( dev-python/d${PY} )`,
    ],
    [
      "dirlisting-1",
      "dir: {url: 'https://example.org/', format: zip}",
      "{{ artifacts.global.url }}",
      "https://example.org/widget-1.2.3.zip",
    ],
    [
      "simple",
      "version: '3', src_uri: 'https://example.org/w{version}'",
      "{{ src_uri }}",
      "https://example.org/w3 -> w3",
    ],
    [
      "gnu-1",
      "compression: xz, keywords: x",
      "{{ keywords }} {{ href }}",
      "* https://ftp.gnu.org/gnu/widget/widget-1.2.3.tar.xz",
    ],
  ])("%s with %s", (generator, body, template, text) =>
    expect(project({ [YAML]: yaml(generator, body), [TEMPLATE]: template }).text()).toBe(text),
  );

  test("pypi-compat-1 renders the template beside it, and a second ebuild for compat", () => {
    const { preview, text } = project({
      [YAML]: "rule:\n  generator: pypi-compat-1\n  packages:\n    - widget: {compat: '0.9', python_compat: python2+}",
      "/repo/.git/HEAD": "",
      "/repo/generators/pypi-compat-1.py": "",
      "/repo/generators/templates/pypi-compat-1.tmpl": "{{ python_compat }}",
    });
    expect(preview(YAML).choices.map(({ id, label }) => `${label} ${text(YAML, { id })}`)).toEqual([
      "app-misc/widget-1.2.3 python3+",
      "app-misc/widget-compat-0.9 python2_7",
    ]);
  });
});

describe("samples", () => {
  test.each([
    ["{{ version }} {{ major_version }} {{ commit[:3] }} {{ other }}", "1.2.3 1 012 sample"],
    ["{{ artifacts[1].final_name }} {{ artifacts | length }}", "widget-1.2.3-1.tar.gz 2"],
    ["{{ artifacts['arm'].url }}", "https://example.org/widget-1.2.3-arm.tar.gz"],
    [
      "{% for arch in artifacts %}{{ arch }}={{ artifacts[arch].final_name }}{% endfor %}",
      "sample=widget-1.2.3.tar.gz",
    ],
    ["{% for name, tool in tools.items() %}{{ tool.version }}{% endfor %}", "1.2.3"],
    ["{% for a, b in pairs %}{{ b }}{% endfor %} {{ count + 1 }} {{ words | join }}", "sample 2 sample"],
    ["{{ '*' if unmasked else '' }}{% if channel == 'beta' %}b{% endif %}", "*b"],
    ["{{ namespace }}", "sample"],
  ])("fit %s", (template, text) => {
    const script = "version major_version commit other artifacts tools pairs count words unmasked channel namespace";
    expect(project({ [SCRIPT]: script, [TEMPLATE]: template }).text()).toBe(text);
  });

  test("take an autogen.py's literals and the newest version on disk, and leave out what it never names", () => {
    const files = {
      [`${FOLDER}/widget-2.10-r1.ebuild`]: "",
      [`${FOLDER}/widget-2.9.ebuild`]: "",
      [`${FOLDER}/widget-9999.ebuild`]: "",
    };
    const script = 'owner = "acme"\nBreezyBuild(**pkginfo, github_user=owner, version=found)';
    const { preview } = project({
      ...files,
      [SCRIPT]: script,
      [TEMPLATE]: "{{ github_user }} {{ version }} {{ cat }} [{{ other }}]",
    });
    expect(preview(SCRIPT).output?.text).toBe("acme 2.10 app-misc []");
    expect(preview(SCRIPT).chosen?.ebuildUri).toBe(`file://${FOLDER}/widget-2.10-r1.ebuild`);
  });

  test("are marked, through `set` too, and each line knows its template line", () => {
    const template = "{% set short = sha[:3] -%}\n{{ name }}\n{% for n in [1, 2] -%}\n-{{ short }}\n{% endfor %}end";
    const { output } = project({ [YAML]: yaml("github-1", "github: {query: tags}"), [TEMPLATE]: template }).preview();
    expect(output).toMatchObject({
      text: "widget\n-012\n-012\nend",
      templateLines: [1, 3, 3, 4],
      sampleVariables: ["sha"],
    });
    expect(output?.samples.map(({ range: { start, end } }) => [start.line, start.character, end.character])).toEqual([
      [1, 1, 4],
      [2, 1, 4],
    ]);
  });
});

describe("the layers", () => {
  const files = () => ({
    [YAML]: yaml("github-1", "github: {query: tags}, desc: yaml"),
    [TEMPLATE]: "{{ version }} {{ desc }} {{ tag }}",
  });

  test("are samples, YAML, the last run and the values file, later winning", () => {
    const { text, record, edit, preview } = project(files());
    expect(text()).toBe("1.2.3 yaml v1.2.3");
    record(YAML, { version: "4.0", desc: "run", tag: "r4" });
    expect([text(), preview().output?.samples]).toEqual(["4.0 run r4", []]);
    edit(VALUES, '{ "tag": "mine" }');
    expect(text()).toBe("4.0 run mine");
  });

  test("let an edit of the YAML through that was made after the run", () => {
    const { text, record, edit } = project(files());
    record(YAML, { version: "4.0", desc: "yaml", tag: "r4" });
    edit(YAML, yaml("github-1", "github: {query: tags}, desc: edited"));
    expect(text()).toBe("4.0 edited r4");
    edit(YAML, yaml("github-1", "github: {query: tags}, version: '5.0'"));
    expect(text()).toBe("5.0  v5.0");
  });

  test("offer each version of an autogen.py's run", () => {
    const { text, record, preview } = project({ [SCRIPT]: "", [TEMPLATE]: "{{ '*' if unmasked else '-' }}" });
    record(SCRIPT, { version: "22.1", unmasked: true }, { version: "23.0", unmasked: false, revision: 1 });
    expect(preview().choices.map(({ id, label }) => `${label} ${text(SCRIPT, { id })}`)).toEqual([
      "app-misc/widget-22.1 *",
      "app-misc/widget-23.0-r1 -",
    ]);
  });

  test("a new values file lists the template's variables and changes nothing until it is edited", () => {
    const { workspace, preview, edit, text } = project({
      ...files(),
      [TEMPLATE]: "{{ desc }} {{ src_uri }} {{ other }}",
    });
    const before = preview().output;
    const { path, after = "" } = planValuesFile(workspace, workspace.readSource(YAML)!, {}).changes[0]!;
    expect(path).toBe(VALUES);
    for (const part of ['\n  "version": "1.2.3"', '// "desc": "yaml"', '\n  "artifacts": [', '// "other": null'])
      expect(after).toContain(part);
    edit(VALUES, after);
    expect(preview().output).toEqual(before);
    edit(VALUES, after.replace(/https:[^"]*/, "ftp://example.org/w"));
    expect(text()).toBe("yaml ftp://example.org/w -> widget-1.2.3-0123456.tar.gz ");
  });

  test("a values file that exists is opened, not replaced", () => {
    const { workspace } = project({ ...files(), [VALUES]: "{}" });
    expect(planValuesFile(workspace, workspace.readSource(TEMPLATE)!, {})).toMatchObject({ changes: [], open: VALUES });
  });
});

test("follows an edit of the defaults or of an anchor, and a new ebuild on disk", () => {
  const file = (slot: number, desc: string) =>
    `rule:\n  generator: pypi-1\n  defaults: {slot: ${slot}}\n  packages:\n    - other: {a: &a ${desc}}\n    - widget: {desc: *a}\n    - widget`;
  const { workspace, preview, text, edit } = project({
    [YAML]: file(1, "x"),
    [TEMPLATE]: "{{ slot }}{{ desc }} {{ version }}",
  });
  const texts = () => preview().choices.map(({ id }) => text(TEMPLATE, { id }));
  expect(texts()).toEqual(["1x 1.2.3", "1 1.2.3"]);
  edit(YAML, file(1, "y"));
  expect(texts()).toEqual(["1y 1.2.3", "1 1.2.3"]);
  edit(YAML, file(2, "y"));
  expect(texts()).toEqual(["2y 1.2.3", "2 1.2.3"]);
  workspace.host.files.write(`${FOLDER}/widget-7.ebuild`, new Uint8Array());
  workspace.filesChanged([`${FOLDER}/widget-7.ebuild`]);
  expect(texts()).toEqual(["2y 7", "2 7"]);
});

test("the cursor chooses the entry and its version", () => {
  const lines = [
    "rule:",
    "  generator: simple",
    "  packages:",
    "    - widget:",
    "        version: '1'",
    "    - widget:",
    "        versions:",
    "          '2': {}",
    "          '3': {}",
  ];
  const { text } = project({ [YAML]: lines.join("\n"), [TEMPLATE]: "{{ version }}" });
  expect(lines.map((_, line) => text(YAML, { position: { line, character: 0 } })).join("")).toBe("111112223");
});

test.each([
  [{ [TEMPLATE]: "a\n{{ x" }, TEMPLATE, 1, "has no `}}`"],
  [{ [TEMPLATE]: "{{ .Values.version }}" }, TEMPLATE, 0, "Go template"],
  [{ [TEMPLATE]: "", [VALUES]: "{\n  a }" }, VALUES, 1, "not valid JSON"],
  [{ [YAML]: "rule:\n  a: [\n" }, YAML, 2, "]"],
  [{}, YAML, 3, "templates/widget.tmpl does not exist"],
])("a problem has its place: case %#", (files, path, line, message) => {
  const { output, problem } = project({ [YAML]: yaml("simple", "version: '1'"), ...files }).preview(YAML);
  expect([output, problem?.uri, problem?.range.start.line]).toEqual([undefined, `file://${path}`, line]);
  expect(problem?.message).toContain(message);
});

test("CRLF, a byte-order mark and UTF-16 change nothing", () => {
  const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const files = {
    [YAML]: saved(yaml("simple", "version: '1', desc: né")),
    [TEMPLATE]: saved("{{ desc }}\n{{ x }}\n"),
    [VALUES]: saved('{"x": 1}'),
  };
  expect(project(files).text()).toBe("né\n1");
});
