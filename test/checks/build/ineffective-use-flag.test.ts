import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

it.for<Case>([
  ['IUSE="a(b"'],
  ['IUSE="«+ssl» zlib"\nsrc_compile() { use zlib; } # use ssl', "Nothing tests the flag `ssl`"],
  ['IUSE="a b c d test"\nDEPEND="a? ( x/y[b(+)=] )"\nREQUIRED_USE="c? ( !d )"\nRESTRICT="!test? ( test )"'],
  ['IUSE="a colours_red"\npkg_config() { use a; }'],
  ['IUSE="a b"\nsrc_compile() { for f in a b; do use ${f}; done; }'],
  ["IUSE=a\nsrc_compile() { b ${USE}; }"],
  [
    "inherit cmake\nIUSE=a\nsrc_configure() { local «args»=( -DA=$(usex a) ); cmake_src_configure; }",
    "gets from `a` is lost",
  ],
  ["inherit cmake\nIUSE=a\nsrc_configure() { cmake_src_configure; local «mycmakeargs»=( -DA=$(usex a) ); }"],
  ['IUSE=a\nsrc_configure() { use a && «myconf»+=" --a"; econf; }'],
  ["inherit cmake\nIUSE=a\nsrc_configure() { local mycmakeargs=( -DA=$(usex a) ); cmake_src_configure; }"],
  ["IUSE=a\nsrc_configure() { export with=$(usex a); WITH=$(usex a); econf; }"],
  ["IUSE=a\nsrc_install() { use a && local DOCS=( a ); einstalldocs; }"],
])("%j", ([marked, message]) => expectOnly("IneffectiveUseFlag", marked, message));

it.each([
  ['IUSE="ssl zlib"\nsrc_compile() { use zlib; }', 'IUSE="zlib"\nsrc_compile() { use zlib; }'],
  ['IUSE="ssl"\nSLOT=0', "SLOT=0"],
  [
    "inherit cmake\nIUSE=a\nsrc_configure() { local mycmakearg=(); use a && mycmakearg+=( -DA=1 ); cmake_src_configure; }",
    "inherit cmake\nIUSE=a\nsrc_configure() { local mycmakeargs=(); use a && mycmakeargs+=( -DA=1 ); cmake_src_configure; }",
  ],
])("fixes %j", (before, after) => expectFixed(before, after));
