import { expect, test } from "vitest";
import { reportsOn, widget } from "../../support/comparison";

const notice = (years: string) => `# Copyright ${years} Gentoo Authors\n`;

test.each([
  ["EbuildIncorrectCopyright", widget("1")],
  ["EclassIncorrectCopyright", "eclass/widget.eclass"],
])("%s is only for a file that changes", (code, path) => {
  const files = { [path]: notice("2020"), [widget("0")]: notice("2020"), "eclass/other.eclass": notice("2020") };
  const reports = reportsOn(code, files, { [path]: notice("2020-2025") });
  expect(reports.map((report) => [report.path, report.fixes()[0]?.edits[0]?.text])).toEqual([
    [`/repo/${path}`, "2020-2026"],
  ]);
  expect(reportsOn(code, files, { [path]: notice("2020-2026") })).toEqual([]);
});
