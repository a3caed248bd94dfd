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
    "An ebuild that builds from version control installs something else each day, so nobody can have tested it. " +
    "Give it no keywords, or mask it.",
  fixHelp: "Drops the keywords.",
  example: { wrong: 'KEYWORDS="~amd64"\nPROPERTIES="live"', right: 'PROPERTIES="live"' },
  reference: "https://devmanual.gentoo.org/ebuild-writing/functions/src_unpack/vcs-sources/index.html",
  *ebuild(analysis) {
    const subject = isLiveEbuild(analysis) ? subjectOf(analysis, "stable") : undefined;
    if (!subject) return;
    const value = analysis.evaluation.metadata.KEYWORDS;
    const part = { pos: value.words[0]?.pos ?? 0, end: value.words.at(-1)?.end ?? 0 };
    const message = `This live ebuild can be installed on ${targetsIn(subject.solver.targets, subject.visible)}.`;
    yield { ...findingOn(value, part, message), fixes: () => keywordFix(subject, subject.visible) };
  },
};
