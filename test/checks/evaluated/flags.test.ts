import { test } from "vitest";
import { expectFixed, expectMarked, type Case, type FixCase } from "./support";

test.for<Case>([
  ["InvalidUseFlags", 'IUSE="+ssl «doc,» «+»"'],
  ["InvalidUseFlags", 'EAPI=0\nIUSE="«+ssl»"', "need EAPI 1"],
  ["BadDefaultUseFlags", 'IUSE="+ssl «-doc» «+cpu_flags_x86_sse» cpu_flags_x86_avx"'],
  ["UnknownUseFlags", 'IUSE="ssl +«zlb» video_cards_plain"', "Did you mean `zlib`?"],
  ["UnknownUseFlags", 'IUSE="«video_cards_fancy»"', "profiles/desc/video_cards.desc"],
  ["UnstatedIuse", 'IUSE="+ssl"\nDEPEND="ssl? ( a/b[«zlib»?,doc] ) !«doc»? ( a/c ) prefix? ( a/d ) x86? ( a/e )"'],
  ["UnstatedIuse", 'REQUIRED_USE="!«ssl»"\nLICENSE="«doc»? ( MIT )"'],
  ["UnstatedIuse", 'inherit flagged\nDEPEND="doc? ( a/b )"'],
  ["UnstatedIuse", 'inherit absent\nDEPEND="doc? ( a/b )"'],
  ["UnstatedIuse", 'EAPI=4\nDEPEND="video_cards_plain? ( a/b )"'],
  ["UseFlagNotInIuse", 'IUSE=zlib\nsrc_configure() { econf $(use_with «zlb») $(usex "!«doc»"); }', "`zlib`?"],
  ["UseFlagNotInIuse", "inherit kiln\nsrc_configure() { kiln_use «doc»; use x86; use abi_x86_64; use ${flag}; }"],
  ["UseFlagNotInIuse", "IUSE=ssl\nsrc_test() { if ! use ssl; then use «doc»; fi; }"],
  ["UseFlagNotInIuse", "src_test() { in_iuse doc && use doc; }"],
  ["UseFlagNotInIuse", "src_test() { if [[ ${PV} == 9999 ]]; then :; elif use doc; then :; fi; }"],
  ["UseFlagNotInIuse", "src_test() { [[ ${PV} == 9999 ]] || return; use doc; }"],
  ["UseFlagNotInIuse", "if [[ ${PV} == 9999 ]]; then src_test() { use doc; }; fi"],
  ["UseFlagNotInIuse", "docs() { use doc; docs; }\nsrc_test() { [[ ${PV} == 9999 ]] && docs; }"],
  ["UnsatisfiableRequiredUse", 'REQUIRED_USE="a c a? ( b ) «!b»"', "`a`, `a? ( b )` and `!b` together"],
  ["UnsatisfiableRequiredUse", 'REQUIRED_USE="^^ ( a b ) a? ( b ) «b? ( a )»"'],
  ["UnsatisfiableRequiredUse", 'REQUIRED_USE="?? ( a b ) || ( a b ) a? ( b )"'],
])("%s: %s", ([code, marked, message]) => expectMarked(code, marked, message));

test.for<FixCase>([
  ["BadDefaultUseFlags", 'IUSE="-doc"', 'IUSE="doc"'],
  ["UnstatedIuse", 'IUSE="doc +zlib"\nDEPEND="ssl? ( a/b )"', 'IUSE="doc ssl +zlib"\nDEPEND="ssl? ( a/b )"'],
  ["UseFlagNotInIuse", "SLOT=0\nsrc_test() { use doc; }", 'SLOT=0\nIUSE="doc"\nsrc_test() { use doc; }'],
  ["UseFlagNotInIuse", "IUSE=doc\nsrc_test() { use !docs; }", "IUSE=doc\nsrc_test() { use !doc; }"],
  [
    "UnknownUseFlags",
    "IUSE=glaze\n//- app-misc/widget/metadata.xml\n<pkgmetadata>\n</pkgmetadata>",
    'IUSE=glaze\n//- app-misc/widget/metadata.xml\n<pkgmetadata>\n\t<use>\n\t\t<flag name="glaze">Enable glaze support</flag>\n\t</use>\n</pkgmetadata>',
  ],
])("the fix of %s: %s", ([code, before, after, title]) => expectFixed(code, before, after, title));
