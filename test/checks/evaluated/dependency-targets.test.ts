import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("DeprecatedDep", {
  files,
  finds: [
    ['DEPEND=">=«dev-libs/rusty»-1 !dev-libs/rusty"', "The reason given: Use dev-libs/alpha."],
    'DEPEND="dev-libs/alpha >=dev-libs/alpha-1 ~«dev-libs/alpha»-1"',
    'DEPEND="dev-libs/slotted dev-libs/slotted:2 «dev-libs/slotted»:1"',
  ],
});

describeRule("MissingUseDepDefault", {
  files,
  finds: [
    ['DEPEND="dev-libs/alpha[ssl,«zlib»,doc(-),prefix]"', "`dev-libs/alpha-1` has no flag"],
    'DEPEND=">=dev-libs/alpha-2[zlib] dev-libs/alpha:0/2[zlib] dev-libs/slotted:2[doc]"',
    ['DEPEND="dev-libs/slotted:1[-«doc»]"', "No matching"],
  ],
  fixes: [['DEPEND="dev-libs/alpha[«zlib»?]"', 'DEPEND="dev-libs/alpha[zlib(-)?]"', "off"]],
});

describeRule("MissingSlotDep", {
  files: {
    ...files,
    "dev-libs/own/own-1.ebuild": "EAPI=8\nSLOT=1\n",
    "dev-libs/own/own-2.ebuild": 'EAPI=8\nSLOT="$(ver_cut 1)/5"\n',
  },
  finds: [['DEPEND="«dev-libs/own»[ssl] dev-libs/own:="\nRDEPEND="${DEPEND}"', "`1` and `2`"]],
});
