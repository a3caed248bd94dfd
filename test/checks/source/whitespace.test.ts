import { expect, test } from "vitest";
import { sourceFromText } from "../../../server/src/base/source-file";
import { fixAllIn } from "../../../server/src/checks/fixing";
import {
  CLEAN_EBUILD,
  CLEAN_REPOSITORY,
  describeRule,
  reportsIn,
  WIDGET_EBUILD,
  workspaceOf,
} from "../../support/findings";
import { installing } from "../../support/samples/bash";

describeRule("WhitespaceFound", {
  finds: ["A1=1", ["A1=1«\t »\nB1=2", "ends in whitespace"], "# é«  »\nA1=1"],
  safeFixes: [
    ["A1=1«  »\nB1=2", "A1=1\nB1=2"],
    ["f() {\n«    »true\n}", "f() {\n\ttrue\n}"],
    ["f() {\n«  »true\n}", "f() {\n\ttrue\n}"],
    ['IUSE="\n«    »gui\n"', 'IUSE="\n\tgui\n"'],
    ["A1=1\n\n«\t»\nB1=2", "A1=1\n\nB1=2"],
  ],
  fixes: [
    [installing("emake \\« »", "all"), installing("emake \\", "all")],
    ["f() {\n\tcat <<EOF\n«    »text\nEOF\n}", "f() {\n\tcat <<EOF\n\ttext\nEOF\n}"],
    ['NOTE="a«  »\nb"', 'NOTE="a\nb"'],
  ],
});

describeRule("WrongIndentFound", {
  finds: ["f() {\n\t  true\n}"],
  safeFixes: [["f() {\n«\t \t»true\n}", "f() {\n\t\ttrue\n}"]],
});

describeRule("DoubleEmptyLine", {
  finds: ["A1=1\n\nB1=2"],
  safeFixes: [["A1=1\n\n«\n\n»B1=2", "A1=1\n\nB1=2"]],
  fixes: [['NOTE="a\n\n«\n»b"', 'NOTE="a\n\nb"']],
});

describeRule("BadWhitespaceCharacter", { finds: [["use«\u00a0»gui", "U+00A0"]], fixes: [["# a«\u2003»b", "# a b"]] });

describeRule("MissingEAPIBlankLine", { finds: ["SLOT=0"], safeFixes: [["«EAPI=8»\nSLOT=0", "EAPI=8\n\nSLOT=0"]] });

describeRule("ExcessiveLineLength", {
  finds: [
    `# ${"ab ".repeat(39)}c`,
    [`# ${"ab ".repeat(39)}c«de»`, "122 characters"],
    `# ${"😀 ".repeat(58)}`,
    `IUSE="${"ab ".repeat(50)}"`,
    `# see also https://example.org/${"a".repeat(100)}`,
  ],
});

test.each([
  ["TrailingEmptyLine", `${CLEAN_EBUILD}\n`],
  ["NoFinalNewline", CLEAN_EBUILD.trimEnd()],
])("%s is found and safely fixed", async (code, text) => {
  const workspace = workspaceOf("", { files: { ...CLEAN_REPOSITORY, [WIDGET_EBUILD]: text } });
  expect((await reportsIn(workspace)).map((report) => report.code)).toEqual([code]);
  expect(await fixAllIn(workspace, sourceFromText(`/repo/${WIDGET_EBUILD}`, text))).toBe(CLEAN_EBUILD);
});
