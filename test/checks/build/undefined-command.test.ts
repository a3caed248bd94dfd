import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass":
    "kiln_src_install() { prune_libtool_files; }\nkiln_pages() { dohtml a; }\nEXPORT_FUNCTIONS src_install",
};

it.for<Case>([
  ["src_prepare() { default; «epatch» x.patch; }", "Use `eapply`"],
  ["IUSE=a\nsrc_compile() { if «!use» a; then b; fi; use a; }", "Write `! use`"],
  ["pkg_postinst() { source settings; «einfo:» Done; }", "Write `einfo`"],
  ["EAPI=7\nsrc_prepare() { default; [[ -f a ]] && «epatch» x.patch; }"],
  ["pkg_config() { «ebeep»; }", "retired"],
  ["EAPI=6\nsrc_install() { «dostrip» -x /opt; }", "needs EAPI 7"],
  ["inherit cmake\nsrc_install() { «cmake-utils_src_install»; }", "`cmake_src_install`"],
  ["src_prepare() { «gone_src_prepare»; }", "No inherited eclass"],
  ["inherit «kiln»", "Nothing defines `prune_libtool_files`"],
  ["inherit kiln\nsrc_install() { «kiln_pages»; }", "`dohtml` is banned"],
  ['epatch() { eapply "$@"; }\nsrc_prepare() { default; epatch x.patch; }'],
  ["src_prepare() { default; [[ ${EAPI} == 5 ]] && epatch x.patch; }"],
  ["src_compile() { source functions; epatch x.patch; }"],
  ["src_compile() { epatch x.patch; }\nsrc_compile() { emake; }"],
  ["src_compile() { update_mime_database; }"],
])("%j", ([marked, message]) => expectOnly("UndefinedCommand", marked, message, FILES));

it.each([["src_prepare() { default; epatch x.patch; }", "src_prepare() { default; eapply x.patch; }"]])(
  "fixes %j",
  (before, after) => expectFixed(before, after, FILES),
);

it.each([
  ["BannedEapiCommand", "src_install() { «dohtml» a; }"],
  ["MissingInherits", "src_prepare() { default; «epatch» a; epatch b; }"],
])("leaves the fault to %s", (code, marked) =>
  expectOnly(code, marked, "", { "eclass/epatch.eclass": "# @FUNCTION: epatch\nepatch() { :; }" }),
);
