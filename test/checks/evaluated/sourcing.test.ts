import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("SourcingError", {
  files,
  finds: [
    "PREV=$(( $(ver_cut 1) - 1 ))",
    'DESCRIPTION=«"»open\nSLOT=0',
    ["«inhreit» kiln", "Did you mean `inherit`?"],
    ['«SLOT» = "0"', "Leave the spaces out"],
    ["«dobin» widget", "not available in global scope"],
    ['«die "no"»', "dies in global scope: no."],
    "[[ ${PV} == 9999 ]] && die",
    "inherit absent\nits_function",
  ],
  fixes: [['«SLOT» = "0"', 'SLOT="0"']],
});

describeRule("EvaluationLimit", { files, finds: [["while :; do «:»; done", "Evaluation stopped"]] });

describeRule("UnknownEclass", {
  files,
  finds: [["inherit «klin»", "Did you mean `kiln`?"], "KIND=kiln; inherit ${KIND}"],
  fixes: [["inherit «kiln.eclass»", "inherit kiln"]],
});

describeRule("InvalidEapi", {
  files,
  finds: [
    "«EAPI=8#x»",
    "EAPI=8 # x",
    'EAPI="8"',
    ["A=1\n«EAPI=8»", "read as EAPI 0"],
    ["EAPI=«99»", "no EAPI `99`"],
    "# EAPI=8 is only a comment\nSLOT=0",
  ],
  fixes: [["A=1\n«EAPI=8»\nB=1", "EAPI=8\n\nA=1\nB=1"]],
});

describeRule("InvalidSlot", {
  files,
  finds: ['SLOT="«0/-1»"', ['EAPI=4\nSLOT="«0/1»"', "EAPI 5"], 'SLOT="0/${PV}"'],
  fixes: [['«EAPI=8»\n\nLICENSE="MIT"', 'LICENSE="MIT"\nSLOT="0"']],
});
