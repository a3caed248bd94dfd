import { expect, it } from "vitest";
import { CORE_RULES } from "../../server/src/checks/registry";
import { checkEbuildSource } from "../../server/src/checks/run";
import { sourceFromText } from "../../server/src/base/source-file";
import { FUNTOO } from "../../server/src/repository/dialect";
import { createWorkspace } from "../../server/src/repository/workspace";
import { memoryHost } from "../support/memory-host";
import { CLEAN_REPOSITORY, reportsIn, WIDGET_EBUILD, workspaceOf } from "../support/findings";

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

it("turns off and demotes only rules that exist", () => {
  expect(CORE_RULES.map(({ code }) => code)).toEqual(
    expect.arrayContaining([...FUNTOO.disabledRules, ...Object.keys(FUNTOO.demotedRules)]),
  );
});

const KIT = {
  "profiles/use.desc": "doc - Documents\n",
  "profiles/base/make.defaults": 'USE_EXPAND="KERNEL ABI_X86"\n',
  "eclass/patching.eclass": "# @ECLASS: patching.eclass\n\n# @FUNCTION: apply_patch\napply_patch() { :; }\n",
  "eclass/sundries.eclass":
    "# @ECLASS: sundries.eclass\n\ninherit patching\n\n# @FUNCTION: tidy_up\ntidy_up() { :; }\n",
};

async function findingsIn(dialect: string, lines: string, codes: string[], files = {}) {
  const config = { ".ebuildkit.jsonc": JSON.stringify({ dialect }) };
  const workspace = workspaceOf("", { files: { ...KIT, ...config, ...files, [WIDGET_EBUILD]: `EAPI=7\n${lines}\n` } });
  const reports = (await reportsIn(workspace)).filter(({ code }) => codes.includes(code));
  return reports.map(({ severity, code }) => `${severity} ${code}`);
}

it("asks for no description of a flag where the repository keeps none", async () => {
  const flags = (dialect: string, files = {}) =>
    findingsIn(dialect, 'IUSE="kernel_linux abi_x86_32 glaze"', ["UnknownUseFlags"], files);
  expect(await flags("funtoo")).toEqual([]);
  expect(await flags("funtoo", { "app-misc/widget/metadata.xml": "<pkgmetadata/>" })).toEqual(["info UnknownUseFlags"]);
  expect(await flags("gentoo")).toEqual(["error UnknownUseFlags"]);
  expect(await flags("gentoo", { "profiles/desc/kernel.desc": "linux - Linux\n" })).toHaveLength(2);
});

it("takes what an eclass inherits to come with it, as no @PROVIDES says so", async () => {
  const inherits = (dialect: string, body: string) =>
    findingsIn(dialect, `inherit sundries\nsrc_prepare() { ${body}; }`, ["IndirectInherits", "UnusedInherits"]);
  expect(await inherits("funtoo", "apply_patch")).toEqual([]);
  expect(await inherits("funtoo", "default")).toEqual(["info UnusedInherits"]);
  expect(await inherits("gentoo", "apply_patch")).toEqual(["warning UnusedInherits", "warning IndirectInherits"]);
});

it("lets the user's severity win over the dialect's", async () => {
  const config = { ".ebuildkit.jsonc": '{ "dialect": "funtoo", "rules": { "MissingLicense": "error" } }' };
  expect(await findingsIn("funtoo", "", ["MissingLicense"])).toEqual(["warning MissingLicense"]);
  expect(await findingsIn("funtoo", "", ["MissingLicense"], config)).toEqual(["error MissingLicense"]);
});

it("takes a package that one kit lacks to be in another, but not a version", async () => {
  const xml = "<pkgmetadata><longdescription><pkg>dev-libs/elsewhere</pkg></longdescription></pkgmetadata>";
  const files = { "dev-libs/near/near-1.ebuild": "EAPI=7\n", "app-misc/widget/metadata.xml": xml };
  const codes = ["NonexistentDeps", "PkgMetadataXmlInvalidPkgRef"];
  const lines = 'RDEPEND="dev-libs/elsewhere >=dev-libs/near-2"';
  expect(await findingsIn("funtoo", lines, codes, files)).toEqual(["warning NonexistentDeps"]);
  expect(await findingsIn("gentoo", lines, codes, files)).toHaveLength(3);
});

it("knows in a meta-repo that no kit has a package", () => {
  const workspace = createWorkspace(
    memoryHost({
      "/meta-repo/metadata/kit-info.json": "{}",
      "/meta-repo/kits/core-kit/metadata/layout.conf": "repo-name = core-kit\n",
      "/meta-repo/kits/dev-kit/dev-libs/elsewhere/elsewhere-1.ebuild": "EAPI=7\n",
    }),
  );
  const text = 'EAPI=7\nRDEPEND="dev-libs/elsewhere dev-libs/nowhere"\n';
  const source = sourceFromText(`/meta-repo/kits/core-kit/${WIDGET_EBUILD}`, text);
  const reports = checkEbuildSource(workspace, source, { only: ["NonexistentDeps"] });
  expect(reports.map(({ message }) => message)).toEqual([expect.stringContaining("dev-libs/nowhere")]);
});
