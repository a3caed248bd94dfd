import { expect, test } from "vitest";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import { describeRule, eclass, ECLASS, inPhase, installing } from "./cases";

describeRule("EmptyGlobalAssignment", {
  files: eclass("fetching", 'SRC_URI="https://example.org/a.zip"'),
  finds: ['KEYWORDS=""', 'MY_FLAGS=""', "DOCS=()", 'EAPI=3\nRDEPEND=""'],
  safeFixes: [['SLOT=0\n«IUSE=""»', "SLOT=0"]],
  fixes: [
    ['inherit fetching\n«SRC_URI=""»', "inherit fetching\nunset SRC_URI"],
    ['«DOCS=""»', "DOCS=()"],
  ],
});
describeRule("SelfAssignment", {
  finds: ['RDEPEND="${DEPEND}"', 'RDEPEND="${RDEPEND} dev-libs/alpha"'],
  fixes: [['SLOT=0\n«RDEPEND="${RDEPEND}"»', "SLOT=0"]],
});
describeRule("VariableShadowed", {
  finds: [
    "MY=1\nOURS=${MY}\nMY=2",
    "MY=1\nMY+=2",
    "MY=1\nMY=${MY}2",
    "MY=1\n[[ ${PV} == 2 ]] && MY=2",
    "MY[0]=1\nMY[1]=2",
  ],
  fixes: [
    ['IUSE="a"\n«IUSE»="b"', 'IUSE="a"\nIUSE+=" b"'],
    ["DOCS=( a )\n«DOCS»=( b )", "DOCS=( a )\nDOCS+=( b )"],
  ],
});
describeRule("DuplicateFunctionDefinition", {
  finds: ["f() { :; }\n«f»() { :; }", "if true; then f() { :; }; else f() { :; }; fi"],
});
describeRule("ExcessiveConfigCheckPrefix", {
  finds: ['CONFIG_CHECK="~IKCONFIG_PROC ${CONFIG_MORE}"'],
  fixes: [['CONFIG_CHECK="TUN ~!«CONFIG_USB»"', 'CONFIG_CHECK="TUN ~!USB"']],
});
describeRule("ReferenceInMetadataVar", {
  finds: ['LICENSE="${LICENSE} MIT"'],
  safeFixes: [['HOMEPAGE="https://example.org/«${PN}»"', 'HOMEPAGE="https://example.org/widget"']],
  fixes: [['HOMEPAGE="https://example.org/«${PV}»"', 'HOMEPAGE="https://example.org/1.0"']],
});
describeRule("MultipleKeywordsLines", {
  finds: ['KEYWORDS="~amd64"\n«KEYWORDS»+=" ~x86"'],
  safeFixes: [['«KEYWORDS»="\n\t~amd64\n\t~x86\n"', 'KEYWORDS="~amd64 ~x86"']],
});
describeRule("HomepageInSrcUri", {
  fixes: [
    [
      'HOMEPAGE="https://example.org"\nSRC_URI="«${HOMEPAGE}»/a.zip"',
      'HOMEPAGE="https://example.org"\nSRC_URI="https://example.org/a.zip"',
    ],
  ],
});
describeRule("RedundantPypiPN", {
  files: eclass("pypi", ': "${PYPI_PN:=${PN}}"'),
  finds: ["PYPI_PN=Widget\ninherit pypi", "PYPI_PN=widget"],
  safeFixes: [["«PYPI_PN=${PN}»\ninherit pypi", "inherit pypi"]],
});
describeRule("StaticSrcUri", {
  finds: ['SRC_URI="https://example.org/${P}.zip"', 'SRC_URI="https://example.org/1.05/10abcdef.zip"'],
  fixes: [
    ['SRC_URI="https://example.org/«widget-1.0».zip"', 'SRC_URI="https://example.org/${P}.zip"'],
    ['SRC_URI="https://example.org/v«1_0».zip"', 'SRC_URI="https://example.org/v${PV//./_}.zip"'],
  ],
});
describeRule("ObsoleteUri", {
  finds: ["# https://github.com/a/b/tarball/v1"],
  fixes: [
    [
      'SRC_URI="«https://github.com/a/b/tarball/${PV}» -> b.tgz"',
      'SRC_URI="https://github.com/a/b/archive/${PV}.tar.gz -> b.tgz"',
    ],
    [
      'SRC_URI="«https://gitlab.com/a/b/repository/archive.zip?ref=v1»"',
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b-v1.zip"',
    ],
  ],
});
describeRule("BetterCompressionUri", {
  finds: ['SRC_URI="https://gitlab.com/a/b/-/archive/v1/b.tar.bz2 -> b.tar.gz"'],
  fixes: [
    [
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b«.tar.gz» -> ${P}.tar.gz"',
      'SRC_URI="https://gitlab.com/a/b/-/archive/v1/b.tar.bz2 -> ${P}.tar.bz2"',
    ],
  ],
});
describeRule("VariableOrderWrong", {
  finds: ["DESCRIPTION=a\nS=b\nSLOT=0", "SLOT=0\nif true; then SRC_URI=a; fi"],
  safeFixes: [
    ["SLOT=0\n# Why\n«LICENSE»=MIT", "# Why\nLICENSE=MIT\nSLOT=0"],
    [
      'DESCRIPTION=a\n\nLICENSE=MIT\nSLOT=0\n\n«S»="${WORKDIR}"',
      'DESCRIPTION=a\nS="${WORKDIR}"\n\nLICENSE=MIT\nSLOT=0',
    ],
    ["KEYWORDS=x86\n«LICENSE»=MIT\nSLOT=0", "LICENSE=MIT\nSLOT=0\nKEYWORDS=x86"],
  ],
  fixes: [["SLOT=0\nf\n«LICENSE»=MIT", "LICENSE=MIT\nSLOT=0\nf"]],
  unfixed: ["SLOT=0\n«S»=${SLOT}", "SLOT=0; «S»=a"],
});
describeRule("ReadonlyVariable", {
  finds: ["«PN»=other", inPhase("src_compile", "PV=2 ./gen.sh"), "PV=2 true", "S=a", "if true; then «P»=a; fi"],
});
describeRule("ReadonlyVariable", {
  files: { "metadata/layout.conf": "masters = core-kit\n" },
  finds: ['FILESDIR="${REPODIR}/app-misc/files"', "«FILESDIR»=other"],
});
describeRule("EbuildVariableScope", {
  finds: [
    [inPhase("src_compile", 'cd "${«EROOT»}"'), "`ESYSROOT`"],
    inPhase("pkg_postinst", 'rm "${«ED»}"/a "${EROOT}"/a'),
    'MY="${«D»}"',
    'S="${WORKDIR}"',
    inPhase("pkg_postinst", "local D=1", "echo ${D}"),
    `if true; then\n${inPhase("src_unpack", "unpack ${A}")}\nfi`,
  ],
});
describeRule("EclassVariableScope", {
  path: ECLASS,
  finds: [inPhase("widget_pkg_setup", 'cd "${«S»}"'), inPhase("widget_helper", 'cd "${S}"')],
});
describeRule("EbuildReservedName", {
  finds: [
    "«__mine»=1\n__mine=2",
    "«prepare_it»() { :; }",
    "«post_src_install»() { :; }",
    "echo ${«PORTAGE_TMPDIR»}",
    "REBUILD=${EBUILD_PHASE}",
  ],
});
describeRule("EclassReservedName", { path: ECLASS, finds: ["«widget_hook»() { :; }", "EBUILD_DEATH_HOOKS+=a"] });
describeRule("EbuildSemiReservedName", {
  finds: ["«TDEPEND»=a", "«B»=a", "CDEPEND=a\nIDEPEND=a\nS=a", ["EAPI=7\n«IDEPEND»=a", "before EAPI 8"]],
});
describeRule("EbuildUnquotedVariable", {
  finds: [
    "S=${WORKDIR}/a",
    installing(
      "[[ -d ${S} ]] && einfo ${S}",
      "local a=${D}",
      "case ${S} in *) ;; esac",
      'cd "${S}"',
      "cd ${a#${EPREFIX}}",
    ),
    "PATCHES=( «${FILESDIR}»/a.patch )",
    installing('echo "$(cat «${T}»/a)" > «$T»/b'),
  ],
  safeFixes: [
    [installing("cd «${S}»/a"), installing('cd "${S}"/a')],
    [installing('cd «${S}»"/a b"'), installing('cd "${S}/a b"')],
  ],
  fixes: [[installing("f «${EPREFIX}»"), installing('f "${EPREFIX}"')]],
});
describeRule("EclassUnquotedVariable", { path: ECLASS, safeFixes: [["f() { cd «${T}»; }", 'f() { cd "${T}"; }']] });

test("has none of a generic shell linter's complaints", async () => {
  const phase = inPhase("src_configure", "local args=( $(use_with zlib) )", 'econf "${args[@]}" --srcdir="${WORKDIR}"');
  const text = `${CLEAN_EBUILD}IUSE="zlib"\n\n${phase}\n`;
  const files = { ...CLEAN_REPOSITORY, "profiles/use.desc": "zlib - Compression\n", [WIDGET_EBUILD]: text };
  expect(await reportsIn(workspaceOf("", { files }))).toEqual([]);
});
