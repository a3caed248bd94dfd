import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("BannedEapi", {
  files,
  finds: [
    ["# EAPI=8 is only a comment\n«SLOT=0»", "this is EAPI 0"],
    ["EAPI=«5»", "EAPI 7 or later"],
  ],
});

describeRule("DeprecatedEapi", { files, finds: ["EAPI=«6»", "EAPI=7"] });

describeRule("StableKeywordsOnTestingEapi", {
  files,
  finds: ['EAPI=9\nKEYWORDS="-* «amd64» ~x86"'],
  fixes: [['EAPI=9\nKEYWORDS="«amd64»"', 'EAPI=9\nKEYWORDS="~amd64"']],
});

describeRule("UnsupportedEclassEapi", { files, finds: [["EAPI=6\ninherit edo «kiln»", "`7` and `8`"]] });
