import { expect, it } from "vitest";
import { CORE_RULES } from "../../server/src/checks/registry";
import { checkEbuildSource } from "../../server/src/checks/run";
import { sourceFromText } from "../../server/src/host/source-file";
import { FUNTOO } from "../../server/src/repository/dialect";
import { workspaceOf, CLEAN_REPOSITORY } from "../support/findings";

const EBUILD = `# Distributed under the terms of the GNU General Public License v2

EAPI=7

DESCRIPTION="A maker of gadgets"
HOMEPAGE="https://example.org/gadget"
SRC_URI="https://example.org/gadget-1.0.tar.gz -> gadget-1.0.tar.gz"

KEYWORDS="*"
LICENSE="MIT"
SLOT="0"
IUSE=""

PATCHES=( "\${FILESDIR}/gadget.patch" )

post_src_unpack() {
	mv acme-gadget-* "\${S}" || die
}
`;

function codesIn(dialect: string) {
  const workspace = workspaceOf("", {
    files: { ...CLEAN_REPOSITORY, ".ebuildkit.jsonc": JSON.stringify({ dialect }) },
  });
  const output = sourceFromText("/repo/app-misc/gadget/gadget-1.0.ebuild", EBUILD);
  return checkEbuildSource(workspace, output).map(({ code }) => code);
}

it("accepts in Funtoo what an autogen usually writes, and in Gentoo does not", () => {
  expect(codesIn("funtoo")).toEqual([]);
  expect(codesIn("gentoo")).toEqual(
    expect.arrayContaining(["EbuildReservedName", "MissingFilesdirFile", "RedundantUriRename", "VariableOrderWrong"]),
  );
});

it("turns off only rules that exist", () => {
  expect(CORE_RULES.map(({ code }) => code)).toEqual(expect.arrayContaining([...FUNTOO.disabledRules]));
});
