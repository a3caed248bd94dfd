import { describeRule } from "../../support/findings";
import { installing } from "../../support/samples/bash";

describeRule("EendMissingArg", {
  finds: [installing("eend 0")],
  fixes: [[installing("«eend»"), installing("eend $?")]],
});

describeRule("NonPosixHeadTailUsage", {
  finds: [installing("head -n -1 a", "tail -n +2 a")],
  safeFixes: [
    [installing("head «-5» a"), installing("head -n 5 a")],
    [installing("tail «+2» a"), installing("tail -n +2 a")],
  ],
});

describeRule("NonConsistentTarUsage", {
  finds: [installing("tar xf a", "tar -x --file=a", 'tar "${options[@]}"')],
  fixes: [[installing("cat a | «tar» -x"), installing("cat a | tar -x -f -")]],
});

describeRule("InvalidSandboxCall", {
  finds: [installing('addwrite "${HOME:-/root}"'), installing("«addread»")],
  fixes: [[installing("addwrite «/a:/b /c»"), installing("addwrite /a", "addwrite /b", "addwrite /c")]],
});
