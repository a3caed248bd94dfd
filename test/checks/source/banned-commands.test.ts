import { describeRule } from "../../support/findings";
import { installing } from "../../support/samples/bash";

describeRule("BannedEapiCommand", {
  finds: [
    [installing("«dohtml» a"), "`docinto html`"],
    installing("«useradd» widget"),
    `dohtml() { :; }\n${installing("dohtml a")}`,
  ],
  safeFixes: [
    [installing("«hasq» a b"), installing("has a b")],
    [installing("has_version «--host-root» a/b"), installing("has_version -b a/b")],
  ],
  fixes: [
    [installing("«dolib» a.so.1"), installing("dolib.so a.so.1")],
    [`EAPI=9\n${installing("«assert» oops")}`, `EAPI=9\n${installing("pipestatus || die oops")}`],
  ],
});

describeRule("DeprecatedEapiCommand", {
  finds: [
    `EAPI=6\n${installing("«dohtml» a")}`,
    `EAPI=5\n${installing("dohtml a")}`,
    installing("«portageq» envvar A"),
  ],
  safeFixes: [[`EAPI=7\nIUSE=gui\n${installing("«useq» gui")}`, `EAPI=7\nIUSE=gui\n${installing("use gui")}`]],
});

describeRule("BannedPhaseCall", {
  finds: [
    installing("«src_compile»"),
    [installing("«src_install»"), "calls itself"],
    installing("default_src_install"),
  ],
});
