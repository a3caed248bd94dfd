import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  MAX_GROUP_DEPTH,
  parseDependencySpec,
  SPEC_VARIABLES,
  type SpecVariable,
} from "../../server/src/pms/dependency-spec";
import { leavesOf, ownFlagsOf, walkSpec } from "../../server/src/pms/dependency-tree";
import { findEapi } from "../../server/src/pms/eapi";
import { UNKNOWN_MARK } from "../../server/src/shell/unknown-mark";

const parse = (variable: SpecVariable, text: string, eapi = "8") =>
  parseDependencySpec(text, variable, findEapi(eapi)!);

describe("dependency specifications", () => {
  it("give each leaf its conditions", () => {
    const { nodes } = parse("RDEPEND", "a/a\r\n\tx? ( || ( a/b !y? ( a/c[z=,w] ) ) )");
    const leaves = leavesOf(nodes).map(({ node, conditions }) => [node.text, ...conditions.map(({ flag }) => flag)]);
    expect(leaves).toEqual([["a/a"], ["a/b", "x"], ["a/c[z=,w]", "x", "y"]]);
    expect(ownFlagsOf(nodes).map(({ flag }) => flag)).toEqual(["x", "y", "z"]);
  });

  it("name the files of SRC_URI", () => {
    const { nodes, problems } = parse("SRC_URI", "https://h/v1.tgz -> a.tgz fetch+https://h/b(1).zip c.bin");
    expect(problems).toEqual([]);
    expect(nodes).toMatchObject([
      { uri: "https://h/v1.tgz", fileName: "a.tgz" },
      { uri: "https://h/b(1).zip", fileName: "b(1).zip", unrestricts: "fetch" },
      { uri: undefined, fileName: "c.bin" },
    ]);
  });

  it.each<[SpecVariable, string, string[], string?]>([
    ["RDEPEND", ">=dev-libs/alpha dev-libs/beta-2.1", [">=dev-libs/alpha", "dev-libs/beta-2.1"]],
    ["RDEPEND", "x? ( a/b", ["x? ("]],
    ["RDEPEND", "a/b ) )", [")"]],
    ["RDEPEND", "x? ( a/b) a/c", ["a/b)"]],
    ["RDEPEND", "x? (a/b )", ["(a/b"]],
    ["RDEPEND", "x?( a/b )", ["x?("]],
    ["RDEPEND", "x? a/b )", ["x?"]],
    ["RDEPEND", "|| ( )", ["|| ( )"]],
    ["RDEPEND", "^^ ( a/b )", ["^^"]],
    ["RDEPEND", "-x? ( a/b )", ["-x?"]],
    ["RDEPEND", "a/b # not this one\n a/c", ["# not this one"]],
    ["SRC_URI", "|| ( https://h/a )", ["||"]],
    ["SRC_URI", "x? ( https://h/a -> )", ["->"]],
    ["SRC_URI", "https://h/a -> b/c", ["b/c"]],
    ["SRC_URI", "https://h/a -> b", ["->"], "1"],
    ["SRC_URI", "mirror+https://h/a", ["mirror+https://h/a"], "7"],
    ["REQUIRED_USE", "?? ( a !b )", []],
    ["REQUIRED_USE", "?? ( a !b )", ["??"], "4"],
    ["LICENSE", "|| ( MIT GPL-2+ ) MIT,BSD", ["MIT,BSD"]],
    ["RESTRICT", "!test? ( test )", []],
    ["RDEPEND", `>=a/b-${UNKNOWN_MARK} ${UNKNOWN_MARK} a/c ) x? ${UNKNOWN_MARK}`, []],
    ["RDEPEND", `${UNKNOWN_MARK}? ( a/b-1 )`, ["a/b-1"]],
  ])("%s=%j", (variable, text, faulty, eapi) => {
    expect(parse(variable, text, eapi).problems.map(({ pos, end }) => text.slice(pos, end))).toEqual(faulty);
  });

  it("refuse nesting beyond the limit once", () => {
    const { problems } = parse("DEPEND", "( ".repeat(100_000));
    expect(problems.map(({ message }) => message)).toEqual([`Groups are nested more than ${MAX_GROUP_DEPTH} deep`]);
  });

  it("never point outside the text", () => {
    const piece = fc.constantFrom(
      " ",
      " ",
      "\n",
      "(",
      ")",
      "||",
      "x?",
      "!",
      "a/b",
      "->",
      "h://u",
      "[",
      "#",
      UNKNOWN_MARK,
    );
    const text = fc.string({ unit: piece, size: "medium" });
    const property = fc.property(fc.constantFrom(...SPEC_VARIABLES), text, (variable, text) => {
      const { nodes, problems } = parse(variable, text);
      const spans = [...problems, ...walkSpec(nodes).map(({ node }) => node)];
      expect(spans.filter(({ pos, end }) => pos < 0 || end < pos || end > text.length)).toEqual([]);
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});
