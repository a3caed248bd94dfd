import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("CommentAfterBackslash", {
  finds: [
    inPhase("# a \\ # c\nemake"),
    inPhase("echo 'a \\ # c\nb'"),
    inPhase('echo "a \\ # c\nb"'),
    inPhase("echo a\\\\ \nemake"),
    inPhase("cat <<-EOF || die\n\ta \\ # c\nEOF"),
    inPhase("dodoc a\\ #1"),
  ],
  fixes: [
    [inPhase("econf \\\n\t--a «\\ # why»\n\t--b"), inPhase("# why\neconf \\\n\t--a \\\n\t--b")],
    [inPhase("econf \\\n\t--a «\\  # why»\n\t--b"), inPhase("# why\neconf \\\n\t--a \\\n\t--b")],
  ],
});
