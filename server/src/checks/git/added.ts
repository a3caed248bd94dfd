import type { Analysis } from "../../analysis/model";
import { keywordEdits } from "../../changes/keywords";
import { EAPIS, isNewerEapi } from "../../pms/eapi";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink, policyLink } from "../../pms/reference-links";
import { isMarked, metadataXmlOf } from "../../repository/metadata-xml";
import { findingOn, listInCode, placeOfVariable, wholeValue } from "../evaluated/values";
import { offer } from "../source/fixes";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";
import { updatesOf } from "./updates";

/** Their packages build nothing that could be tested. */
const BORN_STABLE = ["acct-group", "acct-user", "sec-keys", "virtual"];

function newEbuilds({ added, former }: PackageChange): Analysis[] {
  return added.filter(({ source }) => !former.renames.has(source.path));
}

function addsWithoutMaintainer(change: PackageChange): boolean {
  const xml = change.metadataXml && metadataXmlOf(change.metadataXml);
  return newEbuilds(change).length > 0 && (!xml || (!xml.hasErrors && xml.maintainers.length === 0));
}

function isNewPackage({ former }: PackageChange): boolean {
  return former.ebuilds.length === 0 && former.renames.size === 0;
}

const directStableKeywords: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "DirectStableKeywords",
  severity: "error",
  help:
    "A new ebuild has stable keywords, although it has not been through testing. Start with `~arch` keywords. The " +
    "rule skips renamed ebuilds, the categories `acct-group`, `acct-user`, `sec-keys` and `virtual`, and packages " +
    "that have `<straight-to-stable/>` in their metadata.xml.",
  fixHelp: "Changes the stable keywords to `~arch`.",
  example: {
    path: "app-misc/widget/widget-1.1.ebuild",
    given: { "app-misc/widget/widget-1.0.ebuild": 'KEYWORDS="amd64"' },
    wrong: 'KEYWORDS="amd64"',
    right: 'KEYWORDS="~amd64"',
  },
  reference: devmanualLink("keywording/workflow", "keywording-on-upgrades"),
  *change(change) {
    if (BORN_STABLE.includes(change.category) || !change.repository.dialect.bumpsToTesting) return;
    for (const ebuild of newEbuilds(change)) {
      const value = wholeValue(ebuild, "KEYWORDS");
      const stable = value?.words.filter(({ text }) => !/^[~-]/.test(text)) ?? [];
      if (!value || !stable[0] || !ebuild.identity) continue;
      if (isMarked(change.metadataXml, "straight-to-stable", ebuild.identity)) continue;
      const arches = stable.map(({ text }) => text);
      const toTesting = new Map(arches.map((arch) => [arch, `~${arch}`]));
      yield {
        ...findingOn(
          value,
          stable[0],
          `This new ebuild is stable on ${listInCode(arches)}. Start with testing keywords.`,
        ),
        path: ebuild.source.path,
        fixes: () => offer("Change to testing keywords", keywordEdits(ebuild, toTesting) ?? []),
      };
    }
  },
};

const directNoMaintainer: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "DirectNoMaintainer",
  severity: "error",
  help: "A new package has no maintainer, which the ::gentoo repository does not allow. Name one in its metadata.xml.",
  example: {
    wrong: { "dev-libs/cog/cog-1.ebuild": "EAPI=8", "dev-libs/cog/metadata.xml": "<!-- maintainer-needed -->" },
    right: {
      "dev-libs/cog/cog-1.ebuild": "EAPI=8",
      "dev-libs/cog/metadata.xml": '<maintainer type="person">\n\t<email>you@example.org</email>\n</maintainer>',
    },
  },
  reference: policyLink("maintainer", "pg0602"),
  *change(change) {
    if (!isNewPackage(change) || !addsWithoutMaintainer(change)) return;
    yield { message: "This new package has no maintainer. Name one in metadata.xml." };
  },
};

