import { devmanualLink } from "../../pms/reference-links";
import { lacksFlag, versionsFor } from "../../query/providers";
import type { Rule } from "../rule";
import { hasEclass } from "../source/queries";
import { areWhole, declaredFlagsOf, dependenciesOf, listInCode, placeOfVariable } from "./values";

const PREFIX = "ruby_targets_";

/** 33 for `ruby_targets_ruby33`, and 0 for any other flag. */
function numberOf(flag: string): number {
  return Number(/^ruby_targets_ruby(\d+)$/.exec(flag)?.[1] ?? 0);
}

export const rubyCompatUpdate: Rule = {
  code: "RubyCompatUpdate",
  severity: "hint",
  checks: ["RubyCompatCheck"],
  needs: "evaluation",
  help:
    "The repository has a newer Ruby than `USE_RUBY` names, and the newest version of every dependency already " +
    "supports it. Test the package with that Ruby, and add it to `USE_RUBY`.",
  example: {
    given: {
      "../gentoo/profiles/desc/ruby_targets.desc": "ruby33 - Build with Ruby 3.3\nruby34 - Build with Ruby 3.4",
    },
    wrong: 'USE_RUBY="ruby33"\ninherit ruby-ng',
    right: 'USE_RUBY="ruby33 ruby34"\ninherit ruby-ng',
  },
  reference: devmanualLink("eclass-reference/ruby-ng.eclass"),
  *ebuild(analysis) {
    const { workspace, repository, identity } = analysis;
    if (!repository || identity?.category === "virtual" || !hasEclass(analysis, "ruby-ng")) return;
    const newest = Math.max(0, ...Array.from(declaredFlagsOf(analysis) ?? [], numberOf));
    if (newest === 0 || !areWhole(analysis)) return;
    const followers = dependenciesOf(analysis)
      .filter(({ atom }) => !atom.blocker && atom.useDependencies.some(({ flag }) => flag.startsWith(PREFIX)))
      .map(({ atom }) => versionsFor(repository, atom).at(-1));
    const targets = [...repository.expandFlags().keys()]
      .filter((flag) => numberOf(flag) > newest)
      .filter((flag) => followers.every((ebuild) => ebuild && !lacksFlag(workspace, ebuild, flag)))
      .map((flag) => flag.slice(PREFIX.length));
    const message = `No dependency stands in the way of ${listInCode(targets)}. Add what passes the tests.`;
    if (targets.length > 0) yield { span: placeOfVariable(analysis, "USE_RUBY"), message };
  },
};
