import { describeRule } from "../../../support/findings";
import { inPhase, installing } from "../../../support/samples/bash";
import { files } from "./samples";

describeRule("MissingInherits", {
  files,
  finds: [
    installing("«cmake_run»", "cmake_run"),
    installing("nonfatal «edo» true"),
    installing("echo ${«CMAKE_BUILD_TYPE»}"),
    `inherit edo\n${installing("edo true")}`,
    `EAPI=9\n${installing("edo true")}`,
    "unset CMAKE_BUILD_TYPE",
    installing("echo ${CMAKE_VERBOSE} ${CMAKE_BUILD_TYPE:-Release}"),
    `cmake_run() { :; }\n${installing("cmake_run")}`,
    `inherit absent\n${installing("cmake_run")}`,
    `KIND=unpacker; inherit \${KIND}\n${inPhase("src_unpack", "[[ ${KIND} == rpm ]] && rpm_src_unpack")}`,
    `[[ \${PV} == 9999 ]] && inherit kde\n${installing("cmake_run")}`,
    installing("[[ ${PV} == 9999 ]] && cmake_run", "[[ -d a ]] && vcs_fetch"),
    installing("declare -f cmake_run && cmake_run"),
  ],
  fixes: [
    [`inherit edo\n${installing("«cmake_run»")}`, `inherit cmake edo\n${installing("cmake_run")}`],
    [
      `CMAKE_GENERATOR=make\n${installing("«cmake_run»")}`,
      `CMAKE_GENERATOR=make\n\ninherit cmake\n${installing("cmake_run")}`,
    ],
  ],
});

describeRule("IndirectInherits", {
  files,
  finds: [`inherit multi\n${installing("cmake_run")}`, `inherit kde\nCMAKE_BUILD_TYPE=Release`],
  fixes: [[`inherit kde\n${installing("«cmake_run»")}`, `inherit cmake kde\n${installing("cmake_run")}`]],
});

describeRule("InternalEclassUsage", { files, finds: [`inherit cmake\n${installing("cmake_run", "«cmake_guts»")}`] });
