import { expect, it } from "vitest";
import {
  explorationOf,
  exploreInTurns,
  FLAG_SET_BUDGET,
  isExplored,
} from "../../../server/src/analysis/dry-run/explore";
import { analysisOf } from "./support";

const explored = (head: string, body: string) => explorationOf(analysisOf(`${head}\nsrc_compile() { ${body}; }`));

it.each([
  ['IUSE="a b"', "use a && die", ["a"]],
  ['IUSE="+a b"', "use b; use a || die", ["-a"]],
  ['IUSE="a b c"', "use c; use a && use b && die", ["a b"]],
  ['IUSE="a b"', "use b; use a && ! use b && die", ["a"]],
  ['IUSE="a b"\nREQUIRED_USE="a? ( b )"', "use a && ! use b && die", []],
  ['IUSE="a b"\nREQUIRED_USE="^^ ( a b )"', "use a || use b || die", []],
  ['IUSE="a b"\nREQUIRED_USE="a? ( b )"', "use a && die", ["a b"]],
  ['IUSE="masked forced"', "use masked && die; use forced || die", []],
  ['IUSE="colours_red colours_blue"', "use colours_blue; use colours_red && die", ["colours_red"]],
])("with %j, `%s` dies under %j", (head, body, uses) =>
  expect(explored(head, body).problems.map(({ use }) => use.join(" "))).toEqual(uses),
);

it.each([
  ["src_test() { :; }", 1, []],
  ["src_test() { die; }", 2, ["test"]],
  ["src_install() { die; }", 2, [""]],
  ["src_install() { use test || die; }", 2, [""]],
])("with only the flag `test`, %j takes %i runs", (phase, count, uses) => {
  const { runs, problems, coversEveryFlag } = explored(`IUSE=test\n${phase}`, ":");
  expect([runs.length, problems.map(({ use }) => use.join(" ")), coversEveryFlag]).toEqual([count, uses, true]);
});

it("varies only the flags that a run tested", () => {
  const { runs, coversEveryFlag } = explored('IUSE="a b c d"', "use a");
  expect([runs.length, coversEveryFlag]).toEqual([2, true]);
});

it("stays within its budget, and still finds the one flag of many", () => {
  const flags = Array.from({ length: 200 }, (_, index) => `f${index}`).join(" ");
  const { runs, problems } = explored(`IUSE="${flags}"`, `for f in ${flags}; do use $f; done; use f150 && die`);
  expect(runs.length).toBeLessThanOrEqual(FLAG_SET_BUDGET.runs);
  expect(problems.map(({ use }) => use)).toEqual([["f150"]]);
});

it("gives way to an edit between two sets of flags", async () => {
  const analysis = analysisOf('IUSE="a b c"\nsrc_compile() { use a; use b; use c; }');
  let isEdited = false;
  setImmediate(() => (isEdited = true));
  expect(await exploreInTurns(analysis, () => !isEdited)).toBeUndefined();
  expect(isExplored(analysis)).toBe(false);
  expect((await exploreInTurns(analysis, () => true))?.coversEveryFlag).toBe(true);
});
