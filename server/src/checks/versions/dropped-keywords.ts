import { keywordEdits } from "../../changes/keywords";
import { archOf, compareKeywords } from "../../pms/keywords";
import { devmanualLink } from "../../pms/reference-links";
import { listInCode, placeOfVariable } from "../evaluated/values";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { allSiblingsOf } from "./siblings";

export const droppedKeywords: Rule = {
  code: "DroppedKeywords",
  severity: "warning",
  checks: ["DroppedKeywordsCheck"],
  help:
    "The newest version that has keywords lacks an architecture that an older version has, so the users of that " +
    "architecture get no more updates. Add the testing keyword to the new version, or write `-arch` if it is known " +
    "not to work there.",
  fixHelp: "Adds the missing keywords as `~arch`.",
  example: {
    given: { "app-misc/widget/widget-0.9.ebuild": 'KEYWORDS="amd64 x86"' },
    wrong: 'KEYWORDS="~amd64"',
    right: 'KEYWORDS="~amd64 ~x86"',
  },
  reference: devmanualLink("keywording/workflow", "keywording-on-upgrades"),
  *package(context) {
    const releases = allSiblingsOf(context).filter(({ keywords, isLive }) => keywords.length > 0 && !isLive);
    const newest = releases.at(-1);
    const named = new Set(newest?.keywords.map(archOf));
    if (!newest || named.has("*")) return;
    const earlier = releases.flatMap(({ keywords }) => keywords.filter((word) => !word.startsWith("-")).map(archOf));
    const dropped = [...new Set(earlier)]
      .filter((arch) => !named.has(arch) && context.repository.arches().has(arch))
      .sort(compareKeywords);
    if (dropped.length === 0) return;
    const added = new Map(dropped.map((arch) => [arch, `~${arch}`]));
    const fixes = () => offer(`Add ${listInCode(added.values())}`, keywordEdits(newest.analysis, added) ?? []);
    const message = `An older version has ${listInCode(dropped)}, which this one lacks.`;
    yield { path: newest.path, span: placeOfVariable(newest.analysis, "KEYWORDS"), message, fixes };
  },
};
