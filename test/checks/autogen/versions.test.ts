import { expect, test } from "vitest";
import { expectFindings, expectFix, reportsIn, workspaceOf } from "../../support/findings";
import { CODES, entry, SETUP, YAML } from "./yaml-samples";

test.each([
  ["simple", "version: 1.10", "         ^^^^ UnquotedVersion: the number 1.1"],
  ["simple", "version: 2", "         ^ UnquotedVersion: drops the package"],
  ["simple", "version:", "^^^^^^^ UnquotedVersion: drops the package"],
  ["simple", "version: 1.2"],
  ["simple", "versions: {'1': {}, 2: {}, latest: {}}", "                    ^ UnquotedVersion"],
  ["simple", "version: {1.20: {}, 1.3: {}}", "          ^^^^ UnquotedVersion"],
  ["simple", "version: '1.5'", "revision: {1.5: 1}", "           ^^^ UnquotedVersion: never applies"],
  ["pypi-compat-1", "compat: 1.2", "        ^^^ UnquotedVersion"],
])("%s with %s %s", (generator, ...lines) => expectFindings(CODES, entry(generator, ...lines), SETUP));

test("CRLF and a byte-order mark change nothing", async () => {
  const text = "\uFEFFrule:\r\n  generator: simple\r\n  packages:\r\n    - widget:\r\n        version: 2\r\n";
  const reports = await reportsIn(workspaceOf("", { files: { ...SETUP.files, [YAML]: text } }));
  expect(reports.filter(({ path }) => path.endsWith(YAML)).map(({ code }) => code)).toEqual(["UnquotedVersion"]);
});

test.each([
  ["UnquotedVersion", "simple", ["version: 1.10"], ['version: "1.10"']],
  ["UnquotedVersion", "simple", ["version: 2"], ['version: "2"']],
])("%s is fixed: %s %j", (code, generator, before, after) =>
  expectFix(code, entry(generator, ...before), entry(generator, ...after), SETUP),
);
