import { describeRule, WIDGET_ECLASS } from "../../support/findings";

describeRule("EbuildReservedName", {
  finds: [
    "«__mine»=1\n__mine=2",
    "«prepare_it»() { :; }",
    "«post_src_install»() { :; }",
    "echo ${«PORTAGE_TMPDIR»}",
    "REBUILD=${EBUILD_PHASE}",
  ],
});

describeRule("EclassReservedName", { path: WIDGET_ECLASS, finds: ["«widget_hook»() { :; }", "EBUILD_DEATH_HOOKS+=a"] });

describeRule("EbuildSemiReservedName", {
  finds: ["«TDEPEND»=a", "«B»=a", "CDEPEND=a\nIDEPEND=a\nS=a", ["EAPI=7\n«IDEPEND»=a", "before EAPI 8"]],
});
