import { describe, expect, it } from "vitest";
import { edited, language, placeOf, requestIn, textIn, type Options } from "../../support/requests";

const OWN = "app-misc/widget/widget-1.0.ebuild";

describe("definition", () => {
  function targets(text: string, options?: Options) {
    const request = requestIn(text, options);
    return language.definition(request).map((location) => placeOf(request.workspace, location));
  }

  it("leads from an atom to the best version that is visible", () => {
    const files = {
      "dev-libs/alpha/alpha-3.ebuild": 'EAPI=8\nSLOT="3"\nKEYWORDS="amd64"\n',
      "dev-libs/alpha/alpha-4_beta1.ebuild": 'EAPI=8\nSLOT="4"\n',
      "profiles/package.mask": "=dev-libs/alpha-3\n",
    };
    expect(targets('RDEPEND="dev-libs/al‸pha:="', { files })).toEqual(["dev-libs/alpha/alpha-2.1-r1.ebuild"]);
    expect(targets('RDEPEND="dev-libs/al‸pha:3"', { files })).toEqual(["dev-libs/alpha/alpha-3.ebuild"]);
  });

  it.each([
    ["inherit for‸ge", "eclass/forge.eclass"],
    ["inherit edo\nsrc_test() { nonfatal e‸do ./selftest; }", "eclass/edo.eclass:8 edo"],
    ["inherit forge\nsrc_test() { tongs_‸grip; }", "eclass/tongs.eclass:8 tongs_grip"],
    ["src_test() { tongs_‸grip; }", "eclass/tongs.eclass:8 tongs_grip"],
    ["inherit forge\nsrc_com‸pile() { :; }", "eclass/forge.eclass:66 forge_src_compile"],
    ["my_step() { :; }\nsrc_test() { python_foreach_impl my_‸step; }", `${OWN}:2 my_step`],
    ["FORGE_‸FUEL=gas\ninherit forge", "eclass/forge.eclass:8 FORGE_FUEL"],
    ["inherit forge\nA=${FORGE_‸USEDEP}", "eclass/forge.eclass:22 FORGE_USEDEP"],
    ["if false; then\nA=1\nelse\nA=2\nfi\nB=${A‸}", `${OWN}:5 A`],
    ["A=1\nA=${A‸}2", `${OWN}:2 A`],
    ["a=1\nsrc_test() {\nlocal a\necho $a‸\n}", `${OWN}:4 a`],
    ['RDEPEND="dev-libs/al‸pha"', "dev-libs/alpha/alpha-2.1-r1.ebuild"],
    ['RDEPEND="dev-libs/al‸pha:1"', "dev-libs/alpha/alpha-1.0.ebuild"],
    ['RDEPEND="dev-libs/alpha[thr‸eads]"', "dev-libs/alpha/metadata.xml:3 threads"],
    ["src_test() { use ge‸ars; }", "app-misc/widget/metadata.xml:3 gears"],
    ['IUSE="zl‸ib"', "profiles/use.desc:2 zlib"],
    ['IUSE="odd"\nsrc_test() { use o‸dd; }', `${OWN}:2 odd`],
    ['LICENSE="M‸IT"', "licenses/MIT"],
    ['PATCHES=( "${FILESDIR}/${P}-bu‸ild.patch" )', "app-misc/widget/files/widget-1.0-build.patch"],
    ['inherit edo\nsrc_test() {\n\te‸do "open', "eclass/edo.eclass:8 edo"],
  ])("%j", (text, target) => expect(targets(text)).toEqual([target]));

  it.each(["EAPI=9\ninherit edo\nsrc_test() { e‸do a; }", "inherit no‸ne", 'A="${FILESDIR}/../meta‸data.xml"'])(
    "none for %j",
    (text) => expect(targets(text)).toEqual([]),
  );

  it("leads from EXPORT_FUNCTIONS to the eclass's function", () => {
    const text = "anvil_src_test() { :; }\nEXPORT_FUNCTIONS src_‸test";
    expect(targets(text, { path: "eclass/anvil.eclass" })).toEqual(["eclass/anvil.eclass:1 anvil_src_test"]);
  });
});

