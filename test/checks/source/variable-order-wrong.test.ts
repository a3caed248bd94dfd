import { describeRule } from "../../support/findings";

describeRule("VariableOrderWrong", {
  finds: ["DESCRIPTION=a\nS=b\nSLOT=0", "SLOT=0\nif true; then SRC_URI=a; fi"],
  safeFixes: [
    ["SLOT=0\n# Why\n«LICENSE»=MIT", "# Why\nLICENSE=MIT\nSLOT=0"],
    [
      'DESCRIPTION=a\n\nLICENSE=MIT\nSLOT=0\n\n«S»="${WORKDIR}"',
      'DESCRIPTION=a\nS="${WORKDIR}"\n\nLICENSE=MIT\nSLOT=0',
    ],
    ["KEYWORDS=x86\n«LICENSE»=MIT\nSLOT=0", "LICENSE=MIT\nSLOT=0\nKEYWORDS=x86"],
  ],
  fixes: [["SLOT=0\nf\n«LICENSE»=MIT", "LICENSE=MIT\nSLOT=0\nf"]],
  unfixed: ["SLOT=0\n«S»=${SLOT}", "SLOT=0; «S»=a"],
});
