import { describeRule } from "../../support/findings";
import { inPhase } from "./support";

describeRule("MissingBackslash", {
  finds: [
    inPhase('mv "${S}"/a\n\t«"${T}"/b» || die'),
    inPhase('optfeature "sound"\n\t«media-libs/tone»'),
    inPhase("sed -i '/a/d'\n\t«Makefile» || die"),
    inPhase("emake\n\t«A=1» \\\n\tinstall"),
    inPhase("mv a{,.old}\n\temake"),
    inPhase('cp "${pair[@]}"\n\temake'),
    inPhase("cp -f a b\n\temake"),
    inPhase("cat a | sed s/a/b/\n\temake"),
    inPhase("sed -i -es/a/b/ x\n\temake"),
    inPhase("emake\n\tA=1 install a b"),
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
