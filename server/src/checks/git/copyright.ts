import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { copyrightEdits } from "../../maintenance/bumped-ebuild";
import type { Finding } from "../rule";
import { offer } from "../source/fixes";
import { readCopyright } from "../source/header";
import { OF_PACKAGE_COMMITS, type HistoryRule } from "./history-rule";

function staleCopyright({ workspace, source: { path, text } }: Analysis): Finding[] {
  const year = workspace.host.now().getUTCFullYear();
  const { lastYear = year } = readCopyright(text) ?? {};
  if (lastYear === year) return [];
  const message = `This file changes in ${year}, but its copyright ends in ${lastYear}.`;
  const fixes = () => offer(`Extend the copyright to ${year}`, copyrightEdits(text, year));
  return [{ path, span: lineAt(text, 0), message, fixes }];
}

const SHARED = {
  ...OF_PACKAGE_COMMITS,
  severity: "warning",
  fixHelp: "Extends the range of years.",
  reference: "https://www.gentoo.org/glep/glep-0076.html",
} as const;

export const copyrightRules: readonly HistoryRule[] = [
  {
    ...SHARED,
    code: "EbuildIncorrectCopyright",
    help: "The copyright line of a new or edited ebuild must end in the current year.",
    change: ({ added, modified }) => [...added, ...modified.map(({ edited }) => edited)].flatMap(staleCopyright),
  },
  {
    ...SHARED,
    code: "EclassIncorrectCopyright",
    checks: ["GitEclassCommitsCheck"],
    help: "The copyright line of a new or edited eclass must end in the current year.",
    changedEclass: staleCopyright,
  },
];
