import type { Analysis } from "../../analysis/model";
import { archOf, compareKeywords } from "../../pms/keywords";
import { devmanualLink } from "../../pms/reference-links";
import { listInCode, wholeValue } from "../evaluated/values";
import type { Finding } from "../rule";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";

function keywordsOf(ebuild: Analysis): string[] {
  return wholeValue(ebuild, "KEYWORDS")?.words.map(({ text }) => text) ?? [];
}

function* lostKeywords(change: PackageChange, kind: "stable" | "testing"): Iterable<Finding> {
  const { removed, repository } = change;
  if (removed.length === 0 || !change.ebuilds().every((ebuild) => wholeValue(ebuild, "KEYWORDS"))) return;
  const kept = new Set(change.ebuilds().flatMap(keywordsOf));
  const lost = [...new Set(removed.flatMap(keywordsOf))].filter((keyword) => {
    const arch = archOf(keyword);
    const isOfKind = keyword === (kind === "stable" ? arch : `~${arch}`);
    return isOfKind && repository.arches().has(arch) && !kept.has(keyword) && !kept.has(arch);
  });
  if (lost.length === 0) return;
  const versions = removed.filter((ebuild) => keywordsOf(ebuild).some((keyword) => lost.includes(keyword)));
  const gone = versions.map(({ identity }) => identity?.version.text).join(", ");
  yield { message: `Without ${gone}, no version of this package has ${listInCode(lost.sort(compareKeywords), "or")}.` };
}

const SHARED = {
  ...OF_PACKAGE_COMMITS,
  severity: "error",
  reference: devmanualLink("ebuild-maintenance/removal", "removing-ebuilds"),
} as const;

export const droppedKeywordRules: readonly HistoryRule[] = [
  {
    ...SHARED,
    code: "DroppedStableKeywords",
    help:
      "The change removes the last version that was stable on an architecture. Keep that version until a newer one " +
      "is stable there.",
    example: {
      path: "app-misc/widget/widget-1.1.ebuild",
      before: {
        "app-misc/widget/widget-1.0.ebuild": 'KEYWORDS="amd64"',
        "app-misc/widget/widget-1.1.ebuild": 'KEYWORDS="~amd64"',
      },
      wrong: 'KEYWORDS="~amd64"',
      right: 'KEYWORDS="amd64"',
    },
    change: (change) => lostKeywords(change, "stable"),
  },
  {
    ...SHARED,
    code: "DroppedUnstableKeywords",
    help:
      "The change removes the last version that had the testing keyword of an architecture. Keep that version until " +
      "another one has the keyword.",
    example: {
      path: "app-misc/widget/widget-1.1.ebuild",
      before: {
        "app-misc/widget/widget-1.0.ebuild": 'KEYWORDS="~amd64 ~x86"',
        "app-misc/widget/widget-1.1.ebuild": 'KEYWORDS="~amd64"',
      },
      wrong: 'KEYWORDS="~amd64"',
      right: 'KEYWORDS="~amd64 ~x86"',
    },
    change: (change) => lostKeywords(change, "testing"),
  },
];
