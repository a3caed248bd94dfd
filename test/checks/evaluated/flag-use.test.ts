import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("UnstatedIuse", {
  files,
  finds: [
    'IUSE="+ssl"\nDEPEND="ssl? ( a/b[«zlib»?,doc] ) !«doc»? ( a/c ) prefix? ( a/d ) x86? ( a/e )"',
    'REQUIRED_USE="!«ssl»"\nLICENSE="«doc»? ( MIT )"',
    'inherit flagged\nDEPEND="doc? ( a/b )"',
    'inherit absent\nDEPEND="doc? ( a/b )"',
    'EAPI=4\nDEPEND="video_cards_plain? ( a/b )"',
  ],
  fixes: [['IUSE="doc +zlib"\nDEPEND="«ssl»? ( a/b )"', 'IUSE="doc ssl +zlib"\nDEPEND="ssl? ( a/b )"']],
});

describeRule("UseFlagNotInIuse", {
  files,
  finds: [
    ['IUSE=zlib\nsrc_configure() { econf $(use_with «zlb») $(usex "!«doc»"); }', "`zlib`?"],
    "inherit kiln\nsrc_configure() { kiln_use «doc»; use x86; use abi_x86_64; use ${flag}; }",
    "IUSE=ssl\nsrc_test() { if ! use ssl; then use «doc»; fi; }",
    "src_test() { in_iuse doc && use doc; }",
    "src_test() { if [[ ${PV} == 9999 ]]; then :; elif use doc; then :; fi; }",
    "src_test() { [[ ${PV} == 9999 ]] || return; use doc; }",
    "if [[ ${PV} == 9999 ]]; then src_test() { use doc; }; fi",
    "docs() { use doc; docs; }\nsrc_test() { [[ ${PV} == 9999 ]] && docs; }",
  ],
  fixes: [
    ["SLOT=0\nsrc_test() { use «doc»; }", 'SLOT=0\nIUSE="doc"\nsrc_test() { use doc; }'],
    ["IUSE=doc\nsrc_test() { use !«docs»; }", "IUSE=doc\nsrc_test() { use !doc; }"],
  ],
});

describeRule("UnsatisfiableRequiredUse", {
  files,
  finds: [
    ['REQUIRED_USE="a c a? ( b ) «!b»"', "`a`, `a? ( b )` and `!b` together"],
    'REQUIRED_USE="^^ ( a b ) a? ( b ) «b? ( a )»"',
    'REQUIRED_USE="?? ( a b ) || ( a b ) a? ( b )"',
  ],
});
