import { expect, it } from "vitest";
import { reviewRules } from "../../../server/src/checks/review/rules";
import { reportsIn, workspaceOf } from "../../support/findings";
import { inPhase } from "./support";

const CODES = [...reviewRules.map(({ code }) => code), "WhitespaceFound"];

it.each([
  ["sed -i \\\n\t# why\n\t-e s/a/b/ x || die", ["CommentInContinuation"]],
  ["sed -i -e 's/a/b/'\n\tsrc/x.c || die", ["MissingBackslash"]],
  ["sed -i \\ \n\t-e s/a/b/ x || die", ["WhitespaceFound"]],
  ["sed -i \\ # why\n\t-e s/a/b/ x || die", ["CommentAfterBackslash"]],
  ["dodoc a || die \\\ndobin b", ["NeedlessDie", "StrayBackslash"]],
])("each fault of %j gives one finding", async (lines, codes) => {
  const reports = await reportsIn(workspaceOf(`EAPI=8\n${inPhase(lines)}`), CODES);
  expect(reports.map(({ code }) => code).sort()).toEqual(codes);
});

it.each([
  ["econf \\ \n\t--a", "error"],
  ["# econf \\ \nemake", "info"],
  ["echo 'a \\ \nb'", "info"],
])("the blank after the backslash of %j is of severity %s", async (lines, severity) => {
  const reports = await reportsIn(workspaceOf(`EAPI=8\n${inPhase(lines)}`), CODES);
  expect(reports).toMatchObject([{ code: "WhitespaceFound", severity }]);
});
