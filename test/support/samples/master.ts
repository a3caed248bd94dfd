const library = (slot: string, flags = "") => `EAPI=8\nSLOT="${slot}"\nIUSE="${flags}"\n`;

/** Profiles, eclasses and packages for the cases to refer to. They live in a master, which is not checked. */
const MASTER = {
  "profiles/repo_name": "base\n",
  "metadata/layout.conf": "masters =\nrestrict-allowed = bindist fetch mirror test\nproperties-allowed = live\n",
  "profiles/arch.list": "amd64\narm64\nx86\narm64-macos\nx64-macos\n",
  "profiles/base/make.defaults": 'IUSE_IMPLICIT="prefix"\nUSE_EXPAND="VIDEO_CARDS"\n',
  "profiles/use.desc": "doc - Documents\nssl - Encryption\ntest - Tests\nzlib - Compression\n",
  "profiles/desc/video_cards.desc": "plain - A plain card\n",
  "profiles/license_groups": "EULA Terms\nDEPRECATED Vague\n",
  "profiles/thirdpartymirrors": "archive https://archive.example.org\n",
  "profiles/updates/1Q-2026": "move dev-libs/former dev-libs/alpha\n",
  "profiles/package.deprecated":
    "# Libraries <libraries@example.org> (2026-01-01)\n# Use dev-libs/alpha.\ndev-libs/rusty\n\n<dev-libs/alpha-2\ndev-libs/slotted:1\n",
  ...Object.fromEntries(["MIT", "GPL-2", "GPL-3+", "Terms", "Vague"].map((name) => [`licenses/${name}`, "Text\n"])),
  "dev-libs/alpha/alpha-1.ebuild": library("0/1", "ssl"),
  "dev-libs/alpha/alpha-2.ebuild": library("0/2", "+ssl zlib"),
  "dev-libs/rusty/rusty-1.ebuild": library("0"),
  "dev-libs/slotted/slotted-1.ebuild": library("${PV}"),
  "dev-libs/slotted/slotted-2.ebuild": `${library("${PV}")}inherit flagged\n`,
  "eclass/flagged.eclass": 'IUSE="doc"\n',
  "eclass/optfeature.eclass": "optfeature() { :; }\n",
  "eclass/edo.eclass": 'edo() { "$@" || die; }\n',
  "eclass/kiln.eclass": `# @ECLASS: kiln.eclass
# @SUPPORTED_EAPIS: 7 8

# @ECLASS_VARIABLE: KILN_TEMPERATURE
# @DESCRIPTION:
# How hot.

# @FUNCTION: kiln_use
# @USAGE: <USE flag> [option]
# @DESCRIPTION:
# Prints an option.
kiln_use() { usex "$1"; }

# @FUNCTION: kiln_src_prepare
# @DESCRIPTION:
# Applies patches.
kiln_src_prepare() {
	_kiln_patch
	declare -f kiln_prepare_all >/dev/null && kiln_prepare_all
}
_kiln_patch() { default; }
EXPORT_FUNCTIONS src_prepare
`,
};

/** What makes the repository of a fixture an overlay of that master. */
export const WITH_MASTER = {
  "metadata/layout.conf": "masters = base\neapis-banned = 0 5\neapis-deprecated = 6\neapis-testing = 9\n",
  ".ebuildkit.jsonc": '{ "masters": ["/base"] }',
  ...Object.fromEntries(Object.entries(MASTER).map(([path, text]) => [`/base/${path}`, text])),
};
