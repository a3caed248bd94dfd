import { keywordEdits } from "../../changes/keywords";
import { archOf, compareKeywords } from "../../pms/keywords";
import { listInCode, placeOfVariable } from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { allSiblingsOf } from "./siblings";

export const droppedKeywords: Rule = {
  code: "DroppedKeywords",
  severity: "warning",
  checks: ["DroppedKeywordsCheck"],
  help:
    "The newest keyworded version lacks an architecture that an older one has, so its users stay behind. Carry the " +
    "keyword forward, or write `-arch` if the new version is known not to work there.",
  fixHelp: "Adds the keywords as testing.",
  reference: "https://devmanual.gentoo.org/keywording/index.html#keywording-on-upgrades",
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
    const fixes = (): Fix[] => {
      const edits = keywordEdits(newest.analysis, new Map(dropped.map((arch) => [arch, `~${arch}`])));
      return edits ? [{ title: `Add ${listInCode(dropped.map((arch) => `~${arch}`))}`, isSafe: false, edits }] : [];
    };
    const message = `An older version has ${listInCode(dropped)}, which this one lacks.`;
    yield { path: newest.path, span: placeOfVariable(newest.analysis, "KEYWORDS"), message, fixes };
  },
};
