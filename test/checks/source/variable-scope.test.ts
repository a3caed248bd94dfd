import { describeRule, WIDGET_ECLASS } from "../../support/findings";
import { inPhase } from "../../support/samples/bash";

describeRule("ReadonlyVariable", {
  finds: ["«PN»=other", inPhase("src_compile", "PV=2 ./gen.sh"), "PV=2 true", "S=a", "if true; then «P»=a; fi"],
});

describeRule("ReadonlyVariable", {
  files: { "metadata/layout.conf": "masters = core-kit\n" },
  finds: ['FILESDIR="${REPODIR}/app-misc/files"', "«FILESDIR»=other"],
});

describeRule("EbuildVariableScope", {
  finds: [
    [inPhase("src_compile", 'cd "${«EROOT»}"'), "`ESYSROOT`"],
    inPhase("pkg_postinst", 'rm "${«ED»}"/a "${EROOT}"/a'),
    'MY="${«D»}"',
    'S="${WORKDIR}"',
    inPhase("pkg_postinst", "local D=1", "echo ${D}"),
    `if true; then\n${inPhase("src_unpack", "unpack ${A}")}\nfi`,
  ],
});

describeRule("EclassVariableScope", {
  path: WIDGET_ECLASS,
  finds: [inPhase("widget_pkg_setup", 'cd "${«S»}"'), inPhase("widget_helper", 'cd "${S}"')],
});
