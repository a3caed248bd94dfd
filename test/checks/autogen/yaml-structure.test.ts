import { test } from "vitest";
import { expectFindings, expectFix } from "../../support/findings";
import { CODES, entry, file, SETUP } from "./yaml-samples";

test.each([
  ["simple", "version: ['1']", "^^^^^^^ InvalidAutogenYaml: cannot be a list"],
  ["simple", "version: '1'", "^^^^^^^ DuplicateAutogenKey", "version: '2'"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test.each([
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

test.each([["InvalidAutogenYaml", "simple", ["versions:", "  '1':"], ["versions:", "  '1': {}"]]])(
  "%s is fixed: %s %j",
  (code, generator, before, after) => expectFix(code, entry(generator, ...before), entry(generator, ...after), SETUP),
);

test("keys beside the name are indented", () =>
  expectFix(
    "InvalidAutogenYaml",
    `${entry("simple")}\n      dir:\n        url: a\n      b: 1`,
    entry("simple", "dir:", "  url: a", "b: 1"),
  ));
