import { expect, it } from "vitest";
import { expectFixed, expectOnly, reportsOn, type Case } from "./support";

const FILES = {
  "eclass/kiln.eclass":
    'kiln_src_prepare() { default; }\nkiln_fire() { [[ $1 -lt 2000 ]] || die "Too hot: $1"; }\nkiln_glaze() { use glaze && die "Glaze is not supported"; }\nkiln_check() { if use glaze; then [[ $1 ]] || die "No pot"; fi; }\nkiln_fetch() { has live ${PROPERTIES} || die "Only for live ebuilds"; }\nEXPORT_FUNCTIONS src_prepare',
  "eclass/living.eclass": "PROPERTIES=live",
};

it.for<Case>([
  [
    'inherit snake-single\nIUSE=snake\nREQUIRED_USE="${SNAKE_REQUIRED_USE}"\n«pkg_setup»() { a; }\nsrc_compile() { use snake && snake_run; }',
    "hides `snake-single_pkg_setup`",
  ],
  [
    "inherit cmake\n«src_prepare»() { default; }",
    'cmake.eclass dies in `src_configure`: "The sources were not prepared". This `src_prepare` hides',
  ],
  ["inherit cmake\nPATCHES=( a.patch )\n«src_prepare»() { eapply_user; }"],
  ["inherit cmake «kiln»", "Define `src_prepare` and call both"],
  ["inherit xdg\npkg_preinst() { «xdg_icon_cache_update»; }", "Call it in `pkg_postinst`"],
  [
    'inherit «snake-single»\nIUSE="snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"',
    'USE="-snake -colours_red"',
  ],
  ['inherit «snake-single»\nIUSE="+snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"', "only under `use snake`"],
  ['inherit snake-single\nREQUIRED_USE="${SNAKE_REQUIRED_USE}"'],
  [
    "inherit kiln\nIUSE=hot\nsrc_compile() { «kiln_fire $(usev hot 9000)»; }",
    '"Too hot: 9000". This happens with `USE="hot"`',
  ],
  ["inherit kiln\nIUSE=hot\nREQUIRED_USE=!hot\nsrc_compile() { kiln_fire $(usev hot 9000); }"],
  ["inherit kiln\nsrc_compile() { kiln_fire $(cat degrees); }"],
  ['inherit kiln\nKEYWORDS="-* x86"\nsrc_compile() { kiln_fire 9000; }'],
  ['inherit kiln\nKEYWORDS="-* ~amd64"\nsrc_compile() { «kiln_fire 9000»; }'],
  ["inherit kiln\nsrc_compile() { «kiln_glaze»; }", "glaze is not in IUSE"],
  ["inherit kiln\nIUSE=glaze\nsrc_compile() { «kiln_check»; }", 'USE="glaze"'],
  ["inherit kiln\nIUSE=glaze\nsrc_compile() { kiln_glaze; }"],
  ["inherit kiln\nPROPERTIES=interactive\nsrc_compile() { «kiln_fetch»; }", "Only for live"],
  ["inherit kiln living\nsrc_compile() { kiln_fetch; }"],
  ['src_compile() { [[ ${PV} == 0.9 ]] || «die "Renew the list in ${T}"»; }', '"Renew the list in ${T}"'],
  ["IUSE=doc\nsrc_install() { use doc && cp a b || «die»; }", "also runs when the test"],
  ['IUSE="a b"\nsrc_compile() { use a && use b || die "needs both"; }'],
  ['IUSE=a\npkg_pretend() { use a && die "not yet"; }'],
  ["IUSE=a\nsrc_compile() { if ! use a; then eerror no; die; fi; }"],
  ["IUSE=a\nstop() { die; }\nsrc_compile() { use a && stop; }"],
  ["src_compile() { case ${CHOST} in arm*) ;; *) die ;; esac; }"],
  ['src_install() { local name=a; «dodoc "${FILESDIR}/${name}"»; }', "`dodoc` cannot find files/a"],
])("%j", ([marked, message]) => expectOnly("BuildDies", marked, message, FILES));

it.each([
  ["inherit cmake\nsrc_prepare() { default; }", "inherit cmake\nsrc_prepare() { cmake_src_prepare; }"],
  [
    "inherit xdg\npkg_preinst() {\n\txdg_icon_cache_update\n}",
    "inherit xdg\npkg_postinst() {\n\txdg_pkg_postinst\n\txdg_icon_cache_update\n}",
  ],
  [
    "inherit xdg\npkg_preinst() {\n\ta\n\txdg_icon_cache_update\n}\npkg_postinst() {\n\tb\n}",
    "inherit xdg\npkg_preinst() {\n\ta\n}\npkg_postinst() {\n\tb\n\txdg_icon_cache_update\n}",
  ],
  [
    'inherit snake-single\nIUSE="snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"\n\nsrc_compile() { a; }',
    'inherit snake-single\nIUSE="snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"\n\npkg_setup() {\n\tuse snake && snake-single_pkg_setup\n}\n\nsrc_compile() { a; }',
  ],
  [
    'inherit snake-single\nIUSE="snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"\npkg_setup() { snake_setup; }',
    'inherit snake-single\nIUSE="snake"\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"\npkg_setup() { use snake && snake_setup; }',
  ],
  [
    "IUSE=doc\nsrc_install() { use doc && cp a b || die; }",
    "IUSE=doc\nsrc_install() { use doc && { cp a b || die; }; }",
  ],
])("fixes %j", (before, after) => expectFixed(before, after, FILES));

it("shows the calls that lead to the die", async () => {
  const [report] = await reportsOn("inherit xdg\npkg_setup() { xdg_pkg_postinst; }");
  expect(report?.related.map(({ path, message }) => `${path}: ${message}`)).toEqual([
    "/repo/eclass/xdg.eclass: `xdg_icon_cache_update` is called here.",
    "/repo/eclass/xdg.eclass: The build dies here.",
  ]);
});

it.each([
  ["UseFlagNotInIuse", "src_compile() { use «other»; }"],
  ["MissingFilesdirFile", 'PATCHES=( «"${FILESDIR}"/a.patch» )'],
  ["MisspelledCommand", "inherit cmake\nsrc_prepare() { default; «eapply_usr»; }"],
])("leaves the fault to %s", (code, marked) => expectOnly(code, marked));

it.each([
  ['IUSE=snake\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"', "error"],
  ['IUSE=snake\nREQUIRED_USE="snake? ( ${SNAKE_REQUIRED_USE} )"\npkg_setup() { snake_setup; }', "warning"],
  ["", "warning"],
])("rates a die without a target under %j", async (text, severity) => {
  expect((await reportsOn(`inherit snake-single\n${text}`)).map((report) => report.severity)).toEqual([severity]);
});
