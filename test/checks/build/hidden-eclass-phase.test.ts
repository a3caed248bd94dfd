import { expect, it } from "vitest";
import { expectFixed, expectOnly, reportsOn, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass":
    "kiln_src_unpack() { default; }\nkiln_src_prepare() { default; clean; }\nkiln_src_compile() { declare -f kiln_extra >/dev/null && kiln_extra; }\nkiln_pkg_postinst() { cool; }\nEXPORT_FUNCTIONS src_unpack src_prepare src_compile pkg_postinst",
  "eclass/oven.eclass": "inherit xdg\noven_pkg_postinst() { cool; }\nEXPORT_FUNCTIONS pkg_postinst",
  "eclass/living.eclass": "PROPERTIES=live\nliving_src_unpack() { git clone a; }\nEXPORT_FUNCTIONS src_unpack",
  "eclass/cloning.eclass":
    "# @ECLASS: cloning.eclass\n\n# @ECLASS_VARIABLE: CLONE_FROM\n# @DESCRIPTION:\n# The URL.\n\nPROPERTIES=live\ncloning_src_unpack() { git clone ${CLONE_FROM}; }\nEXPORT_FUNCTIONS src_unpack",
  "eclass/stove.eclass": "inherit xdg\nstove_pkg_postinst() { xdg_pkg_postinst; }\nEXPORT_FUNCTIONS pkg_postinst",
  "eclass/notice.eclass": "notice_pkg_postinst() { ewarn Hot; }\nEXPORT_FUNCTIONS pkg_postinst",
  "eclass/module.eclass":
    "# @ECLASS: module.eclass\n\n# @ECLASS_VARIABLE: MODULE_EARLY\n# @DESCRIPTION:\n# For the initramfs.\n\n_index() { depmod; }\nmodule_pkg_postinst() { _index; [[ ${MODULE_EARLY} ]] && dracut; }\nEXPORT_FUNCTIONS pkg_postinst",
  "eclass/probe.eclass":
    "# @ECLASS: probe.eclass\n\n# @ECLASS_VARIABLE: PROBE_FOR\n# @DESCRIPTION:\n# What to look for.\n\nprobe_pkg_setup() { [[ ${PROBE_FOR} ]] && look; }\nEXPORT_FUNCTIONS pkg_setup",
};

it.for<Case>([
  ["inherit xdg\n«pkg_postinst»() { elog hi; }", "hides `xdg_pkg_postinst`"],
  ["inherit xdg «kiln»", "`kiln_pkg_postinst` hides `xdg_pkg_postinst`"],
  ["inherit xdg\npkg_postinst() { :; }"],
  ["inherit xdg\npkg_postinst() { xdg_icon_cache_update; }"],
  ["inherit xdg\npkg_postinst() { [[ ${PV} == 2 ]] && xdg_pkg_postinst; }"],
  ["inherit oven"],
  ["inherit probe\npkg_setup() { a; }"],
  ["inherit probe\nPROBE_FOR=b\n«pkg_setup»() { a; }"],
  ["inherit living «kiln»", "hides `living_src_unpack`"],
  ["inherit kiln living"],
  ["inherit module\n«pkg_postinst»() { elog hi; }"],
  ["inherit xdg\npkg_setup() { source settings; }\n«pkg_postinst»() { elog hi; }"],
  ["inherit xdg\npkg_postinst() { source hook; }"],
  ["inherit cloning\nsrc_unpack() { unpack a.tar; }"],
  ["inherit cloning\nCLONE_FROM=a\n«src_unpack»() { unpack a.tar; }"],
  ["inherit stove\npkg_postinst() { xdg_icon_cache_update; }"],
  ["inherit cmake\n«src_install»() { dodoc README; }"],
  ["inherit cmake\n«src_install»() { dostrip -x /opt; insinto /etc; doins a.conf; newinitd a b; }"],
  ['inherit cmake\nsrc_install() { dodoc README; cp widget "${ED}"/opt; }'],
  ["inherit cmake\nIUSE=a\nsrc_install() { dodoc README; use a && dolib.a liba.a; }"],
  ["inherit cmake\nsrc_install() { dobin widget; }"],
  ["inherit cmake\nIUSE=a\n«src_configure»() { local mycmakeargs=( -DA=$(usex a) ); }"],
  ["inherit cmake\nsrc_configure() { econf; }"],
  ["inherit kiln\nkiln_extra() { a; }\n«src_compile»() { b; }"],
  ["inherit kiln\nsrc_compile() { b; }"],
])("%j", ([marked, message]) => expectOnly("HiddenEclassPhase", marked, message, FILES));

it.each([
  ["inherit xdg\npkg_postinst() { elog hi; }", "inherit xdg\npkg_postinst() { xdg_pkg_postinst; elog hi; }"],
  ["inherit xdg kiln", "inherit xdg kiln\n\npkg_postinst() {\n\txdg_pkg_postinst\n\tkiln_pkg_postinst\n}"],
  [
    "inherit cmake\nsrc_configure() {\n\tlocal mycmakeargs=( -DA=1 )\n}",
    "inherit cmake\nsrc_configure() {\n\tlocal mycmakeargs=( -DA=1 )\n\tcmake_src_configure\n}",
  ],
])("fixes %j", (before, after) => expectFixed(before, after, FILES));

it.each(["inherit kiln\nsrc_prepare() { default; }", "inherit notice\npkg_postinst() { elog hi; }"])(
  "only hints at %j",
  async (text) => {
    const reports = await reportsOn(text, FILES);
    expect(reports.map(({ code, severity }) => `${severity} ${code}`)).toEqual(["hint HiddenEclassPhase"]);
  },
);
