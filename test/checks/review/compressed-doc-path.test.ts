import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("CompressedDocPath", {
  finds: [
    inPhase('elog "Unpack /usr/share/doc/${PF}/samples.tar.gz"'),
    inPhase('docompress -x /usr/share/doc\nelog "See /usr/share/doc/${PF}/a.gz"'),
  ],
  fixes: [[inPhase('elog "See /usr/share/doc/${PF}/a.md«.bz2»."'), inPhase('elog "See /usr/share/doc/${PF}/a.md."')]],
  unfixed: [inPhase('einfo "Run bzcat /usr/share/doc/${PF}/a«.bz2»"')],
});
