import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("MissingUri", { files, finds: ['SRC_URI="«${P}.tgz»"', 'SRC_URI="${P}.tgz"\nRESTRICT="fetch"'] });

describeRule("BadProtocol", {
  files,
  finds: ['SRC_URI="«gopher»://example.org/a.tgz mirror+https://example.org/b.tgz"'],
});

describeRule("UnknownMirror", {
  files,
  finds: [['SRC_URI="mirror://«archiv»/a.tgz mirror://archive/b.tgz"', "`archive`?"]],
});

describeRule("RedundantUriRename", {
  files,
  finds: ['SRC_URI="https://example.org/${P}.tgz -> «${P}.tgz»"'],
  safeFixes: [['SRC_URI="https://example.org/${P}.tgz\n\t-> «${P}.tgz»"', 'SRC_URI="https://example.org/${P}.tgz"']],
  changes: ["SRC_URI"],
});

describeRule("BadFilename", {
  files,
  finds: [
    'SRC_URI="https://example.org/«v${PV}.tar.gz» https://example.org/v${PV}.txt"',
    'SRC_URI="https://example.org/v${PV}.tar.gz -> ${P}.tar.gz"',
  ],
  fixes: [['SRC_URI="https://example.org/«v${PV}.zip»"', 'SRC_URI="https://example.org/v${PV}.zip -> ${P}.zip"']],
});

describeRule("SrcUriFilenameDotPrefix", { files, finds: ['SRC_URI="https://example.org/a -> «.tgz»"'] });

describeRule("TarballAvailable", { files, finds: ['SRC_URI="https://github.com/example/widget/archive/v1«.zip»"'] });

describeRule("UnstableSrcUri", { files, finds: ['SRC_URI="«https://github.com/example/widget/pull/12.patch»"'] });
