import { describeRule } from "../../../support/findings";
import { installing } from "../../../support/samples/bash";
import { files } from "./samples";

describeRule("DeprecatedEclass", { files, fixes: [["inherit «old»", "inherit cmake"]] });

describeRule("DeprecatedEclassFunction", {
  files,
  finds: [[`inherit cmake\n${installing("«cmake_older»")}`, "no replacement"]],
  fixes: [[`inherit multi\n${installing("«cmake_old»")}`, `inherit multi\n${installing("cmake_run")}`]],
});

describeRule("DeprecatedEclassVariable", {
  files,
  finds: ["CMAKE_TYPE=a"],
  fixes: [["inherit cmake\n«CMAKE_TYPE»=a", "inherit cmake\nCMAKE_BUILD_TYPE=a"]],
});

describeRule("EclassUserVariableUsage", {
  files,
  finds: ["inherit cmake\n«CMAKE_VERBOSE»=1", 'inherit cmake\n: "${CMAKE_VERBOSE:=1}"'],
});

describeRule("MisplacedEclassVar", {
  files,
  finds: ["inherit edo\nCMAKE_GENERATOR=make\ninherit cmake", "inherit multi\nCMAKE_GENERATOR=make"],
  fixes: [
    [
      "inherit cmake\n\n# Why\n«CMAKE_GENERATOR»=make\n\nSLOT=0",
      "# Why\nCMAKE_GENERATOR=make\ninherit cmake\n\nSLOT=0",
    ],
  ],
  unfixed: ["inherit cmake\nMY=make\n«CMAKE_GENERATOR»=${MY}", "inherit cmake\ntrue && «CMAKE_GENERATOR»=make"],
});

describeRule("MisplacedProvidedEclassVar", {
  files,
  finds: ["inherit cmake multi\nCMAKE_GENERATOR=make"],
  fixes: [["inherit multi\n«CMAKE_GENERATOR»=make", "CMAKE_GENERATOR=make\ninherit multi"]],
});
