import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("BareMake", {
  finds: [
    inPhase("JOBS=$(makeopts_jobs) make check || die"),
    inPhase("if make -q; then :; fi"),
    inPhase("a=$(make -s version)"),
    inPhase("make check || ewarn failed"),
    inPhase("make ${MAKEOPTS} || die"),
    inPhase("make | tee log"),
  ],
  fixes: [
    [inPhase("«make»"), inPhase("emake")],
    [inPhase('A=1 «make» all || die "no"'), inPhase("A=1 emake all")],
    [inPhase("use doc && «make» html"), inPhase("use doc && emake html")],
  ],
});
