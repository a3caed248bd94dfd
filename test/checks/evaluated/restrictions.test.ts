import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("UnknownRestrict", { files, finds: [['RESTRICT="test «miror»"', "Did you mean `mirror`?"]] });

describeRule("UnknownProperties", { files, finds: ['PROPERTIES="live «alive»"'] });

describeRule("MissingTestRestrict", {
  files,
  finds: ['IUSE="«test»"\nRESTRICT="x86? ( test )"', 'IUSE="test"\nRESTRICT="!test? ( test )"'],
  safeFixes: [['IUSE="«test»"', 'IUSE="test"\nRESTRICT="!test? ( test )"']],
  changes: ["RESTRICT"],
});
