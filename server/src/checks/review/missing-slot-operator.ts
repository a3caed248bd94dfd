import type { Analysis } from "../../analysis/model";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import type { Repository } from "../../repository/repository";
import { insertAt } from "../../changes/edits";
import { withoutFlags } from "../evaluated/dependency-targets";
import { hasSubSlot, mayProvide, slotsOf, versionsFor } from "../../query/providers";
import { dependenciesOf, findingOn, type Dependency } from "../evaluated/values";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { isPrebuilt } from "./prebuilt";

const LIBRARY = /^[^/]+-libs\/|\/lib/;
const DATA_CATEGORY = /^(x11-themes|media-fonts|app-dicts)$/;

/** Their sub-slots follow a private interface, or a library that few of their users link to. */
const HAS_STABLE_INTERFACE = /^(dev-qt|kde-frameworks|kde-plasma)\/|^(dev-libs\/libpcre2?|app-text\/poppler)$/;

export const missingSlotOperator: Rule = {
  code: "MissingSlotOperator",
  severity: "hint",
  needs: "evaluation",
  help:
    "The ebuild has a library in both DEPEND and RDEPEND without `:=`, although the library has a sub-slot. The " +
    "sub-slot changes when the library's ABI does, and `:=` makes the package manager rebuild this package then. " +
    "Leave the operator out only if the package does not link to the library.",
  fixHelp: "Adds the operator.",
  example: {
    wrong: 'DEPEND="dev-libs/libgadget"\nRDEPEND="${DEPEND}"',
    right: 'DEPEND="dev-libs/libgadget:="\nRDEPEND="${DEPEND}"',
  },
  reference: devmanualLink("general-concepts/dependencies", "slot-operators"),
  *ebuild(analysis) {
    const { repository, eapi } = analysis;
    if (!repository || !eapi?.slotOperators || linksNothing(analysis)) return;
    const all = dependenciesOf(analysis).filter(({ atom }) => !atom.blocker);
    const namesOf = (list: readonly Dependency[]) => new Set(list.map(({ atom }) => qualifiedNameOf(atom)));
    const built = namesOf(all.filter(isBuiltAgainst));
    const decided = namesOf(all.filter(({ atom }) => atom.slotOperator ?? atom.subSlot));
    for (const dependency of all) {
      const { atom, value, variable, groups } = dependency;
      const name = qualifiedNameOf(atom);
      if (variable !== "RDEPEND" || !built.has(name) || decided.has(name) || !LIBRARY.test(name)) continue;
      if (HAS_STABLE_INTERFACE.test(name) || atom.operator === "~" || atom.operator === "=") continue;
      if (groups.some(({ type }) => type === "any-of") || !changesSubSlot(analysis, repository, dependency)) continue;
      const part = withoutFlags(atom);
      if (value.originOf(part).eclass) continue;
      const operator = atom.slot === undefined ? ":=" : "=";
      const message = `\`${name}\` has a sub-slot. If this package links to it, add \`${operator}\` to be rebuilt when its ABI changes.`;
      yield findingOn(value, part, message, ({ end }) => offer(`Add \`${operator}\``, [insertAt(end, operator)]));
    }
  },
};

function linksNothing(analysis: Analysis): boolean {
  return isPrebuilt(analysis) || DATA_CATEGORY.test(analysis.identity?.category ?? "");
}

function isBuiltAgainst({ variable, conditions }: Dependency): boolean {
  return variable === "DEPEND" && !conditions.some(({ flag }) => flag === "test");
}

function changesSubSlot({ workspace }: Analysis, repository: Repository, { atom }: Dependency): boolean {
  const newest = versionsFor(repository, atom).findLast((ebuild) => mayProvide(workspace, atom, ebuild));
  if (!newest || !hasSubSlot(workspace, newest)) return false;
  // A choice among several slots is the business of MissingSlotDep.
  return atom.slot !== undefined || slotsOf(workspace, versionsFor(repository.own, atom)).size < 2;
}
