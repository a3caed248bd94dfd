import { describeRule } from "../../../support/findings";
import { installing } from "../../../support/samples/bash";
import { files } from "./samples";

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
