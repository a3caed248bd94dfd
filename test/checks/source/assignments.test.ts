import { describeRule } from "../../support/findings";
import { eclass } from "../../support/samples/bash";

describeRule("EmptyGlobalAssignment", {
  files: eclass("fetching", 'SRC_URI="https://example.org/a.zip"'),
  finds: ['KEYWORDS=""', 'MY_FLAGS=""', "DOCS=()", 'EAPI=3\nRDEPEND=""'],
  safeFixes: [['SLOT=0\n«IUSE=""»', "SLOT=0"]],
  fixes: [
    ['inherit fetching\n«SRC_URI=""»', "inherit fetching\nunset SRC_URI"],
    ['«DOCS=""»', "DOCS=()"],
  ],
});

describeRule("SelfAssignment", {
  finds: ['RDEPEND="${DEPEND}"', 'RDEPEND="${RDEPEND} dev-libs/alpha"'],
  fixes: [['SLOT=0\n«RDEPEND="${RDEPEND}"»', "SLOT=0"]],
});

describeRule("VariableShadowed", {
  finds: [
    "MY=1\nOURS=${MY}\nMY=2",
    "MY=1\nMY+=2",
    "MY=1\nMY=${MY}2",
    "MY=1\n[[ ${PV} == 2 ]] && MY=2",
    "MY[0]=1\nMY[1]=2",
  ],
  fixes: [
    ['IUSE="a"\n«IUSE»="b"', 'IUSE="a"\nIUSE+=" b"'],
    ["DOCS=( a )\n«DOCS»=( b )", "DOCS=( a )\nDOCS+=( b )"],
  ],
});

describeRule("DuplicateFunctionDefinition", {
  finds: ["f() { :; }\n«f»() { :; }", "if true; then f() { :; }; else f() { :; }; fi"],
});

describeRule("ExcessiveConfigCheckPrefix", {
  finds: ['CONFIG_CHECK="~IKCONFIG_PROC ${CONFIG_MORE}"'],
  fixes: [['CONFIG_CHECK="TUN ~!«CONFIG_USB»"', 'CONFIG_CHECK="TUN ~!USB"']],
});
