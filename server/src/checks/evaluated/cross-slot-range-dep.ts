import { groupBy } from "../../base/lists";
import { matchesVersion } from "../../pms/atom-matching";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import { slotsOf, versionsFor } from "../../query/providers";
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
    "Two atoms give a lower and an upper bound on a package that has several slots. The package manager satisfies " +
    "each atom separately, so it may pick one slot above the range and one below it. Name the slot that you need " +
    "instead.",
  example: {
    given: {
      "dev-libs/cog/cog-1.ebuild": 'SLOT="1"',
      "dev-libs/cog/cog-2.ebuild": 'SLOT="2"',
      "dev-libs/cog/cog-3.ebuild": 'SLOT="3"',
    },
    wrong: 'RDEPEND=">=dev-libs/cog-2 <dev-libs/cog-3"',
    right: 'RDEPEND="dev-libs/cog:2"',
  },
  reference: devmanualLink(
    "general-concepts/dependencies",
    "separate-dependency-specifications-are-not-combined-into-one-slot",
  ),
  *ebuild(analysis) {
    const { workspace, repository } = analysis;
    if (!repository) return;
    for (const bounds of groupBy(dependenciesOf(analysis).filter(isBound), placeOf).values()) {
      const [lower, upper] = [">", "<"].map((sign) => bounds.find(({ atom }) => atom.operator?.startsWith(sign)));
      if (!lower || !upper) continue;
      const above = versionsFor(repository.own, lower.atom);
      const all = slotsOf(workspace, [...above, ...versionsFor(repository.own, upper.atom)]);
      const inRange = above.filter(({ version }) => matchesVersion(upper.atom, version));
      if (all.size < 2 || all.size === slotsOf(workspace, inRange).size) continue;
      const message = `This and \`${lower.atom.text}\` may be met by different slots, among ${listInCode(all)}. Name the slot in both.`;
      yield findingOn(upper.value, upper.atom, message);
    }
  },
};
