import { describe, expect, it } from "vitest";
import { analyseFile } from "../../server/src/analysis/analyse";
import { metadataOfAnalysis } from "../../server/src/analysis/metadata";
import type { MetadataKey } from "../../server/src/analysis/model";
import { WIDGET_EBUILD, workspaceOf } from "../support/findings";

function analysed(text: string, eclasses: Record<string, string> = {}, path = WIDGET_EBUILD) {
  const files = Object.fromEntries(Object.entries(eclasses).map(([name, code]) => [`eclass/${name}.eclass`, code]));
  const ebuild = text.includes("EAPI=") ? text : `EAPI=8\n${text}`;
  return analyseFile(workspaceOf("", { files: { [WIDGET_EBUILD]: ebuild, ...files } }), `/repo/${path}`)!;
}
const metadata = (text: string, eclasses?: Record<string, string>) => metadataOfAnalysis(analysed(text, eclasses));

describe("metadata", () => {
  it.each([
    ["SLOT=$(( $(ver_cut 1) - 1 ))", { SLOT: "0" }],
    ['DESCRIPTION="${CATEGORY} ${PF} ${PR} $(ver_rs 1 _)"', { DESCRIPTION: "app-misc widget-1.0 r0 1_0" }],
    ['DESCRIPTION=$(ver_rs 1 "")', { DESCRIPTION: "10" }],
    ["f() { local OPTIND o; while getopts s: o; do SLOT+=$OPTARG; done; }; f -s 1 -s2; f -s3", { SLOT: "123" }],
    ["ver_test -lt 1.0_p1 && has b a b && SLOT=1", { SLOT: "1" }],
    ['EAPI=3\nDEPEND="a/b"', { RDEPEND: "a/b" }],
    ['EAPI=6\nDEPEND="a/b" BDEPEND="c/d"', { RDEPEND: "", BDEPEND: "" }],
    ["src_test() { :; }\npkg_setup() { :; }\nhelper() { :; }", { DEFINED_PHASES: "setup test" }],
    ["", { DEFINED_PHASES: "-", EAPI: "8" }],
  ])("of %s", (text, values) => expect(metadata(text)).toMatchObject({ values, unknown: [] }));

  const eclasses = {
    outer: 'inherit inner\nIUSE="outer" RESTRICT="test"\nouter_src_compile() { :; }\nEXPORT_FUNCTIONS src_compile',
    inner: 'IUSE="inner" HOMEPAGE="https://example.org"\nlocal scratch=1\ndeclare -g KEPT=1\ndeclare LOST=1',
  };

  it("accumulates what eclasses set", () =>
    expect(metadata('IUSE="own"\ninherit outer\nRESTRICT="strip" SLOT="$scratch$KEPT$LOST"', eclasses)).toMatchObject({
      values: {
        IUSE: "own inner outer",
        RESTRICT: "strip test",
        HOMEPAGE: "https://example.org",
        INHERIT: "outer",
        DEFINED_PHASES: "compile",
        SLOT: "1",
      },
      eclasses: ["outer", "inner"],
    }));

  it("overrides RESTRICT before EAPI 8", () =>
    expect(metadata('EAPI=7\ninherit outer\nRESTRICT="strip"', eclasses).values.RESTRICT).toBe("strip"));

  it("follows a computed inherit", () =>
    expect(metadata("KIND=inner; inherit ${KIND}", eclasses).values.INHERIT).toBe("inner"));

  it("takes a here-document for data", () =>
    expect(
      metadata("inherit theme", { theme: "write() {\ncat <<EOF\ninherit = dark\nEOF\n}\nX=$(write)" }),
    ).toMatchObject({
      eclasses: ["theme"],
      unknown: [],
    }));
});

describe("the unknown", () => {
  it("is only what a program's output reaches", () =>
    expect(metadata('SLOT=0 IUSE="a $(uname) b"')).toMatchObject({ values: { IUSE: "a b" }, unknown: ["IUSE"] }));

  it("is all that a missing eclass may set", () => {
    const { unknown, failure } = metadata('inherit absent\nSLOT=0 IUSE="a"');
    expect(unknown).toEqual(expect.arrayContaining(["IUSE", "SRC_URI", "DEFINED_PHASES"]));
    expect(unknown).not.toContain("SLOT");
    expect(failure).toBeUndefined();
  });

  it("is everything after a budget has run out", () => {
    const { evaluation } = analysed("SLOT=0\nwhile :; do :; done");
    expect(evaluation).toMatchObject({ isComplete: false, stoppedAt: { limit: expect.stringContaining("steps") } });
    expect(evaluation.metadata.SLOT.isKnown).toBe(false);
  });
});

describe("a failure", () => {
  function failureOf(text: string, eclasses?: Record<string, string>, path?: string) {
    const { evaluation, source } = analysed(text, eclasses, path);
    return evaluation.problems.map(({ span, message }) => `${source.text.slice(span.pos, span.end)}: ${message}`);
  }
  const picky = { picky: 'case ${EAPI} in 7) ;; *) die "${ECLASS}: EAPI ${EAPI} is not supported" ;; esac\ndie again' };

  it("of an eclass stands on its inherit, once", () =>
    expect(failureOf("inherit plain picky", { ...picky, plain: "" })).toEqual([
      "picky: picky: EAPI 8 is not supported",
    ]));

  it("is not reported on the eclass itself", () => expect(failureOf("", picky, "eclass/picky.eclass")).toEqual([]));

  it("is not reported when it may not happen", () => expect(failureOf("[[ -e /x ]] || die gone")).toEqual([]));

  it("names a query of the system", () =>
    expect(failureOf("use x && SLOT=1")).toEqual([expect.stringContaining("global scope")]));

  it("ends a cycle of eclasses", () =>
    expect(failureOf("inherit a", { a: "inherit b", b: "inherit a" })).toEqual([
      expect.stringContaining("inherits itself"),
    ]));

  it("does not come of a guarded cycle", () =>
    expect(failureOf("inherit a", { a: "[[ ${_A} ]] && return\n_A=1\ninherit b", b: "inherit a" })).toEqual([]));
});

it.each<[string, MetadataKey, string, string, boolean]>([
  ['IUSE="a\n\tbb"', "IUSE", "bb", "bb", true],
  ['COMMON="x/y z/w"\nDEPEND="${COMMON}"', "DEPEND", "z/w", "z/w", true],
  ['SRC_URI="a/${P}.tgz"', "SRC_URI", "a/widget-1.0.tgz", "a/${P}.tgz", false],
  ["inherit flags", "IUSE", "added", "flags", false],
])("in %s the word of %s %s comes from %s", (text, key, word, written, isVerbatim) => {
  const { evaluation, source } = analysed(text, { flags: "IUSE=added" });
  const value = evaluation.metadata[key];
  const origin = value.originOf(value.words.find((candidate) => candidate.text === word)!);
  expect([source.text.slice(origin.span!.pos, origin.span!.end), origin.isVerbatim]).toEqual([written, isVerbatim]);
});

it("expands text in the final scope and leaves that as it was", () => {
  const { evaluation } = analysed("A=1");
  expect(
    evaluation
      .expand('"${FILESDIR}"/${P}.{a,b} ${B:=2}')
      .map(({ text }) => text)
      .slice(0, 2),
  ).toEqual(["${FILESDIR}/widget-1.0.a", "${FILESDIR}/widget-1.0.b"]);
  expect(evaluation.variable("B")).toBeUndefined();
});
