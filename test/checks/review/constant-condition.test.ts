import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

const DEFINES = "is-ready() { :; }\n";

describeRule("ConstantCondition", {
  finds: [
    inPhase("[[ $(usev a) ]] && b"),
    inPhase("[[ $(usex a x '') ]] && b"),
    inPhase("[[ $(usex a) == yes ]] && b"),
    inPhase("[[ $(use a && echo x) ]] && b"),
    inPhase("[[ $(user-name) ]] && b"),
    inPhase("[ ready ] && b"),
    DEFINES + inPhase("[[ -f is-ready || a == is-ready ]] && [ -f is-ready ]"),
  ],
  fixes: [
    [inPhase('if [ «"$(use debug)"» ]; then b; fi'), inPhase("if use debug; then b; fi")],
    [inPhase("[[ -n «$(has_version a/b)» ]] && b"), inPhase("has_version a/b && b")],
    [inPhase("[[ «$(usex a)» ]] && b"), inPhase("use a && b")],
    [DEFINES + inPhase("[ «is-ready» ] && b"), DEFINES + inPhase("is-ready && b")],
  ],
  unfixed: [inPhase("[[ -z «$(use a)» ]] && b"), inPhase("[[ «$(use a)» && -f c ]] && b"), inPhase("[ ! «$(use a)» ]")],
});
