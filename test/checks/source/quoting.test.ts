import { describeRule, WIDGET_ECLASS } from "../../support/findings";
import { installing } from "../../support/samples/bash";

describeRule("EbuildUnquotedVariable", {
  finds: [
    "S=${WORKDIR}/a",
    installing(
      "[[ -d ${S} ]] && einfo ${S}",
      "local a=${D}",
      "case ${S} in *) ;; esac",
      'cd "${S}"',
      "cd ${a#${EPREFIX}}",
    ),
    "PATCHES=( «${FILESDIR}»/a.patch )",
    installing('echo "$(cat «${T}»/a)" > «$T»/b'),
  ],
  safeFixes: [
    [installing("cd «${S}»/a"), installing('cd "${S}"/a')],
    [installing('cd «${S}»"/a b"'), installing('cd "${S}/a b"')],
  ],
  fixes: [[installing("f «${EPREFIX}»"), installing('f "${EPREFIX}"')]],
});

describeRule("EclassUnquotedVariable", {
  path: WIDGET_ECLASS,
  safeFixes: [["f() { cd «${T}»; }", 'f() { cd "${T}"; }']],
});
