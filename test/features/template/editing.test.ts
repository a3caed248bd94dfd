import { describe, expect, test } from "vitest";
import type { MarkupContent, TextEdit } from "vscode-languageserver-types";
import { FILTER_HELP } from "../../../server/src/features/template/jinja-help";
import { templateLanguage } from "../../../server/src/features/template/language";
import { FILTERS } from "../../../server/src/jinja/filters";
import { checkInside } from "../ebuild/every-position";
import { edited, placeOf, requestIn, textIn } from "../../support/requests";

const YAML =
  "rule:\n  generator: github-1\n  packages:\n    - widget:\n        github: {query: tags, user: acme}\n        patches: [a, b]\n";
const ask = (text: string, files: Record<string, string> = { "app-misc/widget/autogen.yaml": YAML }) =>
  requestIn(`EAPI={{ eapi | default(8) }}\n${text}`, { path: "app-misc/widget/templates/widget.tmpl", files });
const labels = (...args: Parameters<typeof ask>) =>
  templateLanguage.completion!(ask(...args))?.items.map(({ label }) => label) ?? [];
const hover = (text: string) => (templateLanguage.hover!(ask(text))?.contents as MarkupContent | undefined)?.value;

describe("completion", () => {
  test.each([
    ["{{ ‸ }}", ["github_user", "patches", "src_uri", "version"], ["template_path", "loop"]],
    ["{{ typ‸ }}", ["name"], ["typ"]],
    ["{% set a = 1 %}{% for p in patches %}{{ ‸", ["a", "p", "loop"], []],
    ["{% for p in patches %}{% endfor %}{{ ‸ }}", ["name"], ["p"]],
    ["{{ artifacts[0].‸ }}", ["src_uri", "url", "final_name"], ["name"]],
    ["{% for a in artifacts %}{{ 'x' ~ (a.f‸) }}{% endfor %}", ["final_name"], []],
    ["{% if false %}{{ github.‸ }}{% endif %}", ["user", "items"], []],
    ["{{ version.split('.')[0].‸ }}", ["lstrip"], []],
    ["{{ name | ‸ }}", ["default", "join"], ["name"]],
    ["{% if name is not ‸ %}", ["defined"], ["join"]],
    ["{% for a in b %}{% ‸ %}", ["endfor", "else", "set"], ["elif", "endif"]],
    ["{{ 'na‸ }}", [], ["name"]],
    ["{% if false %}\ninherit fo‸\n{% endif %}", ["forge"], []],
    ["src_install() {\n\t{% if a %}\n\t‸\n\t{%- endif %}\n}", ["dobin"], []],
  ])("%s", (text, offered, withheld) => {
    expect(labels(text)).toEqual(expect.arrayContaining(offered));
    expect(labels(text).filter((label) => (withheld as string[]).includes(label))).toEqual([]);
  });

  test("offers what an autogen.py passes", () =>
    expect(
      labels("{{ ‸ }}", { "app-misc/widget/autogen.py": "BreezyBuild(**pkginfo, unmasked=f(inner=1))\nlater = 1" })
        .sort()
        .join(" "),
    ).toBe("artifacts autogen_id cat gen_path name src_uri src_uri_with_use unmasked version"));

  test("edits the template, also where it adds an inherit", () => {
    const request = ask('inherit edo\nA="{{ homepage }}"\nsrc_test() {\n\t: {{ name }}; tongs_g‸\n}');
    const item = templateLanguage.completion!(request)!.items.find(({ label }) => label === "tongs_grip")!;
    const text = edited(request.source.text, [item.textEdit as TextEdit, ...item.additionalTextEdits!]);
    expect(text).toContain('inherit edo tongs\nA="{{ homepage }}"\nsrc_test() {\n\t: {{ name }}; tongs_grip');
    expect(templateLanguage.resolveCompletion!(request, item).documentation).toMatchObject({
      value: expect.stringContaining("Grips"),
    });
  });

  test("has help for every filter", () => expect([...FILTER_HELP.keys()].sort()).toEqual([...FILTERS.keys()].sort()));
});

test.each([
  ["{{ github_u‸ser }}", "github_user = 'acme'"],
  ["{{ patc‸hes }}", "From autogen.yaml, for `widget-1.2.3.ebuild`"],
  ["{{ vers‸ion }}", "From a sample"],
  ["{% for p in patches %}{{ p‸ }}{% endfor %}", "p = 'a'\np = 'b'"],
  ["{{ artifacts[0].final_n‸ame }}", "final_name = 'widget-1.2.3-0123456.tar.gz'"],
  ["{{ oth‸er }}", "Undefined for"],
  ["{{ na‸me }} {% if", "name = 'widget'"],
  ["{{ patches | jo‸in }}", "join(d='', attribute=None)"],
  ["MINE={{ github_user }}\nB=${MI‸NE}", "acme"],
])("hover on %s", (text, part) => expect(hover(text)).toContain(part));

test("a hover in bash has the template's range", () => {
  const request = ask("{% set a = 1 %}A={{ homepage }}; inherit fo‸rge");
  expect(textIn(request.source.text, templateLanguage.hover!(request)!.range!)).toBe("forge");
});

test.each([
  ["{% set mine = 1 %}\n{{ mi‸ne }}", "app-misc/widget/templates/widget.tmpl:2 mine"],
  ["{{ github_us‸er }}", "app-misc/widget/autogen.yaml:5 user"],
  ["{# a\n#}own() { :; }\now‸n", "app-misc/widget/templates/widget.tmpl:3 own"],
])("definition of %s", (text, place) => {
  const request = ask(text);
  expect(templateLanguage.definition!(request).map((location) => placeOf(request.workspace, location))).toEqual([
    place,
  ]);
});

test("only ebuild templates are claimed", () =>
  expect(templateLanguage.handles(requestIn("<h1>{{ .Title }}</h1>", { path: "templates/page.tmpl" }))).toBe(false));

test("a template cut off anywhere gives places within it", () => {
  const whole = `inherit forge\n{%- macro m(a) %}{{ a[0].b | d('é') }}{% endmacro %}\nIUSE="{% for p in patches %}{{ p }} {% endfor %}"\nsrc_test() {\n\t{# c #}{% raw %}\${#a}{% endraw %}\n}`;
  for (let cut = 0; cut <= whole.length; cut++) {
    for (const request of [ask(`${whole.slice(0, cut)}‸`), ask(`${whole.slice(0, cut)}‸${whole.slice(cut)}`)]) {
      for (const feature of ["completion", "hover", "definition", "signatureHelp", "outline"] as const)
        checkInside(templateLanguage[feature]!(request), request);
    }
  }
});
