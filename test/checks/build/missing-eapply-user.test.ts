import { it } from "vitest";
import { expectFixed, expectOnly, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass": "kiln_src_prepare() { :; }\nEXPORT_FUNCTIONS src_prepare",
};

it.for<Case>([
  ["«src_prepare»() { eapply a.patch; }", "Call `default`"],
  ["inherit cmake\nPATCHES=( a.patch )\n«src_prepare»() { rm a; }", "Call `cmake_src_prepare`"],
  ["IUSE=+a\n«src_prepare»() { use a && default; }", 'whatever the conditions. This happens with `USE="-a"`'],
  ["inherit «kiln»", "`kiln_src_prepare` never applies"],
  ["inherit cmake\nsrc_prepare() { cmake_src_prepare; }"],
  ['each() { "$@"; }\npatch_all() { eapply_user; }\nsrc_prepare() { each patch_all; }'],
  ["src_prepare() { $(cat kind)_src_prepare; }"],
  ["src_prepare() { [[ -d a ]] && default; }"],
  ["src_prepare() { source steps; }"],
  ["src_prepare() { :; }\npost_src_prepare() { eapply_user; }"],
  ["EAPI=5\nsrc_prepare() { :; }"],
])("%j", ([marked, message]) => expectOnly("MissingEapplyUser", marked, message, FILES));

it.each([
  ["src_prepare() {\n\trm a\n}", "src_prepare() {\n\tdefault\n\trm a\n}"],
  ["src_prepare() { rm a; }", "src_prepare() { default; rm a; }"],
])("fixes %j", (before, after) => expectFixed(before, after, FILES));
