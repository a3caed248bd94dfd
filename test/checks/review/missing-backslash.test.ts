import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("MissingBackslash", {
  finds: [
    inPhase("emake\nA=1"),
    inPhase("emake\n\tA=1 emake b"),
    inPhase("emake\n$(tc-getCC) a.c || die"),
    inPhase("sed -i -e 's/a/b/' x || die\n\t./configure || die"),
  ],
  fixes: [
    [inPhase("econf \\\n\t--a\n\t«--b»"), inPhase("econf \\\n\t--a \\\n\t--b")],
    [inPhase("econf\n\t«$(use_with b)»"), inPhase("econf \\\n\t$(use_with b)")],
    [inPhase('emake \\\n\tA=1\n\t«B="2"»'), inPhase('emake \\\n\tA=1 \\\n\tB="2"')],
    [inPhase("sed -i -e 's/a/b/'\n\t«src/x.c» || die"), inPhase("sed -i -e 's/a/b/' \\\n\tsrc/x.c || die")],
    [inPhase("use a && econf --a\n\t«--b»"), inPhase("use a && econf --a \\\n\t--b")],
  ],
});
