import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("MisspelledPhase", {
  files,
  finds: [
    ["«src_instal»() { :; }\n«src_postinst»() { :; }", "Did you mean `pkg_postinst`?"],
    ["«pkg_postinstall»() { :; }", "`pkg_postinst`?"],
    ["inherit kiln\n«kiln_prepare_al»() { :; }", "`kiln_prepare_all`?"],
    "src_tests() { :; }\nsrc_compile() { src_tests; }\npost_src_unpack() { :; }",
  ],
  fixes: [["«src_instal»() { :; }", "src_install() { :; }"]],
});

describeRule("MisspelledCommand", {
  files,
  finds: [
    ["src_install() { «dodocs» a; «emkae»; «dei»; }", "Did you mean `dodoc`?"],
    "inherit kiln\nsrc_prepare() { «kiln_src_prepar»; }",
    "src_install() { make; cmake; install a; dot; doas; emacs; dconf; unzip; }",
    "dodocs() { :; }\nsrc_install() { dodocs; }",
  ],
  fixes: [["src_install() { «dodocs» a; }", "src_install() { dodoc a; }"]],
});

describeRule("MisspelledVariable", {
  files,
  finds: [
    ["«RDEPENDS»=a/b\n«LICENCE»=MIT\nCDEPEND=a/b", "Did you mean `LICENSE`?"],
    "inherit kiln\n«KILN_TEMPERATUR»=900",
    ['MY_PN=w\nsrc_test() { cp "${«FILEDIR»}/a" ${«MY_PV»} "${WORKDIR}"; }', "`FILESDIR`?"],
    "src_test() { read ROOTS; echo ${ROOTS} ${PATHS:-x} ${ASFLAGS} ${USER}; }",
    "DEPENDS=a/b\nDEPEND=${DEPENDS}\nexport SLOTS=1",
    "src_test() { export size_${t}=1; size_wchar=${size_wchar_t}; }",
    "src_test() { . ./settings; size_wchar=${size_wchar_t}; }",
  ],
  fixes: [['S="${«WORKDRI»}"', 'S="${WORKDIR}"']],
});
