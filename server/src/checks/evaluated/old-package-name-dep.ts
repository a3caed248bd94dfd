import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { dependenciesOf, findingOn, replaceWith } from "./values";

export const oldPackageNameDep: Rule = {
  code: "OldPackageNameDep",
  severity: "error",
  checks: ["VisibilityCheck"],
  help:
    "A blocker or a dependency uses a package name that `profiles/updates` has moved to another. Portage applies " +
    "the move to the dependencies of installed packages too, so once it is installed the atom no longer means what " +
    "is written. Use the new name. A dependency that matches no ebuild at all is reported as `DependencyMoved` " +
    "instead.",
  fixHelp: "Uses the package's new name.",
  example: {
    given: { "profiles/updates/1Q-2026": "move dev-libs/gadget dev-libs/libgadget" },
    wrong: 'RDEPEND="!<dev-libs/gadget-2"',
    right: 'RDEPEND="!<dev-libs/libgadget-2"',
  },
  reference: devmanualLink("ebuild-maintenance/package-moves", "moving-or-renaming-a-package"),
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
