import { describeRule } from "../../support/findings";

const FILES = {
  "profiles/categories": "app-misc\ndev-libs\nx11-themes\n",
  "dev-libs/json/json-1.ebuild": 'EAPI=8\nSLOT="0/26"\n',
  "dev-libs/plain/plain-1.ebuild": 'EAPI=8\nSLOT="${PV/1/0}"\n',
};

describeRule("MissingSlotOperator", {
  files: FILES,
  finds: [
    `//- x11-themes/dusk/dusk-1.ebuild\nEAPI=8\nDEPEND="dev-libs/json"\nRDEPEND="dev-libs/json"`,
    'DEPEND="dev-libs/plain"\nRDEPEND="${DEPEND}"',
    'DEPEND="dev-libs/json:*"\nRDEPEND="${DEPEND}"',
    'DEPEND="dev-libs/json:0/26"\nRDEPEND="${DEPEND}"',
    'DEPEND="|| ( dev-libs/json a/b )"\nRDEPEND="${DEPEND}"',
    'DEPEND="~dev-libs/json-1"\nRDEPEND="${DEPEND}"',
    'RDEPEND="dev-libs/json"',
    'DEPEND="dev-libs/json"',
    'DEPEND="dev-libs/json"\nRDEPEND="dev-libs/json:="',
    'DEPEND="dev-libs/json"\nRDEPEND="${DEPEND}"\nQA_PREBUILT="*"',
    'EAPI=4\nDEPEND="dev-libs/json"\nRDEPEND="${DEPEND}"',
  ],
  fixes: [
    ['DEPEND="«dev-libs/json»"\nRDEPEND="${DEPEND}"', 'DEPEND="dev-libs/json:="\nRDEPEND="${DEPEND}"'],
    ['DEPEND="«>=dev-libs/json-1:0»[x]"\nRDEPEND="${DEPEND}"', 'DEPEND=">=dev-libs/json-1:0=[x]"\nRDEPEND="${DEPEND}"'],
  ],
});
