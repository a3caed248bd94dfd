import { describeRule } from "../../support/findings";

describeRule("OldPackageNameDep", {
  files: { "profiles/updates/1Q-2026": "move dev-libs/old dev-libs/new\n" },
  finds: ['RDEPEND="dev-libs/new !dev-libs/other"'],
  fixes: [['RDEPEND="!«dev-libs/old»"', 'RDEPEND="!dev-libs/new"']],
});
