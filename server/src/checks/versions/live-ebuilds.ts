import type { Analysis } from "../../analysis/model";
import { isNewerEapi } from "../../pms/eapi";
import { devmanualLink } from "../../pms/reference-links";
import { placeOfVariable } from "../evaluated/values";
import type { Rule } from "../rule";
import { allSiblingsOf, siblingsOf } from "./siblings";

const staleLiveEapi: Rule = {
  code: "StaleLiveEAPI",
  severity: "warning",
  checks: ["StaleLiveCheck"],
  help:
    "A live ebuild has an older EAPI than a release in the same slot. The ebuild for the next release is usually " +
    "copied from the live one, so bring it up to date.",
  example: {
    path: "app-misc/widget/widget-9999.ebuild",
    given: { "app-misc/widget/widget-1.0.ebuild": "EAPI=8" },
    wrong: 'EAPI=7\nPROPERTIES="live"',
    right: 'EAPI=8\nPROPERTIES="live"',
  },
  reference: devmanualLink("ebuild-writing/eapi", "usage-of-eapis"),
  *package(context) {
    const siblings = siblingsOf(context);
    for (const { analysis, path, slot } of siblings.filter(({ isLive }) => isLive)) {
      const isNewer = ({ eapi }: Analysis) => eapi && analysis.eapi && isNewerEapi(eapi, analysis.eapi);
      const release = siblings.findLast((other) => !other.isLive && other.slot === slot && isNewer(other.analysis));
      const message = `The release ${release?.version.text} has the newer EAPI ${release?.analysis.eapi?.name}.`;
      if (release) yield { path, span: placeOfVariable(analysis, "EAPI"), message };
    }
  },
};

const liveOnlyPackage: Rule = {
  code: "LiveOnlyPackage",
  severity: "warning",
  checks: ["LiveOnlyCheck"],
  isGentooOnly: true,
  help:
    "Every ebuild of the package is a live ebuild, which builds from version control and cannot have keywords. Add " +
    "an ebuild for a release or a snapshot.",
  example: {
    wrong: { "app-misc/widget/widget-9999.ebuild": 'PROPERTIES="live"' },
    right: {
      "app-misc/widget/widget-9999.ebuild": 'PROPERTIES="live"',
      "app-misc/widget/widget-1.0.ebuild": 'KEYWORDS="~amd64"',
    },
  },
  reference: devmanualLink("ebuild-writing/functions/src_unpack/vcs-sources", "disadvantages-of-vcs-live-sources"),
  *package(context) {
    const siblings = allSiblingsOf(context);
    if (siblings.length === 0 || !siblings.every(({ isLive }) => isLive)) return;
    yield { message: "The package has only live ebuilds. Add a release or a snapshot." };
  },
};

export const liveEbuildRules: readonly Rule[] = [staleLiveEapi, liveOnlyPackage];
