import { describe, expect, it } from "vitest";
import type { MarkupContent } from "vscode-languageserver-types";
import { language, requestIn, type Options } from "../../support/requests";
import { FUNTOO } from "../../support/samples/forge";

const hover = (text: string, options?: Options) =>
  (language.hover(requestIn(text, options))?.contents as MarkupContent | undefined)?.value;

describe("shows", () => {
  it.each([
    ["src_install() { do‸bin a; }", "dobin <file>..."],
    ["src_install() { do‸html a; }", "**Banned since EAPI 7.**"],
    ["EAPI=6\nA=$(ver_‸cut 1)", "**Needs EAPI 7 or later.**"],
    ["PREV=$(( $(ver_‸cut 1) - 1 ))", "ver_cut <range>"],
    ["PR‸EV=$(( $(ver_cut 1) - 1 ))", 'PREV="0"'],
    ["inherit edo\nsrc_test() { nonfatal e‸do ./selftest; }", "The eclass's own runner"],
    ["EAPI=9\ninherit edo\nsrc_test() { e‸do a; }", "Prints a command"],
    ["inherit forge\nsrc_test() { forge_‸use a; }", "as in:\n\n```ebuild\nforge_use ssl tls\n```"],
    ["src_test() { forge_‸use a; }", "**not inherited**"],
    ["KIND=tongs; inherit ${KIND}\nsrc_test() { tongs_‸grip; }", "tongs.eclass)\n"],
    ["# Says *hello*.\nhello() { :; }\nsrc_test() { hel‸lo; }", "Says \\*hello\\*."],
    ["inherit for‸ge", "Supplies `src_compile`.\n\nNeeds `FORGE_FUEL`."],
    ["inh‸erit forge\nsrc_test() { :; }", "| `src_compile` | forge.eclass |\n| `src_test` | this ebuild |"],
    ["inherit forge\nsrc_com‸pile() { :; }", "This replaces `forge_src_compile` of forge.eclass."],
    ["src_com‸pile() { :; }", "This replaces the default, which runs `emake`"],
    ["inherit forge\nforge_af‸ter() { :; }", "forge.eclass calls it"],
    ["FORGE_‸FUEL=gas\ninherit forge", "required · set it before the inherit"],
    ["MY_P=${PN^}-${PV}\nS=${WORKDIR}/${MY_‸P}", 'MY_P="Widget-1.0"'],
    ["A=${P‸V/./_}", "`${PV/./_}` is `1_0`"],
    ["A‸=( a 'b c' )", 'A=( a "b c" )'],
    ["A‸=v$(date)", 'A="v…"'],
    ['SRC_‸URI="https://example.org/${P}.tgz -> a.tgz"', 'SRC_URI="https://example.org/widget-1.0.tgz -> a.tgz"'],
    [
      'inherit forge\nBDEP‸END="a? ( b/c ) || ( d/e f/g )"',
      '"\n\ta? ( b/c )\n\t|| (\n\t\td/e\n\t\tf/g\n\t)\n\tdev-libs/alpha\n"',
    ],
    ['inherit forge\nBDEP‸END="b/c"', "added by forge.eclass"],
    ["inherit forge\nRDEPEND=$(forge_gen_dep 'a/b[${FORGE_‸USEDEP}]')", 'FORGE_USEDEP="hot(-)?"'],
    [
      "A=1\nsrc_test() {\n\tlocal A=${PN}x\n\techo ${A‸}\n}",
      "local A=${PN}x\n```\n\nHere, with the default flags, `${A}` is `widgetx`.",
    ],
    ["src_test() { echo ${UNS‸ET}; }", "`${UNSET}` is empty."],
    ["unused() {\n\tlocal A=${PN}x\n\techo ${A‸}\n}", "Its value is `widgetx`."],
    ["inherit forge\nsrc_compile() { local myforge‸args=(); }", "Arguments for `forge_src_compile` of forge.eclass."],
    ["src_test() { unset C‸FLAGS; }", "C compiler"],
    ['RDEPEND="dev-libs/al‸pha"', "The \\<first\\> library"],
    ['RDEPEND="<dev-libs/al‸pha-2"', "| 1\\.0 | 1 | example |\n\nNot matching: 9999, 2.1-r1"],
    ['RDEPEND="dev-libs/al‸pha:1="', "Not matching: 9999, 2.1-r1"],
    ['RDEPEND=">dev-libs/al‸pha-9999"', "No version matches"],
    ['RDEPEND="~dev-libs/${PN}-co‸re-${PV}"', "**dev-libs/widget-core**"],
    ['RDEPEND=">=dev-libs/al‸pha-$(date)"', "**dev-libs/alpha**"],
    ['pkg_postinst() { elog "Install dev-libs/al‸pha."; }', "**dev-libs/alpha**"],
    ['RDEPEND="dev-libs/alpha[thr‸eads(+)]"', "off by default in dev-libs/alpha-2.1-r1\n\nUse many threads"],
    ['RDEPEND="dev-libs/alpha[zl‸ib]"', "not in the IUSE of"],
    ['IUSE="+ge‸ars"', "local flag · on by default\n\nTurn the gears"],
    ['IUSE="ssl"\nSRC_URI="!s‸sl? ( a )"', "Add TLS support"],
    ['inherit forge\nREQUIRED_USE="h‸ot"', "added by forge.eclass"],
    ["inherit forge\nsrc_test() { a=( $(forge_use zl‸ib) ); }", "Add compression"],
    ['LICENSE="M‸IT"', "In `@FREE`."],
    ['KEYWORDS="~am‸d64"', "In testing on `amd64`."],
    ['RESTRICT="mir‸ror"', "mirrors"],
    ['SRC_URI="mirror://de‸pot/a.tgz"', "https://spare.example.org"],
    ['PATCHES=( "${FILESDIR}"/${P}-bu‸ild.patch )', "[files/widget-1.0-build.patch](file:///repo/"],
    ['RDEPEND="\n\tdev-libs/al‸pha\n\nSLOT="0"\n', "**dev-libs/alpha**"],
    ["src_install() {\n\tlocal a=(\n\t\t$(use_‸with a", "use_with [!]<flag>"],
    ['MY_P=a\nS="${WORKDIR}/${MY‸_P', 'MY_P="a"'],
  ])("%j", (text, expected) => expect(hover(text)).toContain(expected));
});

