import { describeRule, documented, eclass, ECLASS, inPhase, installing } from "./cases";

const files = {
  ...eclass("edo", `if [[ \${EAPI} != 9 ]]; then\n${documented("edo")}fi`),
  ...eclass("rpm", `${documented("rpm_src_unpack")}EXPORT_FUNCTIONS src_unpack`),
  ...eclass("unpacker", documented("unpack_deb")),
  ...eclass("vcs", `PROPERTIES+=" live"\n${documented("vcs_fetch")}`),
  ...eclass("theme", `${documented("theme_write")}theme_default() {\n\tcat <<EOF\ninherit = dark\nEOF\n}`),
  ...eclass(
    "cmake",
    documented("cmake_run") +
      documented("cmake_guts", "@INTERNAL") +
      documented("cmake_old", "@DEPRECATED: cmake_run") +
      documented("cmake_older", "@DEPRECATED: none") +
      documented("CMAKE_BUILD_TYPE") +
      documented("CMAKE_TYPE", "@DEPRECATED: CMAKE_BUILD_TYPE") +
      documented("CMAKE_VERBOSE", "@USER_VARIABLE") +
      documented("CMAKE_GENERATOR", "@PRE_INHERIT"),
  ),
  ...eclass("kde", `inherit cmake\n${documented("kde_run")}`),
  ...eclass("multi", `inherit cmake\n${documented("multi_run")}`, "@PROVIDES: cmake"),
  ...eclass("old", documented("old_run"), "@DEPRECATED: cmake.eclass"),
  ...eclass("gnome", `HOMEPAGE=https://example.org\n${documented("gnome_run")}`),
  ...eclass("abi", `IUSE=abi_64\n${documented("abi_run")}`),
  ...eclass("curious", `${documented("curious_run")}curious_more() { declare -f unpack_deb; }`),
};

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
describeRule("UnusedInherits", {
  files,
  finds: [
    `inherit edo\n${installing("nonfatal edo ./selftest")}`,
    `EAPI=9\ninherit «edo»\n${installing("edo true")}`,
    `inherit theme\n${installing("theme_write")}`,
    "inherit cmake\nCMAKE_BUILD_TYPE=Release",
    "inherit «cmake»\n# cmake_run",
    "inherit rpm gnome abi",
    `inherit «abi»\n${installing("default")}`,
    `inherit curious unpacker\n${installing("curious_run")}`,
    "inherit cmake absent",
  ],
  fixes: [
    ["inherit «cmake» rpm", "inherit rpm"],
    [`inherit «multi»\n${installing("cmake_run")}`, `inherit cmake\n${installing("cmake_run")}`],
  ],
});
describeRule("DuplicateEclassInherit", {
  files,
  finds: ["if $(probe); then inherit edo; else inherit edo; fi"],
  changes: ["INHERIT"],
  safeFixes: [["inherit edo rpm «edo»", "inherit edo rpm"]],
  fixes: [["inherit rpm\ninherit «rpm»", "inherit rpm"]],
});
describeRule("ProvidedEclassInherit", {
  files,
  finds: ["inherit cmake kde"],
  fixes: [["inherit «cmake» multi", "inherit multi"]],
});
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

const own = { path: ECLASS, files: { ...eclass("cmake", documented("CMAKE_BUILD_TYPE")), ...eclass("rpm", "") } };
const header = "# @MAINTAINER:\n# maintainer@example.org\n# @BLURB: Widgets";
describeRule("EclassBashSyntaxError", { ...own, finds: ["f() { :; }", "f() { :; }\n«fi»"] });
describeRule("EclassDocError", {
  ...own,
  finds: [["# «@ECLASS: widget.eclass»\n# @BLURB: Widgets", "`@MAINTAINER:`"]],
  safeFixes: [[`# @ECLASS: «gadget.eclass»\n${header}`, `# @ECLASS: widget.eclass\n${header}`]],
});
describeRule("EclassDocMissingFunc", {
  ...own,
  finds: [`${documented("widget_run")}widget_src_test() { :; }`, "_set_up() { :; }\nunset -f _set_up"],
  fixes: [
    ["«widget_run»() { :; }", "# @FUNCTION: widget_run\n# @DESCRIPTION:\n# TODO\nwidget_run() { :; }"],
    ["# Runs.\n«_run»() { :; }", "# @FUNCTION: _run\n# @INTERNAL\n# @DESCRIPTION:\n# Runs.\n_run() { :; }"],
  ],
});
describeRule("EclassDocMissingVar", {
  ...own,
  finds: [
    `${documented("MY")}MY=1\n_MINE=1\nIUSE=a`,
    "MY=1\nunset MY",
    "f() { MY=1; }",
    "f() { «MY»=1; }\nf",
    "inherit cmake\nCMAKE_BUILD_TYPE=a",
  ],
  fixes: [["«MY»=1", "# @ECLASS_VARIABLE: MY\n# @DESCRIPTION:\n# TODO\nMY=1"]],
});
describeRule("EclassDocMissingInternal", {
  ...own,
  fixes: [
    ["# @FUNCTION: «_run»\n# @DESCRIPTION:\n# Runs.", "# @FUNCTION: _run\n# @INTERNAL\n# @DESCRIPTION:\n# Runs."],
  ],
});
describeRule("EclassExportFuncsBeforeInherit", {
  ...own,
  finds: ["inherit rpm\nEXPORT_FUNCTIONS src_test"],
  fixes: [["«EXPORT_FUNCTIONS» src_test\ninherit rpm", "inherit rpm\nEXPORT_FUNCTIONS src_test"]],
});
