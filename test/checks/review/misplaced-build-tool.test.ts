import { describeRule } from "../../support/findings";

describeRule("MisplacedBuildTool", {
  finds: [
    'EAPI=6\nDEPEND="virtual/pkgconfig"',
    'RDEPEND="virtual/pkgconfig"\nBDEPEND="virtual/pkgconfig"',
    'RDEPEND="dev-build/cmake"\nDEPEND="${RDEPEND}"',
    'DEPEND="!dev-build/cmake"',
    'DEPEND="virtual/pkgconfig"\nBDEPEND="$(unknown)"',
  ],
  fixes: [
    ['RDEPEND="«virtual/pkgconfig»"', 'BDEPEND="virtual/pkgconfig"'],
    [
      'RDEPEND="\n\ta/b\n\t«virtual/pkgconfig»\n"\nDEPEND="${RDEPEND}"',
      'RDEPEND="\n\ta/b\n"\nDEPEND="${RDEPEND}"\nBDEPEND="virtual/pkgconfig"',
    ],
    [
      'DEPEND="a/b doc? ( «app-text/doxygen» )"\nBDEPEND="a/c"',
      'DEPEND="a/b"\nBDEPEND="a/c doc? ( app-text/doxygen )"',
    ],
    ['DEPEND="«dev-lang/nasm»"\nBDEPEND="a/c"', 'BDEPEND="a/c dev-lang/nasm"'],
    ['EAPI=6\nRDEPEND="«virtual/pkgconfig»"', 'EAPI=6\nDEPEND="virtual/pkgconfig"'],
  ],
});
