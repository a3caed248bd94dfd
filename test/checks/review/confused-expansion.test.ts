import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

const INHERIT = "inherit toolchain-funcs\n";

describeRule("ConfusedExpansion", {
  files: { "eclass/toolchain-funcs.eclass": "tc-getCC() { :; }\n" },
  finds: [
    inPhase("local get_libdir=lib\nb ${get_libdir}"),
    inPhase("b ${use} ${my_options} ${tc-none}"),
    inPhase("b '$(CFLAGS)' \"\\$(CC)\" $(R) $(GET url) $((N))"),
  ],
  fixes: [
    [inPhase("b /usr/«${get_libdir}»"), inPhase("b /usr/$(get_libdir)")],
    [INHERIT + inPhase('emake CC="«${tc-getCC}»"'), INHERIT + inPhase('emake CC="$(tc-getCC)"')],
    [inPhase('emake A="«$(CFLAGS)»"'), inPhase('emake A="${CFLAGS}"')],
    [inPhase('sed "s/cc/«$(CC)»/" a'), inPhase('sed "s/cc/\\$(CC)/" a'), "\\$"],
  ],
});
