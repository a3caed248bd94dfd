import { devmanualLink } from "../../pms/reference-links";
import { compareVersions, isLive } from "../../pms/version";
import { evaluatedTermsOf, slotOf } from "../../query/providers";
import { NONE } from "../../query/solvability/targets";
import { wordsOf } from "../../repository/line-files";
import { isLiveEbuild, placeOfVariable, slotNameOf, wholeValue } from "../evaluated/values";
import type { Rule } from "../rule";
import { subjectOf } from "../solvability/subject";

export const redundantVersion: Rule = {
  code: "RedundantVersion",
  severity: "info",
  checks: ["RedundantVersionCheck"],
  needs: "profiles",
  help:
    "A later version in the same slot has all the keywords of this one, and is not masked on any profile where this " +
    "one is available. Unless another package depends on this version, you can remove it.",
  fixHelp: "In the editor, drops the version after a review.",
  example: {
    wrong: {
      "app-misc/widget/widget-1.0.ebuild": 'KEYWORDS="~amd64"',
      "app-misc/widget/widget-1.1.ebuild": 'KEYWORDS="~amd64"',
    },
    right: { "app-misc/widget/widget-1.1.ebuild": 'KEYWORDS="~amd64"' },
  },
  reference: devmanualLink("ebuild-maintenance/removal", "removing-ebuilds"),
  *ebuild(analysis) {
    const { workspace, repository, identity } = analysis;
    const slot = slotNameOf(analysis);
    const keywords = wordsOf(wholeValue(analysis, "KEYWORDS")?.text).filter((word) => !word.startsWith("-"));
    if (!repository?.isComplete || !identity || !slot || keywords.length === 0 || isLiveEbuild(analysis)) return;
    const later = repository.own.ebuildsOf(identity.category, identity.name).findLast((ebuild) => {
      if (compareVersions(ebuild.version, identity.version) <= 0 || isLive(ebuild.version)) return false;
      if (slotOf(workspace, ebuild) !== slot) return false;
      const terms = evaluatedTermsOf(workspace, ebuild.path);
      const others = wordsOf(terms.keywords);
      if (!keywords.every((word) => others.includes(word) || others.includes(word.replace(/^~/, "")))) return false;
      const subject = subjectOf(analysis, "stable");
      const version = { ...ebuild, slot: terms.slot, repository: repository.name };
      return !subject || (subject.visible & subject.solver.masking(version)) === NONE;
    });
    const message = `Version ${later?.version.text} has all the keywords of this one, in the same slot.`;
    const fixes = () => [{ title: "Drop this version", isSafe: false, command: { id: "ebuild.dropVersion" } }];
    if (later) yield { span: placeOfVariable(analysis, "KEYWORDS"), message, fixes };
  },
};
