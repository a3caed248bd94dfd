import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("NeedlessDie", {
  finds: [
    `EAPI=3\n${inPhase("emake || die")}`,
    inPhase("nonfatal emake || die"),
    inPhase("use a && emake || die"),
    inPhase("emake || die a || b"),
    inPhase("doxygen || die"),
    inPhase("dobin() { false; }\ndobin a || die"),
    inPhase("step() { emake || die; }\nnonfatal step"),
    inPhase("echo a | newins - a || die"),
  ],
  safeFixes: [
    [inPhase("dobin a || «die»"), inPhase("dobin a")],
    [inPhase('emake \\\n\tall \\\n\t|| «die "no"» # why'), inPhase("emake \\\n\tall # why")],
    [inPhase("newins - a <<-EOF || «die»\n\tb\nEOF"), inPhase("newins - a <<-EOF\n\tb\nEOF")],
  ],
  fixes: [[inPhase("emake || # why\n\t«die»"), inPhase("emake")]],
});
