import { readFileSync } from "node:fs";
import type { Files } from "../../support/memory-host";
import { documented, eclass } from "../../support/samples/bash";
import { keyworded } from "../../support/samples/profiles";

const standIn = (name: string) => readFileSync(`test/support/example-master/eclass/${name}.eclass`, "utf8");

const described = (...names: string[]) => names.map((name) => `${name} - For the examples\n`).join("");

const PYTHON_TARGETS = `
IUSE="\${PYTHON_COMPAT[*]/#/python_targets_}"
PYTHON_DEPS="python_targets_\${PYTHON_COMPAT}? ( dev-lang/python )"
PYTHON_REQUIRED_USE="|| ( \${IUSE} )"
PYTHON_USEDEP="python_targets_\${PYTHON_COMPAT}(-)?"`;

const DISTUTILS = `
# Reads DISTUTILS_USE_PEP517.
inherit python-r1
RDEPEND=\${PYTHON_DEPS}
REQUIRED_USE=\${PYTHON_REQUIRED_USE}
distutils_enable_tests() {
\tIUSE+=" test"
\tRESTRICT+=" !test? ( test )"
\tBDEPEND+=" test? ( dev-python/gadget[\${PYTHON_USEDEP}] )"
}`;

const PYPI = `
: "\${PYPI_PN:=\${PN}}" "\${PYPI_VERIFY_REPO}"
SRC_URI="https://files.pythonhosted.org/packages/source/\${PN::1}/\${PN}/\${P}.tar.gz"`;

const PACKAGES = ["app-arch/unzip", "dev-lang/go", "dev-lang/python", "dev-libs/libgizmo", "virtual/pkgconfig"];

const FILES: Files = {
  "profiles/repo_name": "gentoo\n",
  "metadata/layout.conf": "masters =\nrestrict-allowed = bindist mirror test\nproperties-allowed = live test_network\n",
  "profiles/categories": "acct-user app-arch app-misc dev-lang dev-libs dev-perl dev-python virtual ".replaceAll(" ", "\n"),
  "profiles/arch.list": "amd64\narm64\nx86\n",
  "profiles/profiles.desc": "amd64 default/amd64 stable\n",
  "profiles/default/amd64/make.defaults": "ARCH=amd64\nABI=amd64\nLIBDIR_amd64=lib64\nUSE_EXPAND=PYTHON_TARGETS\n",
  "profiles/default/arm64/make.defaults": "ARCH=arm64\n",
  "profiles/use.desc": described("debug", "doc", "gtk", "qt6", "ruby", "server", "ssl", "test", "tools", "vim-syntax"),
  "profiles/desc/python_targets.desc": described("python3_13"),
  "profiles/desc/ruby_targets.desc": described("ruby33"),
  "profiles/thirdpartymirrors": "gnu https://gnu.example.org\n",
  ...Object.fromEntries(["MIT", "GPL-2", "GPL-3+", "all-rights-reserved", "as-is"].map((name) => [`licenses/${name}`, ""])),

  ...Object.fromEntries(PACKAGES.map((name) => [`${name}/${name.split("/")[1]}-1.ebuild`, keyworded("amd64")])),
  "dev-libs/libgadget/libgadget-2.ebuild": 'EAPI=8\nSLOT="0/2"\n',
  "dev-python/gadget/gadget-1.ebuild": 'EAPI=8\nSLOT="0"\nIUSE="python_targets_python3_13"\n',

  ...eclass("cargo", `${standIn("cargo")}CARGO_CRATE_URIS=""\ncargo_crate_uris() { :; }`),
  ...eclass(
    "cmake",
    documented("CMAKE_MAKEFILE_GENERATOR", "@PRE_INHERIT") + documented("CMAKE_VERBOSE", "@USER_VARIABLE") + standIn("cmake"),
  ),
  ...eclass("distutils-r1", DISTUTILS, "@PROVIDES: python-r1"),
  ...eclass("go-module", ""),
  ...eclass("linux-info", ""),
  ...eclass("optfeature", documented("optfeature")),
  ...eclass("perl-module", ""),
  ...eclass("pypi", PYPI),
  ...eclass("python-any-r1", `PYTHON_DEPS=dev-lang/python\n${documented("python_has_version")}python_gen_any_dep() { echo "\${PYTHON_DEPS}"; }`),
  ...eclass("python-r1", PYTHON_TARGETS),
  ...eclass("ruby-ng", 'for ruby in ${USE_RUBY}; do IUSE+=" ruby_targets_${ruby}"; done\nruby_implementations_depend() { echo dev-lang/ruby; }'),
  ...eclass("rust", `${documented("RUST_MIN_VER", "@PRE_INHERIT")}RUST_DEPEND=dev-lang/rust`),
  ...eclass("tmpfiles", ""),
  ...eclass(
    "toolchain-funcs",
    documented("tc-getCC") + documented("tc-ld-disable-gold", "@DEPRECATED: tc-ld-force-bfd") + documented("tc-ld-force-bfd"),
  ),
  ...eclass("xdg", standIn("xdg")),
  ...eclass("xdg-utils", standIn("xdg-utils")),
};

/** What the examples need of ::gentoo: a profile, and small eclasses and packages of our own under the real names. */
export const MASTER: Files = Object.fromEntries(
  Object.entries(FILES).map(([path, text]) => [`/repos/gentoo/${path}`, Buffer.from(text)]),
);
