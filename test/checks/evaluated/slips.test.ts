import { test } from "vitest";
import { expectFixed, expectMarked, type Case, type FixCase } from "./support";

test.for<Case>([
  ["MisspelledPhase", "«src_instal»() { :; }\n«src_postinst»() { :; }", "Did you mean `pkg_postinst`?"],
  ["MisspelledPhase", "inherit kiln\n«kiln_prepare_al»() { :; }", "`kiln_prepare_all`?"],
  ["MisspelledPhase", "src_tests() { :; }\nsrc_compile() { src_tests; }\npost_src_unpack() { :; }"],
  ["MisspelledCommand", "src_install() { «dodocs» a; «emkae»; «dei»; }", "Did you mean `dodoc`?"],
  ["MisspelledCommand", "inherit kiln\nsrc_prepare() { «kiln_src_prepar»; }"],
  ["MisspelledCommand", "src_install() { make; cmake; install a; dot; doas; emacs; dconf; unzip; }"],
  ["MisspelledCommand", "dodocs() { :; }\nsrc_install() { dodocs; }"],
  ["MisspelledVariable", "«RDEPENDS»=a/b\n«LICENCE»=MIT\nCDEPEND=a/b", "Did you mean `LICENSE`?"],
  ["MisspelledVariable", "inherit kiln\n«KILN_TEMPERATUR»=900"],
  ["MisspelledVariable", 'MY_PN=w\nsrc_test() { cp "${«FILEDIR»}/a" ${«MY_PV»} "${WORKDIR}"; }', "`FILESDIR`?"],
  ["MisspelledVariable", "src_test() { read ROOTS; echo ${ROOTS} ${PATHS:-x} ${ASFLAGS} ${USER}; }"],
  ["MisspelledVariable", "DEPENDS=a/b\nDEPEND=${DEPENDS}\nexport SLOTS=1"],
  ["MisspelledVariable", "src_test() { export size_${t}=1; size_wchar=${size_wchar_t}; }"],
  ["MisspelledVariable", "src_test() { . ./settings; size_wchar=${size_wchar_t}; }"],
  ["MissingFilesdirFile", 'PATCHES=( «"${FILESDIR}"/${P}-a.patch» )', "no `files/widget-1.0-a.patch`"],
  ["MissingFilesdirFile", 'src_install() { use doc && dodoc «"${FILESDIR}/a"»; cat < «${FILESDIR}/b»; }'],
  ["MissingFilesdirFile", '[[ ${PV} == 1.0 ]] && PATCHES=( «"${FILESDIR}/a"» ) || PATCHES=( "${FILESDIR}/b" )'],
  ["MissingFilesdirFile", 'src_prepare() { [[ -f ${FILESDIR}/a ]] && eapply "${FILESDIR}/a"; }'],
  ["MissingFilesdirFile", 'A=1\nsrc_prepare() { local A=2; eapply "${FILESDIR}/${A}" "${FILESDIR}"/*.patch; }'],
  ["MissingFilesdirFile", 'pkg_postinst() { elog "${FILESDIR}/a"; local stem="${FILESDIR}/b"; }'],
])("%s: %s", ([code, marked, message]) => expectMarked(code, marked, message));

test.for<FixCase>([
  ["MisspelledPhase", "src_instal() { :; }", "src_install() { :; }"],
  ["MisspelledCommand", "src_install() { dodocs a; }", "src_install() { dodoc a; }"],
  ["MisspelledVariable", 'S="${WORKDRI}"', 'S="${WORKDIR}"'],
  [
    "MissingFilesdirFile",
    'PATCHES=( "${FILESDIR}"/${P}-a.patch )\n//- app-misc/widget/files/widget-0.9-a.patch\nx',
    'PATCHES=( "${FILESDIR}/widget-0.9-a.patch" )',
  ],
])("the fix of %s: %s", ([code, before, after, title]) => expectFixed(code, before, after, title));

test("a file that is there is not missing", () =>
  expectMarked("MissingFilesdirFile", 'PATCHES=( "${FILESDIR}"/${P}-a.patch )', "", {
    "app-misc/widget/files/widget-1.0-a.patch": "x",
  }));