const noMaintainerCommit: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "NoMaintainerCommit",
  severity: "info",
  help:
    "The change adds a version to a package that has no maintainer. Since you are updating the package, consider " +
    "becoming its maintainer.",
  example: {
    given: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
    wrong: {
      "app-misc/widget/widget-1.1.ebuild": "EAPI=8",
      "app-misc/widget/metadata.xml": "<!-- maintainer-needed -->",
    },
    right: {
      "app-misc/widget/widget-1.1.ebuild": "EAPI=8",
      "app-misc/widget/metadata.xml": '<maintainer type="person">\n\t<email>you@example.org</email>\n</maintainer>',
    },
  },
  reference: devmanualLink("general-concepts/package-maintainers", "adding-and-removing-maintainers"),
  *change(change) {
    if (isNewPackage(change) || !addsWithoutMaintainer(change)) return;
    yield { message: "This package gets a new version, but has no maintainer. Consider taking it over." };
  },
};

const newerEapiAvailable: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "NewerEAPIAvailable",
  severity: "warning",
  help:
    "A new ebuild uses an older EAPI, although all of its eclasses support a newer one. A version bump is a good " +
    "time to move to the newer EAPI.",
  example: {
    before: { "app-misc/widget/widget-1.0.ebuild": "EAPI=7\ninherit gadget" },
    path: "app-misc/widget/widget-1.1.ebuild",
    given: { "eclass/gadget.eclass": "# @ECLASS: gadget.eclass\n# @SUPPORTED_EAPIS: 7 8" },
    wrong: "EAPI=7\ninherit gadget",
    right: "EAPI=8\ninherit gadget",
  },
  reference: devmanualLink("ebuild-writing/common-mistakes", "not-using-latest-eapi"),
  *change({ added }) {
    for (const ebuild of added) {
      const { eapi, evaluation, source } = ebuild;
      if (!eapi || !evaluation.isComplete || evaluation.inherits.length === 0) continue;
      const newest = EAPIS.findLast(({ name }) =>
        evaluation.inherits.every(({ eclass }) => eclass?.docs.header?.supportedEapis.includes(name)),
      );
      if (!newest || !isNewerEapi(newest, eapi)) continue;
      const message = `This new ebuild could use EAPI ${newest.name}, which all of its eclasses support.`;
      yield { path: source.path, span: placeOfVariable(ebuild, "EAPI"), message };
    }
  },
};

const missingMove: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "MissingMove",
  severity: "error",
  help:
    "A package was renamed without a `move` line in `profiles/updates`. Add one, or the copies that users have " +
    "installed will keep the old name and get no more updates.",
  example: {
    before: { "dev-libs/cog/cog-1.ebuild": "EAPI=8" },
    wrong: { "dev-libs/libcog/libcog-1.ebuild": "EAPI=8" },
    right: {
      "dev-libs/libcog/libcog-1.ebuild": "EAPI=8",
      "profiles/updates/1Q-2026": "move dev-libs/cog dev-libs/libcog",
    },
  },
  reference: devmanualLink("ebuild-maintenance/package-moves", "moving-or-renaming-a-package"),
  *change(change) {
    const name = qualifiedNameOf(change);
    const { own } = change.repository;
    for (const old of new Set(change.former.renames.values())) {
      const [category = "", oldName = ""] = old.split("/");
      // An ebuild may also be split off from a package that lives on.
      if (old === name || own.ebuildsOf(category, oldName).length > 0 || own.packageMoves().get(old) === name) continue;
      if (updatesOf(change, "move").some(([from, to]) => from === old && to === name)) continue;
      yield { message: `This package was ${old}. Add \`move ${old} ${name}\` to profiles/updates.` };
    }
  },
};

export const addedRules = [
  directStableKeywords,
  directNoMaintainer,
  noMaintainerCommit,
  newerEapiAvailable,
  missingMove,
];
