import { expect, test } from "vitest";
import { expectFindings, expectFix, reportsIn } from "../../support/findings";
import { CODES, entry, file, SETUP, TAGS } from "./yaml-samples";

test.each([
  [
    "simple",
    "version: '1'",
    "template: wigdet.tmpl",
    "          ^^^^^^^^^^^ MissingTemplate: Did you mean `widget.tmpl`",
  ],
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
])("%j", (lines) => expectFindings(CODES, file(...lines), SETUP));

test("a missing template is created, and then nothing is amiss", async () => {
  const workspace = await expectFix("MissingTemplate", entry("github-1", TAGS), "");
  expect(await reportsIn(workspace, CODES)).toEqual([]);
});
