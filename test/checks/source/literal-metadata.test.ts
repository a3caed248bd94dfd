import { describeRule } from "../../support/findings";
import { eclass } from "../../support/samples/bash";

describeRule("ReferenceInMetadataVar", {
  finds: ['LICENSE="${LICENSE} MIT"'],
  safeFixes: [['HOMEPAGE="https://example.org/«${PN}»"', 'HOMEPAGE="https://example.org/widget"']],
  fixes: [['HOMEPAGE="https://example.org/«${PV}»"', 'HOMEPAGE="https://example.org/1.0"']],
});

describeRule("MultipleKeywordsLines", {
  finds: ['KEYWORDS="~amd64"\n«KEYWORDS»+=" ~x86"'],
  safeFixes: [['«KEYWORDS»="\n\t~amd64\n\t~x86\n"', 'KEYWORDS="~amd64 ~x86"']],
});

describeRule("HomepageInSrcUri", {
  fixes: [
    [
      'HOMEPAGE="https://example.org"\nSRC_URI="«${HOMEPAGE}»/a.zip"',
      'HOMEPAGE="https://example.org"\nSRC_URI="https://example.org/a.zip"',
    ],
  ],
});

describeRule("RedundantPypiPN", {
  files: eclass("pypi", ': "${PYPI_PN:=${PN}}"'),
  finds: ["PYPI_PN=Widget\ninherit pypi", "PYPI_PN=widget"],
  safeFixes: [["«PYPI_PN=${PN}»\ninherit pypi", "inherit pypi"]],
});
