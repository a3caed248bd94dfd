import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("StrayBackslash", {
  finds: [
    inPhase("emake \\\n\tdefault"),
    inPhase("emake \\\ninstall"),
    inPhase("nonfatal \\\nemake"),
    inPhase("A=1 \\\nemake"),
    inPhase("use a && \\\nemake"),
    inPhase("xargs \\\nrm || die"),
    inPhase("econf --a \\\n\nemake"),
    inPhase("use a && \\\n\tdobin \\\n\tunpack"),
  ],
  fixes: [
    [inPhase("econf \\\n\t--a «\\»\nemake"), inPhase("econf \\\n\t--a\nemake")],
    [inPhase("rm a || die «\\»\ndobin b"), inPhase("rm a || die\ndobin b")],
    [inPhase("default «\\»\nsed -i s/a/b/ x || die"), inPhase("default\nsed -i s/a/b/ x || die")],
  ],
});
