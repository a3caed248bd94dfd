import { describe, expect, it } from "vitest";
import { CompletionItemKind, type MarkupContent, type TextEdit } from "vscode-languageserver-types";
import { edited, language, requestIn, type Options } from "../../support/requests";
import { FUNTOO } from "../../support/samples/forge";

function labels(text: string, options: Options & { trigger?: string } = {}) {
  const list = language.completion({ ...requestIn(text, options), triggerCharacter: options.trigger });
  return list?.items.map(({ label }) => label) ?? [];
}

function accept(text: string, label: string, options?: Options) {
  const request = requestIn(text, options);
  const item = language.completion(request)!.items.find((candidate) => candidate.label === label)!;
  const edits = [item.textEdit as TextEdit, ...(item.additionalTextEdits ?? [])];
  return edited(request.source.text, edits).replace("EAPI=8\n", "");
}

describe("what is offered", () => {
  it.each<[string, string[], string[]]>([
    ["inherit ‸", ["forge", "tongs"], ["dobin"]],
    ["inherit forge ‸", ["tongs"], ["forge"]],
    ["src_install() {\n\t‸\n}", ["dobin", "emake", "local"], ["inherit", "dohtml", "src_test", "eapply_user"]],
    ["src_compile() {\n\t‸\n}", ["emake"], ["dobin", "edo"]],
    ["EAPI=9\nsrc_compile() { ‸", ["edo", "pipestatus"], ["assert"]],
    ["EAPI=5\nsrc_install() { ‸", ["dohtml"], ["einstalldocs", "ver_cut"]],
    ["‸", ["inherit", "DESCRIPTION", "src_install", "ver_cut"], ["dobin", "use", "post_src_unpack"]],
    ["src_install() { :; }\n‸", ["src_test"], ["src_install"]],
    ["inherit forge\n‸", ["forge_after", "FORGE_FUEL"], ["FORGE_USEDEP", "forge_src_compile"]],
    ["inherit forge\nsrc_compile() { ‸", ["forge_use", "forge_src_compile"], ["_forge_private"]],
    ["src_test() { nonfatal ema‸", ["emake"], []],
    ["python_install_all() { dob‸", ["dobin"], []],
    ["inherit forge\nsrc_compile() { myf‸", ["myforgeargs"], []],
    ["src_test() { local f‸", [], ["FILESDIR"]],
    ["helper() { :; }\nsrc_test() { hel‸", ["helper"], []],
    ["MY_P=a\nS=${‸", ["MY_P", "WORKDIR", "PV"], ["ED", "ROOT"]],
    ["src_install() { local here; echo $‸", ["here", "ED"], ["ROOT", "PORTDIR"]],
    ["src_test() { local there; }\nsrc_install() { echo $‸", ["D"], ["there"]],
    ["src_install() {\n\tcat <<-EOF\n\t\t${‸", ["EPREFIX"], []],
    ["inherit forge\nRDEPEND=\"$(forge_gen_dep 'a/b[${‸", ["FORGE_USEDEP"], []],
    ['RDEPEND="‸"', ["dev-libs/", "||"], ["dev-libs/alpha"]],
    ['RDEPEND="alp‸"', ["dev-libs/alpha"], ["dev-libs/widget-core"]],
    ['RDEPEND="!dev-libs/‸"', ["dev-libs/alpha", "dev-libs/widget-core"], []],
    ['RDEPEND=">=dev-libs/alpha-‸"', ["dev-libs/alpha-2.1-r1", "dev-libs/alpha-1.0"], []],
    ['RDEPEND="~dev-libs/alpha-‸"', ["dev-libs/alpha-2.1"], ["dev-libs/alpha-2.1-r1"]],
    ['RDEPEND="dev-libs/alpha:‸"', ["=", "1", "2", "2/2.1"], []],
    ['EAPI=4\nRDEPEND="<dev-libs/alpha-2:‸"', ["1"], ["2", "="]],
    ['RDEPEND="dev-libs/alpha[ssl,-‸"', ["threads"], ["ssl"]],
    ['RDEPEND="=dev-libs/alpha-1*[‸]"', ["ssl"], ["threads"]],
    ['RDEPEND="~dev-libs/alpha-${PV}[‸]"', ["ssl"], ["threads"]],
    ['IUSE="gears"\nRDEPEND="ge‸"', ["gears?"], []],
    ['SHARED="dev-libs/‸"\nRDEPEND="${SHARED}"', ["dev-libs/alpha"], []],
    ['COMMON_DEPEND="dev-libs/‸"', ["dev-libs/alpha"], []],
    ["inherit forge\nRDEPEND=\"$(forge_gen_dep '\n\tdev-libs/‸\n')\"", ["dev-libs/alpha"], []],
    ['IUSE="gears"\nsrc_test() { has_version -b "‸', ["dev-libs/"], ["gears?", "||"]],
    ['inherit forge\nIUSE="+gears"\nsrc_test() { use ‸', ["gears", "hot"], ["zlib", "+gears"]],
    ['IUSE="gears"\nsrc_test() { if use !‸', ["gears"], []],
    ['inherit forge\nIUSE="gears"\nsrc_test() { echo $(forge_use ‸', ["gears"], []],
    ['IUSE="gears"\nonoff() { local f=$1; usex ${f}; }\nsrc_test() { onoff ‸', ["gears"], []],
    ['IUSE="gears"\nREQUIRED_USE="|| ( ‸ )"', ["gears", "gears?", "^^"], []],
    ['IUSE="ssl ‸"', ["zlib", "gears"], ["ssl"]],
    ['IUSE="+python_t‸"', ["python_targets_python3_13"], []],
    ['LICENSE="‸"', ["MIT", "Artistic", "||"], []],
    ['KEYWORDS="~amd64 ~‸"', ["~arm64"], ["~amd64", "*"]],
    ['RESTRICT="‸"', ["mirror", "!test? ( test )"], ["live"]],
    ['PROPERTIES="‸"', ["live"], ["mirror"]],
    ["PYTHON_COMPAT=( ‸ )", ["python3_12", "python3_13"], ["python3_9", "python3+"]],
    ["FORGE_FUEL=‸", ["coal", "gas"], ["peat", "wood"]],
    ["inherit forge\nforge_enable_tests ‸", ["quick", "slow"], []],
    ['SRC_URI="mirror://‸"', ["depot"], []],
    ['PATCHES=( "${FILESDIR}"/‸ )', ["widget-1.0-build.patch", "extra/"], []],
    ['PATCHES=( "${FILESDIR}/${P}-‸" )', ["${P}-build.patch"], []],
  ])("%j", (text, present, absent) => {
    const offered = labels(text);
    expect(offered).toEqual(expect.arrayContaining(present));
    expect(offered.filter((label) => absent.includes(label))).toEqual([]);
  });

  it.each([
    "# inherit ‸",
    'DESCRIPTION="A fine ‸"',
    'RDEPEND="dev-libs/alpha"‸',
    "src_test() { echo '$‸' ; }",
    'src_test() { einfo "use ‸"; }',
    "src_test() { emake ‸",
    'IUSE="gears"\nsrc_test() { usex gears ‸',
    'inherit forge\nIUSE="gears"\nsrc_test() { forge_cflag ‸',
    "src_test() {\n\tcat <<-EOF\n\t\tinherit ‸\n\tEOF\n}",
    "A=(\n\tb # in‸\n)",
    "A=$(( 1 + ‸",
  ])("nothing in %j", (text) => expect(labels(text)).toEqual([]));

  it.each([
    ['RDEPEND="‸"', '"'],
    ['LICENSE="‸"', '"'],
    ["src_test() {‸", "{"],
    ["src_test() { a |‸", "|"],
    ["src_test() { [‸", "["],
    ["src_test() { .‸", "."],
  ])("nothing opens by itself in %j", (text, trigger) => expect(labels(text, { trigger })).toEqual([]));

  it("opens by itself where a choice follows", () => {
    expect(labels('SLOT="‸"', { trigger: '"' })).toContain("0");
    expect(labels('RDEPEND="dev-libs/‸"', { trigger: "/" })).toContain("dev-libs/alpha");
  });
});