describe("signature help", () => {
  function active(text: string) {
    const help = language.signatureHelp(requestIn(`inherit forge\nsrc_install() { ${text}`));
    const { label, parameters } = help?.signatures[0] ?? {};
    const span = parameters?.[help!.activeParameter!]?.label as [number, number] | undefined;
    return span && label!.slice(...span);
  }

  it.each([
    ["dosym ‸", "<target>"],
    ["dosym -‸", "[-r]"],
    ["dosym -r a ‸", "<link>"],
    ["dobin a b c ‸", "<file>..."],
    ["a=( $(use_with zlib ‸", "[<option>]"],
    ["use_with ‸", "[!]<flag>"],
    ['usex a -Da "-Db ‸', "[<if-off>]"],
    ["nonfatal forge_use a ‸", "[<option>]"],
    ["newins $(ver_cut 1) ‸", "<new-name>"],
    ["ver_test -‸", "-eq|-ne|-lt|-le|-gt|-ge"],
    ["dos‸", undefined],
    ["dosym a b; ‸", undefined],
    ['einfo "a ‸', undefined],
    ["dosym a # ‸", undefined],
  ])("%j", (text, parameter) => expect(active(text)).toBe(parameter));
});

it("outlines inherits, variables and functions, also after an unfinished statement", () => {
  const symbols = language.outline(
    requestIn('inherit forge\nA=1\nB="open\nA+=2\nsrc_test() {\n\tC=1\n\tf() { :; }\n}\n'),
  );
  expect(symbols.map(({ name, children = [] }) => [name, ...children.map((child) => child.name)].join(">"))).toEqual([
    "EAPI",
    "forge",
    "A",
    "src_test>f",
  ]);
});

it("folds comments, strings, groups, arrays, branches and here-documents", () => {
  const lines = [
    "# a",
    "# b",
    "EAPI=8",
    'RDEPEND="',
    "\ta? (",
    "\t\tb/c",
    "\t)",
    '"',
    "f() {",
    "\tif a; then",
    "\t\tb=(",
  ];
  lines.push("\t\t\tc", "\t\t)", "\telse", "\t\tcat <<-EOF", "\t\t\td", "\t\tEOF", "\tfi", "}");
  const ranges = language.folding(requestIn(lines.join("\n")));
  expect(ranges.map(({ startLine, endLine }) => `${startLine}-${endLine}`).join(" ")).toBe(
    "0-1 3-6 4-5 8-17 9-12 10-11 13-16 14-15",
  );
});

describe("links", () => {
  it.each([
    [
      'SRC_URI="https://example.org/${P}.tgz -> a"',
      ["https://example.org/${P}.tgz", "https://example.org/widget-1.0.tgz"],
    ],
    ['SRC_URI="mirror://depot/${PN}.tgz"', ["mirror://depot/${PN}.tgz", "https://depot.example.org/pub/widget.tgz"]],
    [
      'B=https://example.org\nSRC_URI="${B}/a"',
      ["https://example.org", "https://example.org", "${B}/a", "https://example.org/a"],
    ],
    ['SRC_URI="https://example.org/$(date).tgz"', []],
    ['for a in 1 2 3; do SRC_URI+=" https://example.org/${a}"; done', []],
    [
      "# bug #123456, #654321",
      ["bug #123456", "https://bugs.gentoo.org/123456", "#654321", "https://bugs.gentoo.org/654321"],
    ],
    ["# FL-1234", ["FL-1234", "https://bugs.funtoo.org/browse/FL-1234"]],
    ["# upstream bug #123456, issue #654321, #12, a/b#123456\nA='bug 123456'", []],
  ])("%j", (text, expected) => {
    const request = requestIn(text);
    expect(
      language.links(request).flatMap(({ range, target }) => [textIn(request.source.text, range), target]),
    ).toEqual(expected);
  });
});

describe("inlay hints", () => {
  it.each([
    "MY_P=${PN^}-${PV}«= Widget-1.0»",
    'MY_P=a\nS="${WORKDIR}/${MY_P}"«= ${WORKDIR}/a» # note',
    'S="${WORKDIR}"\nA=$(date)\nB=plain\nRDEPEND="a/${PN}"\nf() { C=${PN}; }',
    "A=${PN}\nA=${PV}«= 1.0»",
    "if false; then A=${PN}; fi",
    "for a in 1 2; do A=${a}; done",
    'SRC_URI="\n\thttps://example.org/v${PV} -> ${P}.tgz«widget-1.0.tgz»\n\thttps://example.org/plain.tgz\n"',
  ])("%j", (expected) => {
    const request = requestIn(expected.replace(/«.*?»/g, ""));
    const edits = language.inlayHints(request).map(({ position, label }) => {
      return { range: { start: position, end: position }, newText: `«${label}»` };
    });
    expect(edited(request.source.text, edits)).toBe(`EAPI=8\n${expected}`);
  });
});
