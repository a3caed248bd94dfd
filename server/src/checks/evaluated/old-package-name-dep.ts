import { qualifiedNameOf } from "../../pms/identity";
import type { Rule } from "../rule";
import { dependenciesOf, findingOn, replaceWith } from "./values";

export const oldPackageNameDep: Rule = {
  code: "OldPackageNameDep",
  severity: "error",
  checks: ["VisibilityCheck"],
  help:
    "A blocker, or a dependency that some ebuild still meets, uses a name that `profiles/updates` moves away from. " +
    "Portage renames it in each installed package, so it no longer means what is written. Use the new name.",
  fixHelp: "Changes it to the new name.",
  reference: "https://devmanual.gentoo.org/ebuild-maintenance/package-moves/index.html",
  *ebuild(analysis) {
    const { repository } = analysis;
    for (const { atom, value } of dependenciesOf(analysis)) {
      const target = repository?.packageMoves().get(qualifiedNameOf(atom));
      // The rest is DependencyMoved.
      if (!target || (!atom.blocker && repository?.ebuildsOf(atom.category, atom.name).length === 0)) continue;
      const message = `\`${qualifiedNameOf(atom)}\` is the old name of \`${target}\`.`;
      yield findingOn(value, atom.spans.package, message, replaceWith(target, false));
    }
  },
};
