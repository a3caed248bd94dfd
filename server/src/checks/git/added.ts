import type { Analysis } from "../../analysis/model";
import { keywordEdits } from "../../changes/keywords";
import { EAPIS, isNewerEapi } from "../../pms/eapi";
import { qualifiedNameOf } from "../../pms/identity";
import { isMarked, metadataXmlOf } from "../../repository/metadata-xml";
import { findingOn, listInCode, placeOfVariable, wholeValue } from "../evaluated/values";
import { offer } from "../source/fixes";
import { OF_PACKAGE_COMMITS, type HistoryRule, type PackageChange } from "./history-rule";
import { PACKAGE_MOVES, updatesOf } from "./updates";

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
    "A new ebuild has stable keywords, although nobody has tested it. Start with testing ones. A renamed ebuild is " +
    `exempt, as are ${listInCode(BORN_STABLE)}, and a package with \`<straight-to-stable/>\` in its metadata.xml.`,
  fixHelp: "Changes them to testing keywords.",
  reference: "https://devmanual.gentoo.org/keywording/index.html",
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
  help: "A new package has no maintainer. Name one in its metadata.xml.",
  reference: "https://devmanual.gentoo.org/general-concepts/package-maintainers/index.html",
  *change(change) {
    if (!isNewPackage(change) || !addsWithoutMaintainer(change)) return;
    yield { message: "This new package has no maintainer. Name one in metadata.xml." };
  },
};

const noMaintainerCommit: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "NoMaintainerCommit",
  severity: "info",
  help: "A version was added to a package that has no maintainer. Whoever cares enough for that might take it over.",
  reference: "https://devmanual.gentoo.org/general-concepts/package-maintainers/index.html",
  *change(change) {
    if (isNewPackage(change) || !addsWithoutMaintainer(change)) return;
    yield { message: "This package gets a new version, but has no maintainer. Consider taking it over." };
  },
};

const newerEapiAvailable: HistoryRule = {
  ...OF_PACKAGE_COMMITS,
  code: "NewerEAPIAvailable",
  severity: "warning",
  help: "A new ebuild inherits only eclasses that support a newer EAPI than its own. A new version is the time to move on.",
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
  help: "A package was renamed, and installed copies keep the old name. Add a `move` line to `profiles/updates`.",
  reference: PACKAGE_MOVES,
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
