import { describeRule } from "../../support/findings";

const FILES = { "eclass/moved.eclass": "S=${WORKDIR}/other\n" };

describeRule("DefaultSourceDirectory", {
  files: FILES,
  finds: [
    'S="${WORKDIR}/${PN}"',
    'inherit moved\nS="${WORKDIR}/${P}"',
    'S=a\n[[ ${PV} == 1* ]] && S="${WORKDIR}/${P}"',
  ],
  safeFixes: [
    ['A=1\n«S="${WORKDIR}/${P}"»', "A=1"],
    ["A=1\n«S=${WORKDIR}/${PN}-${PV}»", "A=1"],
  ],
});
