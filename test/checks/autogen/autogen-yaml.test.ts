import { expect, test } from "vitest";
import { autogenRules } from "../../../server/src/checks/autogen/rules";
import { expectFindings, expectFix, reportsIn, workspaceOf } from "../../support/findings";

const YAML = "app-misc/widget/autogen.yaml";
const CODES = autogenRules.map(({ code }) => code);
const SETUP = { files: { "app-misc/widget/templates/widget.tmpl": "{{ homepage }} {{ extra }}" } };

const file = (...lines: string[]) => [`//- ${YAML}`, ...lines].join("\n");
/** The lines are those of the package's keys, with the carets under them. */
const entry = (generator: string, ...lines: string[]) =>
  file("rule:", `  generator: ${generator}`, "  packages:", "    - widget:", ...lines.map((line) => `        ${line}`));
const TAGS = "github: {query: tags}";
const LISTING = "dir: {url: 'https://example.org/', order: asc}";

test.each([
  ["simple", "version: 1.10", "         ^^^^ UnquotedVersion: the number 1.1"],
  ["simple", "version: 2", "         ^ UnquotedVersion: drops the package"],
  ["simple", "version:", "^^^^^^^ UnquotedVersion: drops the package"],
  ["simple", "version: 1.2"],
  ["simple", "versions: {'1': {}, 2: {}, latest: {}}", "                    ^ UnquotedVersion"],
  ["simple", "version: {1.20: {}, 1.3: {}}", "          ^^^^ UnquotedVersion"],
  ["simple", "version: ['1']", "^^^^^^^ InvalidAutogenYaml: cannot be a list"],
  ["simple", "version: '1.5'", "revision: {1.5: 1}", "           ^^^ UnquotedVersion: never applies"],
  ["simple", "version: '1'", "^^^^^^^ DuplicateAutogenKey", "version: '2'"],
  ["simple", "version: '1'", "gen_path: x", "^^^^^^^^ UnusedAutogenKey: sets `gen_path` itself"],
  [
    "simple",
    "version: '1'",
    "template: wigdet.tmpl",
    "          ^^^^^^^^^^^ MissingTemplate: Did you mean `widget.tmpl`",
  ],
  ["github-1", TAGS, "extra: 1", "anything: else"],
  ["github-1", "github: {user: a}", "^^^^^^ MissingGeneratorKey: `query`"],
  ["github-1", "github: {qeury: tags}", "         ^^^^^ UnusedAutogenKey: Did you mean `query`"],
  ["github-1", "github: {query: release}", "                ^^^^^^^ InvalidGeneratorValue: Did you mean `releases`"],
  ["github-1", "github: tags", "^^^^^^ InvalidGeneratorValue: needs a map"],
  ["github-1", "github: {query: tags, filter: x}", "                      ^^^^^^ UnusedAutogenKey"],
  ["github-1", "github: {query: tags, version: '1'}", "                      ^^^^^^^ UnusedAutogenKey: belongs beside"],
  ["github-1", TAGS, "repo: x", "^^^^ UnusedAutogenKey: belongs under `github`"],
  ["github-1", TAGS, "hompage: x", "^^^^^^^ UnusedAutogenKey: Did you mean `homepage`"],
  ["github-1", TAGS, "tarball: x", "^^^^^^^ IneffectiveGeneratorKey"],
  ["github-1", "github: {query: releases, tarball: a}", "assets: [b]", "^^^^^^ ConflictingGeneratorKeys"],
  ["github-1", "github: {query: tags, select: a}", "select: b", "^^^^^^ ConflictingGeneratorKeys"],
  ["github-1", "version: '1'", "github: {query: snapshot}", "                ^^^^^^^^ MissingGeneratorKey: its commit"],
  ["dirlisting-1", LISTING],
  ["dirlisting-1", "dir: {url: 'https://example.org/'}", "^^^ DirectoryListingTrap: lowest"],
  ["dirlisting-1", LISTING, "version: '1'", "         ^^^ IneffectiveGeneratorKey"],
  ["dirlisting-1", LISTING, "additional_artifacts: {}", "^^^^^^^^^^^^^^^^^^^^ ConflictingGeneratorKeys"],
  ["pypi-compat-1", "pydeps: {'py:all:build,runtime': [a, x/b < 2, not! c], 'use:ssl': [d]}"],
  ["pypi-compat-1", "pydeps: [a>=1]", "         ^^^^ InvalidPydep: `a >= 1`"],
  ["pypi-compat-1", "pydeps: [a == 1]", "         ^^^^^^ InvalidPydep: has no `==`"],
  ["pypi-compat-1", "pydeps: [a >= 1.0rc1]", "         ^^^^^^^^^^^ InvalidPydep: not a valid atom"],
  ["pypi-compat-1", "pydeps:", "  build: [a]", "  ^^^^^ InvalidPydep: A label"],
  ["pypi-compat-1", "pydeps:", "  py:build:all: [a]", "  ^^^^^^^^^^^^ InvalidPydep: `py:all:build`"],
  ["pypi-compat-1", "compat: 1.2", "        ^^^ UnquotedVersion"],
  ["pypi-1", "pydeps: [a]", "^^^^^^ UnusedAutogenKey: does not expand"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test.each([
  [["rule:", "^^^^ UnknownGenerator: generator.py", "  packages: [widget]"]],
  [
    [
      "rule:",
      "  generator: gihtub-1",
      "             ^^^^^^^^ UnknownGenerator: Did you mean `github-1`",
      "  packages: [widget]",
    ],
  ],
  [["rule:", "  generator: simple", "  packages: [widget]", "             ^^^^^^ MissingGeneratorKey: `version`"]],
  [["rule:", "  generator: pypi-1", "  default: {}", "  ^^^^^^^ UnknownRuleKey: `defaults`", "  packages: [widget]"]],
  [
    [
      "rule:",
      "  generator: github-1",
      "  packages:",
      "    - widget:",
      "      github: {}",
      "      ^^^^^^ InvalidAutogenYaml: Indent",
    ],
  ],
  [["rule:", "^^^^ InvalidAutogenYaml: needs `packages:`", "  generator: simple"]],
])("%j", (lines) => expectFindings(CODES, file(...lines), SETUP));

test("a generator of one's own is not held to a shared one's keys", () =>
  expectFindings(CODES, entry("github-1", "github: {mine: 1}"), {
    files: { "app-misc/widget/generators/github-1.py": "" },
  }));

test("CRLF and a byte-order mark change nothing", async () => {
  const text = "\uFEFFrule:\r\n  generator: simple\r\n  packages:\r\n    - widget:\r\n        version: 2\r\n";
  const reports = await reportsIn(workspaceOf("", { files: { ...SETUP.files, [YAML]: text } }));
  expect(reports.filter(({ path }) => path.endsWith(YAML)).map(({ code }) => code)).toEqual(["UnquotedVersion"]);
});

test.each([
  ["UnquotedVersion", "simple", ["version: 1.10"], ['version: "1.10"']],
  ["UnquotedVersion", "simple", ["version: 2"], ['version: "2"']],
  ["InvalidAutogenYaml", "simple", ["versions:", "  '1':"], ["versions:", "  '1': {}"]],
  ["InvalidPydep", "pypi-compat-1", ["pydeps: [a>=1]"], ["pydeps: [a >= 1]"]],
  ["DirectoryListingTrap", "dirlisting-1", ["dir:", "  url: a/"], ["dir:", "  order: asc", "  url: a/"]],
  ["DirectoryListingTrap", "dirlisting-1", ["dir: {url: 'a', order: asc}"], ["dir: {url: 'a/', order: asc}"]],
])("%s is fixed: %s %j", (code, generator, before, after) =>
  expectFix(code, entry(generator, ...before), entry(generator, ...after), SETUP),
);

test("keys beside the name are indented", () =>
  expectFix(
    "InvalidAutogenYaml",
    `${entry("simple")}\n      dir:\n        url: a\n      b: 1`,
    entry("simple", "dir:", "  url: a", "b: 1"),
  ));

test("a missing template is created, and then nothing is amiss", async () => {
  const workspace = await expectFix("MissingTemplate", entry("github-1", TAGS), "");
  expect(await reportsIn(workspace, CODES)).toEqual([]);
});
