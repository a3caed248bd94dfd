import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("CommentInContinuation", {
  finds: [
    inPhase("sed -i s/a/b/ \\\n«# why»\nMakefile || die"),
    inPhase("econf \\\n\t«# a»\n\t--a \\\n\t«# b»\n\t--b"),
    inPhase("econf --a \\\n\t# --b\nemake"),
    inPhase("econf --a \\\n\t# --b\n\nemake"),
    inPhase("econf \\\n\t`# why` \\\n\t--b"),
    inPhase("local a=(\n\t# why\n\t--b\n)"),
    inPhase("# econf \\\n#\t--a\nemake"),
    inPhase("cat <<-EOF || die\n\ta \\\n\t# b\n\t--c\nEOF"),
  ],
  fixes: [
    [inPhase("econf \\\n\t--a \\\n\t«# why»\n\t--b"), inPhase("# why\neconf \\\n\t--a \\\n\t--b")],
    [inPhase("econf \\\n\t«#--a \\»\n\t$(use_enable b)"), inPhase("#--a\neconf \\\n\t$(use_enable b)")],
    [inPhase("econf --a «# why \\»\n\t--b"), inPhase("# why\neconf --a \\\n\t--b")],
    [
      inPhase("sed -i \\\n\t«# one»\n\t# two\n\t-e s/a/b/ x || die"),
      inPhase("# one\n# two\nsed -i \\\n\t-e s/a/b/ x || die"),
    ],
    [inPhase("dodoc a \\\n\t«# b \\»\n\tc"), inPhase("# b\ndodoc a \\\n\tc")],
    [inPhase("A=1 \\\n«# B=2 \\»\nemake"), inPhase("# B=2\nA=1 \\\nemake")],
  ],
});
