import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("BadKeywords", { files, finds: ['KEYWORDS="«-*»"', 'KEYWORDS="-* ~amd64"'] });

describeRule("UnknownKeywords", {
  files,
  finds: [['KEYWORDS="-* ~«amd46» -x86 *"', "Did you mean `amd64`?"]],
  fixes: [['KEYWORDS="~amd64 ~«vax»"', 'KEYWORDS="~amd64"', "Remove"]],
});

describeRule("OverlappingKeywords", {
  files,
  finds: ['KEYWORDS="amd64 «~amd64»"'],
  fixes: [['KEYWORDS="«~amd64» amd64"', 'KEYWORDS="amd64"']],
});

describeRule("DuplicateKeywords", {
  files,
  finds: ['KEYWORDS="~amd64 «~amd64»"'],
  safeFixes: [['KEYWORDS="~amd64 «~amd64» x86"', 'KEYWORDS="~amd64 x86"']],
  changes: ["KEYWORDS"],
});

describeRule("UnsortedKeywords", {
  files,
  finds: ['KEYWORDS="amd64 «~x86 arm64»"', 'KEYWORDS="-* amd64 -arm64 ~x86 ~arm64-macos ~x64-macos"'],
  safeFixes: [['KEYWORDS="«~x64-macos x86  ~amd64»"', 'KEYWORDS="~amd64 x86  ~x64-macos"']],
  changes: ["KEYWORDS"],
});
