import { describeRule } from "../../support/findings";

describeRule("StaticSrcUri", {
  finds: ['SRC_URI="https://example.org/${P}.zip"', 'SRC_URI="https://example.org/1.05/10abcdef.zip"'],
  fixes: [
    ['SRC_URI="https://example.org/«widget-1.0».zip"', 'SRC_URI="https://example.org/${P}.zip"'],
    ['SRC_URI="https://example.org/v«1_0».zip"', 'SRC_URI="https://example.org/v${PV//./_}.zip"'],
  ],
});

describeRule("ObsoleteUri", {
  finds: ["# https://github.com/a/b/tarball/v1"],
  fixes: [
    [
      'SRC_URI="«https://github.com/a/b/tarball/${PV}» -> b.tgz"',
      'SRC_URI="https://github.com/a/b/archive/${PV}.tar.gz -> b.tgz"',
    ],
    [
      'SRC_URI="«https://gitlab.com/a/b/repository/archive.zip?ref=v1»"',
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b-v1.zip"',
    ],
  ],
});

describeRule("BetterCompressionUri", {
  finds: ['SRC_URI="https://gitlab.com/a/b/-/archive/v1/b.tar.bz2 -> b.tar.gz"'],
  fixes: [
    [
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b«.tar.gz» -> ${P}.tar.gz"',
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b.tar.bz2 -> ${P}.tar.bz2"',
    ],
  ],
});
