import { documented, eclass } from "../../../support/samples/bash";

export const files = {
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
