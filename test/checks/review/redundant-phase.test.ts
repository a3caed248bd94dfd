import { describeRule } from "../../support/findings";

const FILES = {
  "eclass/one.eclass": "one_src_compile() { :; }\nEXPORT_FUNCTIONS src_compile\n",
  "eclass/two.eclass": "two_src_compile() { :; }\nEXPORT_FUNCTIONS src_compile\n",
};

describeRule("RedundantPhase", {
  files: FILES,
  finds: [
    "inherit one\nsrc_compile() { default; }",
    "inherit one two\nsrc_compile() { two_src_compile; }",
    "inherit one\nsrc_compile() { one_src_compile all; }",
    "inherit one\nsrc_compile() { A=1 one_src_compile; }",
    "# why\nsrc_prepare() { default; }",
    "src_compile() { :; }",
  ],
  fixes: [
    ["A=1\n\n«src_prepare»() {\n\tdefault\n}", "A=1"],
    ["inherit one\n\n«src_compile»() {\n\tone_src_compile\n}", "inherit one"],
  ],
});
