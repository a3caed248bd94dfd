import type { Analysis } from "../../analysis/model";
import { lineAt } from "../../base/positions";
import { copyrightEdits } from "../../maintenance/bumped-ebuild";
import { glepLink } from "../../pms/reference-links";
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
  reference: glepLink(76),
} as const;

export const copyrightRules: readonly HistoryRule[] = [
  {
    ...SHARED,
    code: "EbuildIncorrectCopyright",
    help:
      "The copyright notice of a new or edited ebuild does not end in the current year. Update it whenever you " +
      "change the file.",
    example: {
      before: { "app-misc/widget/widget-1.0.ebuild": "# Copyright 2020 Gentoo Authors" },
      wrong: '# Copyright 2020 Gentoo Authors\nIUSE="doc"',
      right: '# Copyright 2020-⟨this year⟩ Gentoo Authors\nIUSE="doc"',
    },
    change: ({ added, modified }) => [...added, ...modified.map(({ edited }) => edited)].flatMap(staleCopyright),
  },
  {
    ...SHARED,
    code: "EclassIncorrectCopyright",
    checks: ["GitEclassCommitsCheck"],
    help:
      "The copyright notice of a new or edited eclass does not end in the current year. Update it whenever you " +
      "change the file.",
    example: {
      path: "eclass/gadget.eclass",
      before: { "eclass/gadget.eclass": "# Copyright 2020 Gentoo Authors" },
      wrong: '# Copyright 2020 Gentoo Authors\nIUSE="doc"',
      right: '# Copyright 2020-⟨this year⟩ Gentoo Authors\nIUSE="doc"',
    },
    changedEclass: staleCopyright,
  },
];
