import { indexEntries } from "../../repository/profile-entries";
import { readAtomEntries } from "../../repository/profile-lists";
import type { Rule } from "../rule";

const oldPackageName: Rule = {
  code: "OldPackageName",
  severity: "error",
  checks: ["VisibilityCheck"],
  help:
    "`profiles/updates` of this repository or a master moves the package's name to another, so Portage renames it as " +
    "soon as it is installed. Move the package too.",
  reference: "https://devmanual.gentoo.org/ebuild-maintenance/package-moves/index.html",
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
    "A master has a package of the same name, which this one shadows. An overlay that only adds packages should drop " +
    "it. A package that the master has masked, as before its removal, does not count.",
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