describe("in unfinished text", () => {
  it.each([
    ['RDEPEND="\n\tdev-libs/‸\n\nDEPEND="a/b"\n', "dev-libs/alpha"],
    ['if true; then\n\tRDEPEND="\n\t\ta/b\n\t\tdev-libs/‸\nfi\n', "dev-libs/alpha"],
    ['IUSE="gears"\nsrc_test() {\n\tlocal a=(\n\t\t$(use_with ‸\n\t)\n}\n', "gears"],
    ['IUSE="gears"\nsrc_test() {\n\tlocal a=(\n\t\t# it\'s\n\t\t-Da="$(usex ‸', "gears"],
    ['src_test() {\n\tuse ‸\n\nIUSE="gears"\n', "gears"],
    ['DESCRIPTION="open\nSLOT="0"\nsrc_install() {\n\tdob‸\n}\n', "dobin"],
    ['src_install() {\n\techo "open\n\tdob‸\n}\n', "dobin"],
    ['PATCHES=(\n\t"${FILESDIR}/‸', "extra/"],
  ])("%j", (text, label) => expect(labels(text)).toContain(label));
});

describe("ranking", () => {
  it.each([
    ["inherit forge\nsrc_compile() { forge_‸", "forge_src_compile", "forge_use"],
    ["src_install() { newins a b; new‸", "newins", "newbin"],
    ["src_install() { d‸", "dobin", "die"],
    ['inherit forge\nIUSE="gears"\nsrc_test() { use ‸', "gears", "hot"],
    ['IUSE="‸"\nsrc_test() { use zlib; }', "zlib", "ssl"],
    ['RDEPEND=">=dev-libs/alpha-‸"', "dev-libs/alpha-1.0", "dev-libs/alpha-9999"],
    ['inherit forge\nRDEPEND="dev-libs/alpha[‸"', "${FORGE_USEDEP}", "ssl"],
    ["inherit ‸", "tongs", "relic"],
    ['KEYWORDS="‸"', "~arm64", "amd64"],
    ["PYTHON_COMPAT=( ‸ )", "python3_13", "python3_12"],
  ])("%j", (text, earlier, later) => {
    expect(labels(text).filter((label) => label === earlier || label === later)).toEqual([earlier, later]);
  });
});

