import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_ATOM_LENGTH, parseAtom, parseQuery } from "../../server/src/pms/atom";
import { matchesAtom } from "../../server/src/pms/atom-matching";
import { findEapi } from "../../server/src/pms/eapi";
import { parseCpv } from "../../server/src/pms/identity";

describe("atoms", () => {
  it("are read with the place of each part", () => {
    const text = "!!>=dev-libs/alpha-1.2-r3:4/5=[!ssl(+)?,-gui]";
    const atom = parseAtom(text).atom!;
    expect(atom).toMatchObject({ blocker: "strong", operator: ">=", slot: "4", subSlot: "5", slotOperator: "=" });
    expect(atom.useDependencies).toMatchObject([
      { flag: "ssl", prefix: "!", default: "+", suffix: "?" },
      { flag: "gui", prefix: "-", suffix: "" },
    ]);
    const spans = [...Object.values(atom.spans), ...atom.useDependencies.map((use) => use.flagSpan)];
    expect(spans.map((span) => text.slice(span!.pos, span!.end))).toEqual([
      "dev-libs/alpha",
      "1.2-r3",
      "4/5=",
      "ssl",
      "gui",
    ]);
  });

  it.each([
    ["alpha", "category is missing"],
    ["a/", "name is missing"],
    ["a/b/c", "one slash"],
    [".a/b", "valid category"],
    ["a/b.c", "valid package name"],
    ["=a/b-1-2", "reads as a version"],
    [">=a/b", "needs a version"],
    ["a/b-2.1", "needs an operator"],
    ["=>a/b-1", "not a version operator"],
    [">=a/b-1.0-beta", "not a valid version"],
    ["=a/b-1.*", "without a dot"],
    [">=a/b-1*", "only with the ="],
    ["!!!a/b", "not more"],
    ["<!a/b-1", "goes before the version operator"],
    ["a/b:", "must follow the colon"],
    ["a/b:1*", "stands alone"],
    ["a/b:-1", "valid slot"],
    ["a/b:1/", "valid sub-slot"],
    ["a/b::gentoo", "::repository"],
    ["a/b[x", "never closed"],
    ["a/b[]", "holds no"],
    ["a/b[x,]", "comma"],
    ["a/b[x][y]", "in one"],
    ["a/b[x]:1", "slot goes before"],
    ["a/b[!x]", "Write -x"],
    ["a/b[-x?]", "Write !x?"],
    ["a/b[x?(+)]", "then ? or ="],
    ["a/b[_x]", "valid USE flag"],
    [`a/${"b".repeat(MAX_ATOM_LENGTH)}`, "longer than"],
  ])("refusal %#", (text, message) => expect(parseAtom(text).problem?.message).toContain(message));

  it.each([
    ["a/b:1", 1],
    ["a/b[x]", 2],
    ["!!a/b", 2],
    ["a/b[x(+)]", 4],
    ["a/b:=", 5],
    ["a/b:1/2", 5],
  ])("%s needs EAPI %i", (text, eapi) => {
    expect(parseAtom(text, findEapi(`${eapi}`)).problem).toBeUndefined();
    expect(parseAtom(text, findEapi(`${eapi - 1}`)).problem?.message).toContain(`EAPI ${eapi} or later`);
  });

  it("never point outside the text", () => {
    const piece = fc.constantFrom(..."!<>=~*:/[](),?-+._ é", "a/b", "-1", "-r1", "::");
    const property = fc.property(fc.string({ unit: piece }), (text) => {
      for (const { atom, problem } of [parseAtom(text), parseQuery(text)]) {
        const { pos, end } = atom ?? problem;
        expect(0 <= pos && pos <= end && end <= text.length).toBe(true);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});

describe("matching", () => {
  const versions = ["1.2_rc1", "1.2", "1.2-r1", "1.2.3", "1.20"];
  const candidates = versions.map((version) => ({
    ...parseCpv(`dev-libs/alpha-${version}`)!,
    slot: version === "1.20" ? "2" : "1/7",
    repository: "main",
  }));

  it.each([
    ["=alpha-1.2", "1.2"],
    ["~alpha-1.2", "1.2 1.2-r1"],
    ["=alpha-1.2*", "1.2_rc1 1.2 1.2-r1 1.2.3"],
    ["<alpha-1.2", "1.2_rc1"],
    ["<=alpha-1.2", "1.2_rc1 1.2"],
    [">alpha-1.2.3", "1.20"],
    [">=dev-*/a*a-1.2.3", "1.2.3 1.20"],
    ["alpha:2/2::main", "1.20"],
    ["=*/*-*rc*", "1.2_rc1"],
    ["alpha:1/8", ""],
    ["alpha::other", ""],
    ["alph*pha", ""],
    ["app-misc/alpha", ""],
  ])("%s", (text, expected) => {
    const matches = candidates.filter((candidate) => matchesAtom(parseQuery(text).atom!, candidate));
    expect(matches.map((match) => match.version.text).join(" ")).toBe(expected);
  });
});
