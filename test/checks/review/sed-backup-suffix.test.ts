import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("SedBackupSuffix", {
  finds: [inPhase("sed -i.bak s/a/b/ x"), inPhase("sed -Ei s/a/b/ x"), inPhase("grep -ie a x")],
  fixes: [
    [inPhase("sed «-in» s/a/b/ x"), inPhase("sed -i s/a/b/ x")],
    [inPhase("sed s/a/b/ «-ie» x"), inPhase("sed s/a/b/ -i x")],
    [inPhase("sed «-ie» -e s/a/b/ x"), inPhase("sed -i -e s/a/b/ x")],
    [inPhase("sed «-ie» s/a/b/ x || die"), inPhase("sed -i -e s/a/b/ x || die")],
    [inPhase("sed «-riE» s/a/b/ x || die"), inPhase("sed -ri s/a/b/ x || die")],
  ],
});
