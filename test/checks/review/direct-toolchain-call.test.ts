import { describeRule } from "../../support/findings";

const FILES = { "eclass/toolchain-funcs.eclass": "tc-getCC() { :; }\n" };

describeRule("DirectToolchainCall", {
  files: FILES,
  finds: [
    "src_unpack() { ar x a.deb || die; }",
    "src_compile() { gcc -dumpversion; }",
    "pkg_postinst() { pkg-config --exists a; }",
  ],
  fixes: [
    ["src_compile() { «gcc» a.c || die; }", "inherit toolchain-funcs\n\nsrc_compile() { $(tc-getCC) a.c || die; }"],
    [
      'inherit toolchain-funcs\nsrc_compile() { emake L="$(«pkg-config» --libs a)"; }',
      'inherit toolchain-funcs\nsrc_compile() { emake L="$($(tc-getPKG_CONFIG) --libs a)"; }',
    ],
  ],
});
