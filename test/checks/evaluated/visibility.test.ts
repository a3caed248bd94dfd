import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("NonexistentDeps", {
  files,
  finds: [
    ['DEPEND=">=«dev-libs/alhpa»-1 !a/b dev-libs/former"', "Did you mean `dev-libs/alpha`?"],
    ['DEPEND="«>=dev-libs/alpha-3»[ssl]"', "it has 1 to 2"],
    'DEPEND="dev-libs/slotted:1 «dev-libs/slotted:3» dev-libs/alpha:0/1 «dev-libs/alpha:0/3»"',
  ],
  fixes: [['DEPEND="«app-misc/alpha»"', 'DEPEND="dev-libs/alpha"']],
});

describeRule("DependencyMoved", {
  files,
  finds: ['DEPEND="«dev-libs/former» !dev-libs/former"'],
  safeFixes: [['DEPEND=">=«dev-libs/former»-1:="', 'DEPEND=">=dev-libs/alpha-1:="']],
  changes: ["DEPEND"],
});

describeRule("OptfeatureMalformedAtom", {
  files,
  finds: ['inherit optfeature\npkg_postinst() { optfeature "x y" "a/b «=a/c»" ${more}; }'],
});

describeRule("OptfeatureNonexistentAtom", {
  files,
  finds: ["inherit optfeature\npkg_postinst() { optfeature x «a/b»; optfeature y a/b dev-libs/alpha; }"],
});
