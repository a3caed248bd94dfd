import { expect, test } from "vitest";
import type { MarkupContent, TextEdit } from "vscode-languageserver-types";
import { autogenYamlLanguage } from "../../../server/src/features/autogen-yaml/language";
import { sourceFromText } from "../../../server/src/base/source-file";
import { checkInside } from "../ebuild/every-position";
import { edited, placeOf, requestIn } from "../../support/requests";

const files = {
  "app-misc/widget/templates/widget.tmpl": "{{ sha }}\n{{ extra }}",
  "app-misc/widget/generators/own.py": "",
  "dev-python/gadget/gadget-1.ebuild": "",
};
const ask = (text: string) => requestIn(text, { path: "app-misc/widget/autogen.yaml", files });
const entry = (generator: string, ...lines: string[]) =>
  [
    "rule:",
    `  generator: ${generator}`,
    "  packages:",
    "    - widget:",
    ...lines.map((line) => `        ${line}`),
  ].join("\n");
const itemsAt = (text: string) => autogenYamlLanguage.completion!(ask(text))?.items ?? [];

test.each([
  ["rule:\n  ‸", ["generator", "defaults", "packages"], ["cat"]],
  ["rule:\n  generator: ‸", ["github-1", "own"], []],
  ["rule:\n  defaults:\n    ‸\n  generator: gnu-1", ["compression", "cat"], ["github"]],
  ["rule:\n  generator: gnu-1\n  packages:\n  - widget:\n      co‸", ["compression"], []],
  [
    entry("github-1", "cat: a", "‸", "revision: 1"),
    ["github", "extra", "version"],
    ["cat", "revision", "sha", "pydeps"],
  ],
  [entry("github-1", "github:", "  user: a", "  q‸"), ["query", "repo"], ["user", "cat"]],
  [entry("github-1", "github:", "  query: ‸"), ["releases", "tags", "snapshot"], []],
  [entry("github-1", "github:", "  transform:", "    - kind: string", "      ‸"), ["match", "replace"], ["kind"]],
  [entry("github-1", "extensions:", "- ‸"), ["rust", "golang"], []],
  [entry("github-1", "versions:", "  '1':", "    ‸"), ["github"], []],
  [entry("github-1", "template: ‸"), ["widget.tmpl"], []],
  [entry("own", "‸"), ["version", "extra"], ["github"]],
  [entry("pypi-compat-1", "pydeps:", "  ‸"), ["py:all", "py:all:build"], []],
  [entry("pypi-compat-1", "pydeps:", "  py:all:", "    - ga‸"), ["gadget"], []],
  [entry("pypi-compat-1", "body: |", "  ‸"), [], ["cat"]],
  [entry("pypi-compat-1", "# ‸"), [], ["cat"]],
])("completion in %j", (text, offered, withheld) => {
  const labels = itemsAt(text).map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => (withheld as string[]).includes(label))).toEqual([]);
});

test.each([
  ["ver‸", "version", 'version: "$0"'],
  ["ver‸: '1'", "version", "version: '1'"],
  ["extensions: [golang, r‸]", "rust", "extensions: [golang, rust]"],
])("accepting in %j", (line, label, result) => {
  const text = entry("github-1", line);
  const item = itemsAt(text).find((one) => one.label === label)!;
  expect(edited(ask(text).source.text, [item.textEdit as TextEdit])).toBe(entry("github-1", result));
});

test.each([
  [entry("git‸hub-1"), "newest release or tag"],
  [entry("dirlisting-1", "dir:", "  or‸der: asc"), "lowest"],
  [entry("github-1", "ex‸tra: 1"), "A variable of `widget.tmpl`"],
  [entry("pypi-compat-1", "pydeps:", "  py:3:bu‸ild: []"), "`DEPEND`, for Python `3`"],
  [entry("pypi-compat-1", "pydeps:", "  - a >‸= 1"), ">=dev-python/a-1[${PYTHON_USEDEP}]"],
  [entry("simple", "version: '2'").replace("widget", "wid‸get"), "app-misc/widget/widget-2.ebuild"],
])("hover in %j", (text, part) =>
  expect((autogenYamlLanguage.hover!(ask(text))?.contents as MarkupContent).value).toContain(part),
);

test.each([
  [entry("o‸wn"), "app-misc/widget/generators/own.py"],
  ["rule:\n  generator: simple\n  packages:\n    - other\n    - wid‸get", "app-misc/widget/templates/widget.tmpl"],
  [entry("simple", "template: wi‸dget.tmpl"), "app-misc/widget/templates/widget.tmpl"],
  [entry("simple", "ex‸tra: 1"), "app-misc/widget/templates/widget.tmpl:2 extra"],
])("definition in %j", (text, place) => {
  const request = ask(text);
  expect(autogenYamlLanguage.definition!(request).map((location) => placeOf(request.workspace, location))).toEqual([
    place,
  ]);
});

test("another tool's autogen.yaml is not claimed", () =>
  expect(autogenYamlLanguage.handles({ ...ask(""), source: sourceFromText("/agents/autogen.yaml", "model: x") })).toBe(
    false,
  ));

test("a file cut off anywhere gives places within it", () => {
  const whole = entry(
    "pypi-compat-1",
    "versions:",
    '  "1": {a: [é]} # c',
    "pydeps:",
    "  py:all:",
    "  - a >= 1",
    "body: |",
    "  x: y",
  );
  for (let cut = 0; cut <= whole.length; cut++) {
    for (const request of [ask(`${whole.slice(0, cut)}‸`), ask(`${whole.slice(0, cut)}‸${whole.slice(cut)}`)]) {
      for (const feature of ["completion", "hover", "definition"] as const)
        checkInside(autogenYamlLanguage[feature]!(request), request);
    }
  }
});
