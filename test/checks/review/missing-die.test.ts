import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("MissingDie", {
  finds: [
    inPhase("rmdir -p a/b"),
    inPhase("# No die: only some flags build it.\nrm a"),
    inPhase("rm a # may fail"),
    `tidy() { rm a; }\n${inPhase("rm b\ntidy", "pkg_postinst")}`,
    `tidy() { «rm» a; }\n${inPhase("tidy")}`,
    inPhase("if cd a; then emake; fi"),
    inPhase("while ! mkdir a; do :; done"),
    inPhase("cd a && emake"),
    inPhase("rm a || true"),
    inPhase("mv a b\neend $?"),
    inPhase("mv a b\nlocal status=$?"),
    inPhase("{ cd a; } || die"),
    inPhase("a=$(«cd» b; pwd)"),
    inPhase("rm a 2>/dev/null"),
    inPhase("sed s/a/b/ x"),
    inPhase("cat a | tar x\nassert"),
    inPhase("set -e\nmv a b"),
    inPhase("step() { mv a b; }\nstep || die"),
    inPhase("cat a >&2"),
  ],
  fixes: [
    [inPhase("«mv» a b"), inPhase("mv a b || die")],
    [inPhase("«cd» src # why"), inPhase("cd src || die # why")],
    [inPhase("«sed» -i \\\n\t-e s/a/b/ x"), inPhase("sed -i \\\n\t-e s/a/b/ x || die")],
    [inPhase("«sed» s/a/b/ x > y"), inPhase("sed s/a/b/ x > y || die")],
    [inPhase("«cat» > a <<-EOF\n\tb\nEOF"), inPhase("cat > a <<-EOF || die\n\tb\nEOF")],
    [inPhase("use a && «rm» b"), inPhase("use a && { rm b || die; }")],
    [inPhase("use a || «rm» b"), inPhase("use a || rm b || die")],
    [inPhase("if use a; then «rm» b; fi"), inPhase("if use a; then rm b || die; fi")],
    [inPhase("«find» . -name '*.la' -delete"), inPhase("find . -name '*.la' -delete || die")],
  ],
});
