import type { Files } from "../memory-host";

const FORGE = `# @ECLASS: forge.eclass
# @SUPPORTED_EAPIS: 7 8 9
# @BLURB: Builds with forge
# @DESCRIPTION:
# Runs *forge* on the sources.
inherit tongs

# @ECLASS_VARIABLE: FORGE_FUEL
# @PRE_INHERIT
# @REQUIRED
# @DESCRIPTION:
# What to burn.
case \${FORGE_FUEL} in
	peat) FORGE_FUEL=coal ;;
esac
case \${FORGE_FUEL:-coal} in
	coal|gas) ;;
	wood) die "wood is gone" ;;
	*) die "bad fuel" ;;
esac

# @ECLASS_VARIABLE: FORGE_USEDEP
# @OUTPUT_VARIABLE
# @DESCRIPTION:
# The USE dependency.
FORGE_USEDEP="hot(-)?"
IUSE="hot"
BDEPEND="dev-libs/alpha"

# @FUNCTION: forge_use
# @USAGE: <flag> [<option>]
# @DESCRIPTION:
# Prints an option, as in:
# @CODE
# forge_use ssl tls
# @CODE
forge_use() { usex "$1" "+\${2-$1}" "-\${2-$1}"; }

# @FUNCTION: forge_cflag
# @USAGE: <flag>
# @DESCRIPTION:
# Adds a compiler flag.
forge_cflag() { CFLAGS+=" $1"; }

# @FUNCTION: forge_gen_dep
# @USAGE: <dependency>
# @DESCRIPTION:
# Fills in the USE dependency.
forge_gen_dep() { echo "\${1//\\$\\{FORGE_USEDEP\\}/\${FORGE_USEDEP}}"; }

# @FUNCTION: forge_enable_tests
# @USAGE: <runner>
# @DESCRIPTION:
# Sets up tests.
forge_enable_tests() { case $1 in quick|slow) ;; *) die ;; esac; }

# @FUNCTION: _forge_private
# @INTERNAL
# @DESCRIPTION:
# Not for ebuilds.
_forge_private() { :; }

# @FUNCTION: forge_src_compile
# @DESCRIPTION:
# Compiles.
forge_src_compile() {
	forge "\${myforgeargs[@]}"
	if declare -f forge_after >/dev/null; then forge_after; fi
}
EXPORT_FUNCTIONS src_compile
`;

const documented = (eclass: string, name: string, help: string) =>
  `# @ECLASS: ${eclass}.eclass\n# @BLURB: ${help}\n\n# @FUNCTION: ${name}\n# @USAGE: <thing>...\n# @DESCRIPTION:\n# ${help}\n${name}() { :; }\n`;
const library = (slot: string, iuse: string) =>
  `EAPI=8\nDESCRIPTION="The <first> library"\nHOMEPAGE="https://example.org/alpha"\nSLOT="${slot}"\nKEYWORDS="amd64"\nIUSE="${iuse}"\n`;
export const metadataXml = (flags: string) => `<pkgmetadata>\n\t<use>\n\t\t${flags}\n\t</use>\n</pkgmetadata>\n`;

/** What the editor's features have to offer and explain: documented eclasses, libraries, flags and licences. */
export const FORGE_REPOSITORY: Files = {
  "eclass/forge.eclass": FORGE,
  "eclass/tongs.eclass": documented("tongs", "tongs_grip", "Grips a thing"),
  "eclass/edo.eclass": documented("edo", "edo", "The eclass's own runner"),
  "eclass/relic.eclass": "# @ECLASS: relic.eclass\n# @SUPPORTED_EAPIS: 5\n# @BLURB: Old\n",
  "eclass/python-utils-r1.eclass": "_PYTHON_ALL_IMPLS=( python3_{12..13} )\n",
  "dev-libs/alpha/alpha-1.0.ebuild": library("1", "ssl"),
  "dev-libs/alpha/alpha-2.1-r1.ebuild": library("2/2.1", "+ssl hot threads"),
  "dev-libs/alpha/alpha-9999.ebuild": library("2/9999", "ssl"),
  "dev-libs/alpha/metadata.xml": metadataXml('<flag name="threads">Use many threads</flag>'),
  "dev-libs/widget-core/widget-core-1.0.ebuild": library("0", ""),
  "app-misc/widget/metadata.xml": metadataXml('<flag name="gears">Turn the gears</flag>'),
  "app-misc/widget/files/widget-1.0-build.patch": "",
  "app-misc/widget/files/extra/a b.conf": "",
  "licenses/MIT": "",
  "licenses/Artistic": "",
  "profiles/license_groups": "FREE @OSI\nOSI MIT\n",
  "profiles/arch.list": "amd64\narm64\nx64-macos\n",
  "profiles/use.desc": "ssl - Add TLS support\nzlib - Add compression\n",
  "profiles/desc/python_targets.desc": "python3_9 - Python 3.9\npython3_13 - Python 3.13\n",
  "profiles/thirdpartymirrors": "depot https://depot.example.org/pub/ https://spare.example.org\n",
};

export const FUNTOO: Files = { "profiles/repo_name": "core-kit\n" };
