import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("InvalidIdepend", { files, finds: ['IDEPEND="«dev-libs/alpha-1»"'] });

describeRule("InvalidPdepend", { files, finds: ['PDEPEND="«>=dev-libs/alpha»"'] });

describeRule("InvalidProperties", { files, finds: ['PROPERTIES="live «)»"'] });

describeRule("InvalidRestrict", { files, finds: [['RESTRICT="«!test» ( test )"', "`!test?`"]] });

describeRule("InvalidSrcUri", { files, finds: ['SRC_URI="https://example.org/a «->»"'] });

describeRule("InvalidRdepend", {
  files,
  finds: ['RDEPEND="«>=dev-libs/alpha» «dev-libs/beta-2.1»"', 'DEPEND="alpha"\nRDEPEND="${DEPEND}"'],
});

describeRule("InvalidDepend", { files, finds: ['DEPEND="«alpha»"\nRDEPEND="${DEPEND}"'] });

describeRule("InvalidBdepend", { files, finds: ['BDEPEND="$(unknown_program) dev-libs/alpha"'] });

describeRule("InvalidLicense", { files, finds: ['LICENSE="«( )»"'] });

describeRule("InvalidRequiredUse", { files, finds: ['REQUIRED_USE="«|| (» a b"'] });
