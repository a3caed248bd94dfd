import { it } from "vitest";
import { describeRule, expectFindings } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";
import { marked } from "./support";

const VIRTUAL = {
  path: "virtual/widget/widget-1.ebuild",
  files: {
    ...PROFILES,
    "dev-libs/a/a-1.ebuild": keyworded("amd64 ~arm64 x86"),
    "dev-libs/b/b-1.ebuild": keyworded("amd64 ~arm64"),
  },
};
const EITHER = 'RDEPEND="|| ( dev-libs/a dev-libs/b )"';

describeRule("VirtualWithDepend", { ...VIRTUAL, finds: ['«DEPEND»="dev-libs/a"', 'DEPEND=""'] });

describeRule("VirtualWithBdepend", { ...VIRTUAL, finds: ['«BDEPEND»="dev-libs/a"', EITHER] });

describeRule("VirtualKeywordsUpdate", {
  ...VIRTUAL,
  finds: [keyworded("amd64 arm64", EITHER)],
  fixes: [[marked(keyworded("~amd64", EITHER)), keyworded("amd64 ~arm64", EITHER)]],
});

it.each([
  ['RDEPEND="dev-libs/a"', "//! VirtualWithSingleProvider @ virtual/widget"],
  ['RDEPEND="!elibc_glibc? ( dev-libs/a )"', ""],
  [EITHER, ""],
])("judges whether the virtual with %s has a single provider", async (line, mark) => {
  await expectFindings("VirtualWithSingleProvider", `//- ${VIRTUAL.path}\n${keyworded("", line)}\n${mark}`, VIRTUAL);
});