it.each([
  "# do‸bin",
  "src_test() { echo do‸bin; }",
  "src_test() { se‸d a; }",
  "src_test() {\n\tcat <<-EOF\n\t\tinherit = for‸ge\n\tEOF\n}",
  "unused() { echo ${UNS‸ET}; }",
  "src_test() { cd dev-libs/no‸ne; }",
  'DESCRIPTION="With s‸sl"',
  "inherit forge\nsrc_test() { forge_cflag zl‸ib; }",
  "post_src_un‸pack() { :; }",
])("says nothing on %j", (text) => expect(hover(text)).toBeUndefined());

it("computes no expansion of a variable that changes later", () => {
  expect(hover("A=1\nB=${A‸/x/y}\nA=2")).not.toContain("` is ");
  expect(hover("for A in 1 2; do B=${A‸/x/y}; done")).not.toContain("` is ");
});

it("explains Funtoo's forms", () => {
  expect(hover("post_src_un‸pack() { :; }", { files: FUNTOO })).toContain("after `src_unpack`");
  expect(hover('KEYWORDS="‸*"', { files: FUNTOO })).toBe("Stable on every architecture.");
  expect(hover("PYTHON_COMPAT=( pyth‸on3+ )", { files: FUNTOO })).toContain("all later ones");
});

describe("on a Gentoo system", () => {
  const files = {
    "/etc/portage/make.profile/make.defaults": 'ARCH="amd64"\nACCEPT_KEYWORDS="amd64"\nUSE="ssl"\n',
    "/etc/portage/make.profile/use.mask": "zlib\n",
    "/etc/portage/make.profile/package.use.force": "dev-libs/alpha ssl threads\n",
    "/var/db/pkg/dev-libs/alpha-1.0/repository": "example\n",
    "profiles/package.mask": "# Eats *data*.\n=dev-libs/alpha-2*\n",
  };
  it.each([
    ['RDEPEND="dev-libs/al‸pha"', "Installed: `1.0::example`"],
    ['RDEPEND="dev-libs/al‸pha"', "| 2\\.1-r1 | 2/2.1 | example | package.mask |"],
    ['RDEPEND="dev-libs/al‸pha"', "> Eats \\*data\\*."],
    ['IUSE="s‸sl"', "enables it, in [make.defaults]"],
    ['IUSE="zl‸ib"', "**masks** it"],
    ['IUSE="ge‸ars"', "leaves it at its default"],
    ['RDEPEND="dev-libs/alpha[s‸sl]"', "**forces** it"],
    // The version that has this flag is masked.
    ['RDEPEND="dev-libs/alpha[thr‸eads]"', "not in the IUSE of dev-libs/alpha-1.0"],
  ])("%j shows %j", (text, expected) => expect(hover(text, { files })).toContain(expected));
});

describe("an eclass that is not found", () => {
  const withMasters = (masters: string) =>
    hover("inherit cma‸ke", {
      files: { "metadata/layout.conf": `masters = ${masters}\n`, "profiles/repo_name": "mine\n" },
    });

  it("offers to locate or clone a missing ::gentoo", () => {
    expect(withMasters("gentoo")).toMatch(/::gentoo was not found.*Locate Master Repository.*Clone ::gentoo/s);
  });
  it("offers only to locate another master", () => {
    expect(withMasters("core-kit")).toMatch(/was not found.*Locate Master Repository/s);
    expect(withMasters("core-kit")).not.toContain("Clone");
  });
  it("blames no master when none is missing", () => expect(withMasters("")).toBeUndefined());
});

it("shows on KEYWORDS the package's versions by architecture", () => {
  const files = { "app-misc/widget/widget-0.9.ebuild": 'EAPI=8\nKEYWORDS="amd64 -x86"\n' };
  const rows = ["|  | amd64 | arm64 | x86 |", "| :-- | :-- | :-- | :-- |", "| **1\\.0** | testing | testing |  |"];
  expect(hover('KEYW‸ORDS="~amd64 ~arm64"', { files })).toContain(
    [...rows, "| 0\\.9 | stable |  | broken |"].join("\n"),
  );
  expect(hover('KEYW‸ORDS="a b c d e f g ~h"')).toContain("| g | stable |\n| h | testing |");
});
