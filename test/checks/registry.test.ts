import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { CHECKS, ruleSources } from "../../scripts/rule-sources";
import { groupBy } from "../../server/src/base/lists";

const sources = await ruleSources();

/** Files of one rule that keep the name of their subject. */
const NAMED_BY_SUBJECT = ["autogen/files.ts", "autogen/pydeps.ts", "autogen/versions.ts"];

const kebabCase = (code: string) => code.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "-").toLowerCase();

test("each rule is named by a test in the place that mirrors its source", () => {
  const untested = [...sources].flatMap(([code, source]) => {
    const path = source.replace(CHECKS, "test/checks").replace(/\.ts$/, ".test.ts");
    const isNamed = existsSync(path) && new RegExp(`\\b${code}\\b`).test(readFileSync(path, "utf8"));
    return isNamed ? [] : [`${code} in ${path}`];
  });
  expect(untested).toEqual([]);
});

test("a file that holds one rule is named by its code", () => {
  const misnamed = [...groupBy([...sources.keys()], (code) => sources.get(code)!)]
    .filter(([path, codes]) => codes.length === 1 && !NAMED_BY_SUBJECT.includes(path.slice(CHECKS.length + 1)))
    .filter(([path, [code]]) => basename(path, ".ts") !== kebabCase(code!))
    .map(([path, [code]]) => `${path} should be ${kebabCase(code!)}.ts`);
  expect(misnamed).toEqual([]);
});