describe("accepting", () => {
  it.each([
    ["inherit edo\nsrc_test() { tongs_g‸; }", "tongs_grip", "inherit edo tongs\nsrc_test() { tongs_grip; }"],
    ["inherit forge\nsrc_test() { tongs_g‸; }", "tongs_grip", "inherit forge tongs\nsrc_test() { tongs_grip; }"],
    ["inherit edo\nFORGE_F‸\n", "FORGE_FUEL", 'inherit edo\nFORGE_FUEL="$0"\ninherit forge\n'],
    ["inherit forge\nsrc_c‸", "src_compile", "inherit forge\nsrc_compile() {\n\tforge_src_compile\n\t$0\n}"],
    ["src_p‸", "src_prepare", "src_prepare() {\n\tdefault\n\t$0\n}"],
    ["inhe‸", "inherit", "inherit "],
    ["S=$P‸", "P", "S=$P"],
    ["S=$WORK‸", "WORKDIR", "S=${WORKDIR}"],
    ["S=${WORK‸}", "WORKDIR", "S=${WORKDIR}"],
    ["S=${WORK‸", "WORKDIR", "S=${WORKDIR}"],
    ['RDEPEND=">=alp‸"', "dev-libs/alpha", 'RDEPEND=">=dev-libs/alpha-"'],
    ['IUSE="+zl‸"', "zlib", 'IUSE="+zlib"'],
    ['A="${FILESDIR}"/extra/‸', "a b.conf", "A=\"${FILESDIR}\"/extra/'a b.conf'"],
  ])("%j", (text, label, result) => expect(accept(text, label)).toBe(result));

  it("inherits edo under EAPI 8, but not under 9", () => {
    expect(accept("src_test() { edo‸; }", "edo")).toContain("inherit edo");
    expect(accept("EAPI=9\nsrc_test() { edo‸; }", "edo")).not.toContain("inherit");
  });

  it("adds no inherit for an eclass that is provided, or inherited in another branch", () => {
    const provider = (name: string, provided: string) =>
      `# @ECLASS: ${name}.eclass\n# @PROVIDES: ${provided}\ninherit ${provided}\n`;
    const files = { "eclass/kit.eclass": provider("kit", "box"), "eclass/box.eclass": provider("box", "tongs") };
    for (const start of ["inherit kit", "false && inherit tongs"]) {
      expect(accept(`${start}\nf() { tongs_g‸; }`, "tongs_grip", { files })).toBe(`${start}\nf() { tongs_grip; }`);
    }
  });

  it("fetches the help of the chosen item", () => {
    const request = requestIn("src_test() { tongs_g‸");
    const item = language.resolveCompletion(request, language.completion(request)!.items[0]!);
    expect((item.documentation as MarkupContent).value).toContain("Grips a thing");
  });
});

it("puts first what the repository uses most, once that is counted", async () => {
  const user = "EAPI=8\nsrc_install() { newsbin a b; }\n# newbin\n";
  const request = requestIn("src_install() { new‸", {
    files: { "app-misc/a/a-1.ebuild": user, "app-misc/b/b-1.ebuild": user },
  });
  const first = () => language.completion(request)!.items[0]!.label;
  expect(first()).toBe("newbin");
  await expect.poll(first).toBe("newsbin");
});

it("offers Funtoo's forms in a Funtoo repository", () => {
  expect(labels('KEYWORDS="‸"', { files: FUNTOO })[0]).toBe("*");
  expect(labels("PYTHON_COMPAT=( ‸ )", { files: FUNTOO })[0]).toBe("python3+");
  expect(labels("post_‸", { files: FUNTOO })).toContain("post_src_unpack");
});

