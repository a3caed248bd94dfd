import { describeRule } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";

const files = { ...PROFILES, "profiles/default/arm64/use.mask": "gtk\nqt\n", "profiles/base/use.force": "cli\n" };
const ebuild = (keywords: string, required: string) =>
  keyworded(keywords, `IUSE="cli gtk qt x y"\nREQUIRED_USE="${required}"`);

describeRule("RequiredUseUnsatisfiableInStable", {
  files,
  finds: [
    [ebuild("~arm64", "x? ( y ) «|| ( gtk qt )»"), "on ~arm64 (the profile default/arm64): `gtk` and `qt` are masked"],
    [ebuild("~arm64", "«cli? ( x )» x? ( gtk )"), "`gtk` is masked, and `cli` is forced"],
    ebuild("~amd64", "|| ( gtk qt )"),
    ebuild("~arm64", "|| ( gtk x )"),
    ebuild("~arm64", "x? ( gtk )"),
    ebuild("~arm64", "x !x gtk"),
  ],
  fixes: [[ebuild("~amd64 ~arm64", "«gtk»"), ebuild("~amd64", "gtk")]],
});

describeRule("RequiredUseUnsatisfiableInDev", {
  files,
  finds: [ebuild("~x86", "«!cli»"), ebuild("~amd64 ~x86", "!cli")],
});
describeRule("RequiredUseUnsatisfiableInExp", { files, finds: [ebuild("~mips", "«!cli»"), ebuild("~x86", "!cli")] });
