import { describeRule } from "../../support/findings";

describeRule("CrossSlotRangeDep", {
  files: Object.fromEntries([1, 2, 3].map((n) => [`dev-libs/a/a-${n}.ebuild`, `EAPI=8\nSLOT="${n}"\n`])),
  finds: [
    'RDEPEND=">=dev-libs/a-2 «<dev-libs/a-3»"',
    'RDEPEND=">=dev-libs/a-1 <dev-libs/a-4"',
    'RDEPEND=">=dev-libs/a-2:2 <dev-libs/a-3:2"',
    'RDEPEND="|| ( >=dev-libs/a-3 <dev-libs/a-2 )"',
    'RDEPEND="x? ( >=dev-libs/a-3 ) !x? ( <dev-libs/a-2 )"',
  ],
});
