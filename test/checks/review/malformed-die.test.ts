import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("MalformedDie", {
  finds: [
    inPhase('rm a || die "no a"'),
    inPhase('a || "${S}/run me"'),
    inPhase('a && "My Program"'),
    inPhase("einfo never die"),
    inPhase("mv die dice"),
    inPhase("rm die || die"),
  ],
  fixes: [
    [inPhase('rm a || «"Cannot remove ${a}"»'), inPhase('rm a || die "Cannot remove ${a}"')],
    [inPhase("cd a «die»"), inPhase("cd a || die")],
    [inPhase('sed -i s/a/b/ c \\\n\t«die» "sed failed"'), inPhase('sed -i s/a/b/ c \\\n\t|| die "sed failed"')],
  ],
});
