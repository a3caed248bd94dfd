import { describe, expect, test } from "vitest";
import { expectFindings, expectFix, reportsIn, workspaceOf } from "../../support/findings";

const TEMPLATE = "app-misc/widget/templates/widget.tmpl";
const YAML = "app-misc/widget/autogen.yaml";
const SCRIPT = "app-misc/widget/autogen.py";

const github = (...bodies: string[]) => ({
  files: {
    [YAML]: `rule:\n  generator: github-1\n  packages:\n${bodies.map((body) => `    - widget: {github: {query: releases}, ${body}}\n`).join("")}`,
  },
});
const template = (...lines: string[]) => [`//- ${TEMPLATE}`, "EAPI=8", ...lines].join("\n");
const JINJA = [
  "GoTemplate",
  "BashLengthInTemplate",
  "TemplateSyntaxError",
  "TemplateRenderError",
  "UnsuppliedVariable",
  "SourcingError",
];

describe("Jinja", () => {
  test.each([
    ["n=${#arr[@]}", "   ^^ BashLengthInTemplate"],
    ["n=${#a} {# eaten up to here #}", "   ^^ BashLengthInTemplate"],
    ["{% raw %}n=${#a}{% endraw %} m=${# a comment #}n"],
    ["{% if name %}", "^^^^^^^^^^^^^ TemplateSyntaxError: endif"],
    ["{{ name | uper }}", "          ^^^^ TemplateSyntaxError: Did you mean `upper`"],
    ["{{ extra.url }}", "   ^^^^^^^^^ TemplateRenderError: `extra` is undefined"],
    ["{{ artifacts[5].url }}"],
    ["A={{ .Values.version }} ${#a} {{ end }}", "  ^^^^^^^^^^ GoTemplate: not supported"],
    ["A={{ desc }}", "     ^^^^ UnsuppliedVariable: Did you mean `description`"],
    ["A={{ a | default(1) }}{{ b or 1 }}{% if c %}{{ c }}{% endif %}{% for p in d %}{{ p }}{% endfor %}"],
  ])("%s", (...lines) => expectFindings(JINJA, template(...lines), github("")));

  test("`${#` is escaped", () =>
    expectFix("BashLengthInTemplate", template("n=${#a[@]}"), template("n=${{ '{#' }}a[@]}"), { isSafe: true }));

  test("another tool's template is left alone", () =>
    expectFindings(JINJA, "//- templates/page.tmpl\n{{ range .Items }} {%"));

  test("there is no sha with a tarball", () =>
    expectFindings(JINJA, template("A={{ sha }}", "     ^^^ UnsuppliedVariable: `tarball`"), github("tarball: a.zip")));

  test("a variable is supplied if one package has it", () =>
    expectFindings(JINJA, template("A={{ extra }}"), github("", "extra: 1")));

  test.each([
    ["BreezyBuild(**pkginfo, version=v)", ["     ^^^^^ UnsuppliedVariable"]],
    ["BreezyBuild(**pkginfo, extra=1)", []],
    ["BreezyBuild(**pkginfo, **found)", []],
    ["pkginfo.update(found)", []],
    ["pkginfo[f'{a}'] = 1", []],
  ])("an autogen.py with %s", (script, marks) =>
    expectFindings(JINJA, template("A={{ extra }}", ...marks), { files: { [SCRIPT]: script } }),
  );

  test("nothing is missing from a template that no autogen is known to use", () =>
    expectFindings(JINJA, template("A={{ extra.url }}")));
});

describe("the ebuild's findings", () => {
  test("show on the template's line, once for a loop", () =>
    expectFindings(
      "InvalidRdepend",
      template(
        "{% set a = 1 -%}",
        "{# gone",
        "-#}",
        "{% for n in [1, 2] %}",
        'RDEPEND+=" >=dev-libs/alpha"',
        "           ^^^^^^^^^^^^^^^^ InvalidRdepend",
        "{% endfor %}",
      ),
      github(""),
    ));

  test("show on the tag that printed a real value, and name the ebuild if others are fine", () =>
    expectFindings(
      "InvalidRdepend",
      template('RDEPEND="{{ needs }}"', "         ^^^^^^^^^^^ InvalidRdepend: In widget-2.ebuild"),
      github("needs: dev-libs/alpha", "needs: '>=dev-libs/alpha', version: '2'"),
    ));

  test("include a syntax error of bash, though samples are near", () =>
    expectFindings("SourcingError", template("A={{ version }}", "fi", "^^ SourcingError"), github("")));

  test.each([
    ["InvalidRdepend", 'RDEPEND="{{ extra }}"'],
    ["InvalidRdepend", 'RDEPEND=">=dev-libs/alpha-{{ extra }}"'],
    ["UnstatedIuse", 'IUSE="{{ extra }}"\nRDEPEND="zlib? ( dev-libs/alpha )"'],
    ["SourcingError", '[[ ${PV} == 1.2.3 ]] && die "only the sample version"'],
  ])("leave out a %s that only a sample caused in %s", async (code, line) => {
    const files = { [SCRIPT]: "extra", "profiles/arch.list": "amd64\n" };
    const codesWith = async (more = {}) =>
      (await reportsIn(workspaceOf(template(line), { files: { ...files, ...more } }), [code])).length;
    expect(await codesWith()).toBe(0);
    expect(
      await codesWith({
        [YAML]: "rule:\n  generator: simple\n  packages:\n    - widget: {version: 1.2.3, extra: sample}",
      }),
    ).toBe(1);
  });

  test("do not blame the template for the newline that Jinja drops", () =>
    expectFindings("NoFinalNewline", template(), github("")));

  test("can be ignored by a Jinja comment", () =>
    expectFindings(
      "InvalidRdepend",
      template("{# ebuildkit: ignore InvalidRdepend -#}", 'RDEPEND=">=dev-libs/alpha"'),
      github(""),
    ));

  test("are fixed in the template", () =>
    expectFix("WhitespaceFound", template("A={{ name }}", "B=1 "), template("A={{ name }}", "B=1"), github("")));
});