it("offers tags, phases and private functions in an eclass", () => {
  const path = "eclass/anvil.eclass";
  expect(labels("# @FU‸", { path })).toContain("@FUNCTION");
  expect(labels("anvil_src_test() { :; }\nEXPORT_FUNCTIONS ‸", { path })[0]).toBe("src_test");
  expect(labels("if true; then\n_anvil_hit() { :; }\nf() { _an‸; }\nfi", { path })).toContain("_anvil_hit");
  expect(labels("anvil_src_t‸", { path })).toContain("anvil_src_test");
});

it("offers the built-ins outside any repository", () => {
  expect(labels("src_install() { dob‸", { path: "../loose/x.ebuild" })).toContain("dobin");
});

it("puts first the implementation that most packages support, from the first list on", () => {
  const user = "PYTHON_COMPAT=( python3_{11..12} )\n";
  const files = {
    "eclass/python-utils-r1.eclass": "_PYTHON_ALL_IMPLS=( python3_{12..14} python3_14t )\n",
    "app-misc/a/a-1.ebuild": user,
    "app-misc/b/b-1.ebuild": user,
  };
  expect(labels("PYTHON_COMPAT=( python3_‸ )", { files })).toEqual([
    "python3_12",
    "python3_14",
    "python3_13",
    "python3_14t",
  ]);
});

it("leaves the cursor among the options of an eclass's src_configure", () => {
  const files = {
    "eclass/kiln.eclass": 'kiln_src_configure() { kiln "${mykilnargs[@]}"; }\nEXPORT_FUNCTIONS src_configure\n',
    "eclass/oven.eclass":
      "inherit kiln\noven_src_configure() { kiln_src_configure; }\nEXPORT_FUNCTIONS src_configure\n",
  };
  for (const name of ["kiln", "oven"]) {
    expect(accept(`inherit ${name}\nsrc_c‸`, "src_configure", { files })).toBe(
      `inherit ${name}\nsrc_configure() {\n\tlocal mykilnargs=(\n\t\t$0\n\t)\n\t${name}_src_configure\n}`,
    );
  }
});

describe("an eclass's function in global scope", () => {
  const bodies = {
    desk_tests: 'IUSE+=" test"',
    desk_all_tests: "desk_tests",
    desk_uri: "local URI=a; echo ${URI}",
    desk_cache: '[[ ${EBUILD_PHASE} == post* ]] || die "too early"; DESK_DONE=1',
    desk_reset: "mkdir a || die; DESK_HOME=a",
    desk_install: "dobin a",
    desk_install_all: "desk_install",
  };
  const text = Object.entries(bodies).map(([name, body]) => `# @FUNCTION: ${name}\n${name}() { ${body}; }\n`);
  const files = { "eclass/desk.eclass": text.join("\n") };
  it.each([
    ["desk_‸", ["desk_all_tests", "desk_tests"]],
    ['SRC_URI="$(desk_‸)"', ["desk_all_tests", "desk_tests", "desk_uri"]],
    ["src_install() { desk_‸", Object.keys(bodies).sort()],
  ])("%j", (line, expected) => {
    for (const start of ["", "inherit desk\n"])
      expect(
        labels(start + line, { files })
          .filter((label) => label in bodies)
          .sort(),
      ).toEqual(expected);
  });
});

describe("snippets", () => {
  const ECLASS = { path: "eclass/my-tool.eclass" };
  const snippetsIn = (text: string, options: Options = { path: "app-misc/widget/widget-2.ebuild" }) => {
    const { workspace, source } = requestIn("", options);
    const request = { workspace, source: { ...source, text: text.replace("‸", "") }, offset: text.indexOf("‸") };
    return language.completion(request)?.items.filter(({ kind }) => kind === CompletionItemKind.Snippet) ?? [];
  };

  it.each([
    ["ebuild-py‸", ["ebuild-python"]],
    ["EAPI=8\nebuild‸", []],
    ["EAPI=8\nphase-src_t‸", ["phase-src_test"]],
    ["EAPI=8\nsrc_test() { :; }\nphase-src_t‸", []],
    ["EAPI=8\ntest‸", []],
    ["EAPI=8\ntrue && phase‸", []],
    ["EAPI=8\nsrc_compile() {\n\tphase‸\n}", []],
    ['EAPI=8\nDESCRIPTION="\nphase‸\n"', []],
  ])("%j", (text, expected) => expect(snippetsIn(text).map(({ label }) => label)).toEqual(expected));

  it("leave no variable for the editor to fill in", () => {
    const texts = [...snippetsIn("‸"), ...snippetsIn("‸", ECLASS)].map(({ textEdit }) => textEdit!.newText).join("\n");
    expect(texts).toContain("_MY_TOOL_ECLASS=1");
    expect(texts).toContain("pypi.org/project/widget/");
    expect(texts).not.toMatch(/(?<!\\)\$\{[A-Z]/);
  });
});
