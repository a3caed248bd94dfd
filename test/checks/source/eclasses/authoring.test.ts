import { describeRule, WIDGET_ECLASS } from "../../../support/findings";
import { documented, eclass } from "../../../support/samples/bash";

const own = {
  path: WIDGET_ECLASS,
  files: { ...eclass("cmake", documented("CMAKE_BUILD_TYPE")), ...eclass("rpm", "") },
};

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
