import { groupBy } from "../../base/lazy";
import { matchesVersion } from "../../pms/atom-matching";
import { qualifiedNameOf } from "../../pms/identity";
import { slotOf, versionsFor } from "../../query/providers";
import type { EbuildFile } from "../../repository/catalog";
import type { Rule } from "../rule";
import { dependenciesOf, findingOn, listInCode, type Dependency } from "./values";

function isBound({ atom, groups }: Dependency): boolean {
  const isChoice = groups.some(({ type }) => type === "any-of" || type === "opaque-group");
  return /^[<>]/.test(atom.operator ?? "") && !atom.blocker && !atom.spans.slot && !isChoice;
}

function placeOf({ atom, variable, conditions }: Dependency): string {
  return [qualifiedNameOf(atom), variable, ...conditions.map(({ flag, isNegated }) => `${isNegated} ${flag}`)].join();
}

export const crossSlotRangeDep: Rule = {
  code: "CrossSlotRangeDep",
  severity: "warning",
  checks: ["CrossSlotRangeDepCheck"],
  help:
    "A lower and an upper bound on a slotted package are met one by one, so two slots can meet them of which neither " +
    "is in the range. Name the slot in both atoms.",
  *ebuild(analysis) {
    const { workspace, repository } = analysis;
    if (!repository) return;
    const slotsOf = (ebuilds: EbuildFile[]) => new Set(ebuilds.flatMap((ebuild) => slotOf(workspace, ebuild) ?? []));
    for (const bounds of groupBy(dependenciesOf(analysis).filter(isBound), placeOf).values()) {
      const [lower, upper] = [">", "<"].map((sign) => bounds.find(({ atom }) => atom.operator?.startsWith(sign)));
      if (!lower || !upper) continue;
      const above = versionsFor(repository.own, lower.atom);
      const all = slotsOf([...above, ...versionsFor(repository.own, upper.atom)]);
      const inRange = slotsOf(above.filter(({ version }) => matchesVersion(upper.atom, version)));
      if (all.size < 2 || all.size === inRange.size) continue;
      const message = `This and \`${lower.atom.text}\` may be met by different slots, among ${listInCode(all)}. Name the slot in both.`;
      yield findingOn(upper.value, upper.atom, message);
    }
  },
};
