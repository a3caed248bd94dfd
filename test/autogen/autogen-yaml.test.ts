import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAutogenYaml } from "../../server/src/autogen/autogen-yaml";
import { describeValue } from "../../server/src/autogen/values";
import { parseValuesFile } from "../../server/src/autogen/values-file";
import { parseYaml, valueOf } from "../../server/src/autogen/yaml-tree";
import { sourceFromText } from "../../server/src/base/source-file";
import { fuzzing } from "../support/fuzzing";

const FUZZING = fuzzing(300);

const parse = (text: string) => parseAutogenYaml(sourceFromText("/autogen.yaml", text));

test.each([
  ["[yes, Off, y, ~, 010, 0x1f, 1_000, 1:30]", "[True, False, 'y', None, 8, 31, 1000, 90]"],
  ["[1.10, 1.2.3, 1e3, '2', !!str 3]", "[1.1, '1.2.3', '1e3', '2', '3']"],
  ["{a: &x {b: 1, c: 2}, d: {<<: *x, c: 3}, a: 0}", "{'a': 0, 'd': {'b': 1, 'c': 3}}"],
])("reads %s as PyYAML does", (text, value) => expect(describeValue(valueOf(parseYaml(text).root!))).toBe(value));

test.each([
  ["{l: [2], m: {b: 2}, s: own}", ["{'l': [1, 2], 'm': {'a': 1, 'b': 2}, 's': 'own'}"]],
  ["{m: {b: 2}, versions: {'1': {m: {c: 3}}}}", ["{'l': [1], 'm': {'a': 1, 'c': 3}, 'version': '1'}"]],
  ["{m: {b: 2}, version: {1.5: {m: {c: 3}}}}", ["{'l': [1], 'm': {'a': 1, 'b': 2, 'c': 3}, 'version': '1.5'}"]],
  ["{version: {latest: {}}}", ["{'l': [1], 'm': {'a': 1}}"]],
  ["{version: 2}", []],
])("merges %s over the defaults", (body, expected) => {
  const [entry] = parse(`rule:\n  defaults: {l: [1], m: {a: 1}}\n  packages:\n    - widget: ${body}`).entries;
  const kept = entry!.variants.filter(({ isDropped }) => !isDropped);
  expect(kept.map(({ keys }) => describeValue(valueOf(keys)))).toEqual(expected);
});

const doubling = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join("\n");

test.each([
  ["aliases that multiply", `a0: &a0 x\n${doubling}`, "expands to more than"],
  ["deep nesting", "[".repeat(200) + "]".repeat(200), "levels deep"],
  ["a huge file", "#".repeat(1_000_001), "longer than"],
  ["an alias within itself", "a: &a [*a]", "anchor"],
])("refuses %s", (_, text, message) => expect(parse(text).errors[0]?.message).toContain(message));

const soupOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((all) => all.join(""));

test("any text gives places within it", () =>
  fc.assert(
    fc.property(
      soupOf(
        "r:",
        "packages:",
        "version:",
        "\n",
        "  ",
        " ",
        "- ",
        "a",
        "1",
        "{",
        "}",
        "[",
        "]",
        '"',
        "&a ",
        "*a",
        "|",
        "\t",
        "#",
      ),
      (text) => {
        const { errors, faults, entries } = parse(text);
        for (const { pos, end } of [...[...errors, ...faults].map(({ span }) => span), ...entries]) {
          expect(0 <= pos && pos <= end && end <= text.length).toBe(true);
        }
      },
    ),
    FUZZING,
  ));

test("a values file keeps the order of its keys and its floats", () =>
  expect(describeValue(parseValuesFile(sourceFromText("", '// c\n{"b": 1.0, "2": [1,], "1": null,}')).values)).toBe(
    "{'b': 1.0, '2': [1], '1': None}",
  ));

test("any text is a values file or has an error within it", () =>
  fc.assert(
    fc.property(soupOf("{", "}", "[", "]", '"a"', ":", ",", "1e999", "//", "/*", "\n", '"'), (text) => {
      expect(parseValuesFile(sourceFromText("", text)).error?.span.end ?? 0).toBeLessThanOrEqual(text.length);
    }),
    FUZZING,
  ));
