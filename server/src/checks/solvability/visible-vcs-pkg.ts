import { devmanualLink } from "../../pms/reference-links";
import { findingOn, isLiveEbuild } from "../evaluated/values";
import type { Rule } from "../rule";
import { keywordFix } from "./fixes";
import { subjectOf } from "./subject";
import { targetsIn } from "./wording";

export const visibleVcsPkg: Rule = {
  code: "VisibleVcsPkg",
  severity: "warning",
  checks: ["VisibilityCheck"],
  needs: "profiles",
  help:
    "A live ebuild, which builds from version control, has keywords and is not masked. What it installs changes " +
    "with every upstream commit, so nobody can have tested it. Remove its keywords, or mask it.",
  fixHelp: "Drops the keywords.",
  example: { wrong: 'KEYWORDS="~amd64"\nPROPERTIES="live"', right: 'PROPERTIES="live"' },
  reference: devmanualLink("ebuild-writing/functions/src_unpack/vcs-sources", "disadvantages-of-vcs-live-sources"),
  *ebuild(analysis) {
    const subject = isLiveEbuild(analysis) ? subjectOf(analysis, "stable") : undefined;
    if (!subject) return;
    const value = analysis.evaluation.metadata.KEYWORDS;
    const part = { pos: value.words[0]?.pos ?? 0, end: value.words.at(-1)?.end ?? 0 };
    const message = `This live ebuild can be installed on ${targetsIn(subject.solver.targets, subject.visible)}.`;
    yield { ...findingOn(value, part, message), fixes: () => keywordFix(subject, subject.visible) };
  },
};
