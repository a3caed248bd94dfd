import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("HardcodedLibdir", {
  finds: [
    inPhase("insinto /usr/lib/udev"),
    inPhase("use amd64 && dodir /usr/lib64"),
    `QA_PREBUILT="*"\n${inPhase("insinto /usr/lib64")}`,
    `RESTRICT="mirror strip"\n${inPhase("insinto /usr/lib64")}`,
    `EAPI=5\n${inPhase("insinto /usr/lib64")}`,
  ],
  fixes: [[inPhase('exeinto "/usr/«lib64»/${PN}"'), inPhase('exeinto "/usr/$(get_libdir)/${PN}"')]],
});
