import { devmanualLink } from "../../pms/reference-links";
import { indexEntries } from "../../repository/profile-entries";
import { readAtomEntries } from "../../repository/profile-lists";
import type { Rule } from "../rule";

const oldPackageName: Rule = {
  code: "OldPackageName",
  severity: "error",
  checks: ["VisibilityCheck"],
  help:
    "The package has a name that `profiles/updates`, in this repository or a master, moves to another name. Portage " +
    "will rename the package as soon as it is installed. Move the package to its new name.",
  example: {
    given: { "profiles/updates/1Q-2026": "move dev-libs/cog dev-libs/libcog" },
    wrong: { "dev-libs/cog/cog-1.ebuild": "EAPI=8" },
    right: { "dev-libs/libcog/libcog-1.ebuild": "EAPI=8" },
  },
  reference: devmanualLink("ebuild-maintenance/package-moves", "moving-or-renaming-a-package"),
  *package({ repository, category, name }) {
    const target = repository.packageMoves().get(`${category}/${name}`);
    if (target) yield { message: `\`${category}/${name}\` has moved to \`${target}\`. Use the new name.` };
  },
};

const masterPackageClobbered: Rule = {
  code: "MasterPackageClobbered",
  severity: "error",
  checks: ["MasterPackageClobberedCheck"],
  isOptional: true,
  help:
    "A master repository has a package of the same name, which this one overrides. If the overlay is only meant to " +
    "add packages, remove or rename this one. A package that the master has masked, for example before removing it, " +
    "is not reported.",
  example: {
    given: { "../gentoo/dev-libs/cog/cog-2.ebuild": "EAPI=8" },
    wrong: { "dev-libs/cog/cog-1.ebuild": "EAPI=8" },
    right: { "dev-libs/cog-legacy/cog-legacy-1.ebuild": "EAPI=8" },
  },
  reference: devmanualLink("general-concepts/overlay"),
  *package({ workspace, repository, category, name }) {
    for (const master of repository.masters) {
      const ebuilds = master.own.ebuildsOf(category, name);
      if (ebuilds.length === 0) continue;
      const masksOf = indexEntries(readAtomEntries(workspace, `${master.root}/profiles/package.mask`));
      if (ebuilds.every((ebuild) => masksOf(ebuild).length > 0)) continue;
      yield { message: `This package shadows \`${category}/${name}\` of ::${master.name}.` };
    }
  },
};

export const packageNameRules: readonly Rule[] = [oldPackageName, masterPackageClobbered];
