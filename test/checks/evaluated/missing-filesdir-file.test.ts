import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("MissingFilesdirFile", {
  files,
  finds: [
    ['PATCHES=( «"${FILESDIR}"/${P}-a.patch» )', "no `files/widget-1.0-a.patch`"],
    'src_install() { use doc && dodoc «"${FILESDIR}/a"»; cat < «${FILESDIR}/b»; }',
    '[[ ${PV} == 1.0 ]] && PATCHES=( «"${FILESDIR}/a"» ) || PATCHES=( "${FILESDIR}/b" )',
    'src_prepare() { [[ -f ${FILESDIR}/a ]] && eapply "${FILESDIR}/a"; }',
    'A=1\nsrc_prepare() { local A=2; eapply "${FILESDIR}/${A}" "${FILESDIR}"/*.patch; }',
    'pkg_postinst() { elog "${FILESDIR}/a"; local stem="${FILESDIR}/b"; }',
  ],
  fixes: [
    [
      'PATCHES=( «"${FILESDIR}"/${P}-a.patch» )\n//- app-misc/widget/files/widget-0.9-a.patch\nx',
      'PATCHES=( "${FILESDIR}/widget-0.9-a.patch" )',
    ],
  ],
});

describeRule("MissingFilesdirFile", {
  files: { ...files, "app-misc/widget/files/widget-1.0-a.patch": "x" },
  finds: ['PATCHES=( "${FILESDIR}"/${P}-a.patch )'],
});
