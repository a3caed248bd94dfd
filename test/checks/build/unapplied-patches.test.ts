import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass":
    "kiln_src_prepare() { default; }\nkiln_src_compile() { emake; }\nEXPORT_FUNCTIONS src_prepare src_compile",
};

it.for<Case>([
  ["«PATCHES»=( a.patch )\nsrc_prepare() { eapply_user; }", "Call `default`"],
  ["inherit kiln\n«PATCHES»=( a.patch )\nsrc_prepare() { eapply_user; }", "Call `kiln_src_prepare`"],
  ["src_prepare() { local «PATCHES»=( a.patch ); eapply_user; }"],
  [
    "IUSE=b\nPATCHES=( a.patch )\nsrc_prepare() { default; use b && «PATCHES»+=( b.patch ); }",
    "`b.patch`. Set `PATCHES` before",
  ],
  ['IUSE=a\nsrc_prepare() { default; use a && «"${WORKDIR}"/a.patch»; }', "as a command"],
  ["EAPI=5\n«PATCHES»=( a.patch )"],
  ["PATCHES=( a.patch )"],
  ['PATCHES=( -p0 "${WORKDIR}"/*.patch )\nsrc_prepare() { default; }'],
  ['PATCHES=( a.patch )\nsrc_prepare() { for p in "${PATCHES[@]}"; do patch < "${p}"; done; eapply_user; }'],
  ["IUSE=vanilla\nPATCHES=( a.patch )\nsrc_prepare() { if use vanilla; then eapply_user; else default; fi; }"],
])("%j", ([marked, message]) => expectOnly("UnappliedPatches", marked, message, FILES));

it.each([
  ["PATCHES=( a.patch )\nsrc_prepare() { eapply_user; }", "PATCHES=( a.patch )\nsrc_prepare() { default; }"],
  ["src_prepare() { default; ../a.diff; }", "src_prepare() { default; eapply ../a.diff; }"],
])("fixes %j", (before, after) => expectFixed(before, after, FILES));
