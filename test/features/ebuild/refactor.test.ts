import { describe, expect, it } from "vitest";
import { workspaceSymbols } from "../../../server/src/features/ebuild/workspace-symbols";
import { metadataXmlLanguage } from "../../../server/src/features/metadata-xml/language";
import { pathOf } from "../../../server/src/base/positions";
import { WIDGET_EBUILD } from "../../support/findings";
import { edited, language, placeOf, requestIn, type Options } from "../../support/requests";
import { metadataXml } from "../../support/samples/forge";

const OLDER = "app-misc/widget/widget-0.9.ebuild";
const GADGET = "app-misc/gadget/gadget-1.ebuild";

describe("references", () => {
  async function places(text: string, files: Options["files"] = {}) {
    const request = requestIn(text, { files });
    const locations = await language.references(request);
    return locations.map((location) => placeOf(request.workspace, location).replace(/^[^:]*\//, ""));
  }

  it("to an eclass are its inherits", async () => {
    const files = { [GADGET]: "inherit edo tongs\n# inherit tongs\nA=tongs" };
    expect(await places("inherit ton‸gs", files)).toEqual([
      "widget-1.0.ebuild:2 tongs",
      "forge.eclass:6 tongs",
      "tongs.eclass:1 tongs.eclass",
      "gadget-1.ebuild:1 tongs",
    ]);
  });

  it("to an eclass's function leave out an ebuild's own function of that name", async () => {
    const files = { [GADGET]: "f() { nonfatal tongs_grip; echo tongs_grip; }", [OLDER]: "tongs_grip() { :; }" };
    expect((await places("inherit tongs\nf() { tongs_‸grip; }", files)).map((place) => place.split(" ")[0])).toEqual([
      "widget-1.0.ebuild:3",
      "tongs.eclass:4",
      "tongs.eclass:8",
      "gadget-1.ebuild:1",
    ]);
  });

  it("to the ebuild's own function or variable stay in the file", async () => {
    const files = { [GADGET]: "A=1; helper" };
    expect(await places("hel‸per() { :; }\nhelper", files)).toHaveLength(2);
    expect(await places("A‸=1\nf() { local A; }\nB=$A", files)).toEqual([
      "widget-1.0.ebuild:2 A",
      "widget-1.0.ebuild:4 A",
    ]);
  });

  it("to an eclass's variable are found in other ebuilds", async () => {
    expect(await places("FORGE_‸FUEL=gas\ninherit forge", { [GADGET]: "FORGE_FUEL=coal" })).toContain(
      "gadget-1.ebuild:1 FORGE_FUEL",
    );
  });

  it("to a package include computed names, and no longer name", async () => {
    const files = {
      [GADGET]: 'N=widget\nDEPEND="dev-libs/widget-core-extra\n>=dev-libs/widget-core-1:=\ndev-libs/${N}-core"',
    };
    expect(await places('RDEPEND="dev-libs/widget-co‸re"', files)).toEqual([
      "widget-1.0.ebuild:2 dev-libs/widget-core",
      "gadget-1.ebuild:3 dev-libs/widget-core",
      "gadget-1.ebuild:4 dev-libs/${N}-core",
    ]);
  });

  it("to a flag span its package and the USE dependencies on it", async () => {
    const files = { [OLDER]: 'IUSE="gears"', [GADGET]: 'IUSE="gears"\nDEPEND="app-misc/widget[-gears] a/b[gears]"' };
    const expected = [
      "widget-1.0.ebuild:2 gears",
      "widget-0.9.ebuild:1 gears",
      "metadata.xml:3 gears",
      "gadget-1.ebuild:2 gears",
    ];
    expect(await places('IUSE="ge‸ars"\nDEPEND="a/b[gears]"', files)).toEqual(expected);
    expect(await places('DEPEND="dev-libs/alpha[thr‸eads]"')).toEqual([
      "alpha-2.1-r1.ebuild:6 threads",
      "metadata.xml:3 threads",
      "widget-1.0.ebuild:2 threads",
    ]);
  });
});

describe("rename", () => {
  async function renamed(text: string, newName: string, options?: Options) {
    const request = requestIn(text, options);
    language.prepareRename(request);
    const { changes = {} } = (await language.rename(request, newName))!;
    const texts = Object.entries(changes).map(([uri, edits]) => [
      pathOf(uri).replace("/repo/", ""),
      edited(request.workspace.readSource(pathOf(uri))!.text, edits).replace("EAPI=8\n", ""),
    ]);
    return Object.fromEntries(texts) as Record<string, string>;
  }

  // «old» marks what becomes `new`.
  it.each([
    "«o‸ld»=1\nA=\"$«old» ${«old»/old/x} ${#«old»}\" # old\nf() { local old; echo $old; }\ng() { unset «old»; echo '$old'; }",
    "old=1\nf() { local «o‸ld»; (( «old»++ )); echo ${a[«old»+1]} ${b:«old»:1}; read -r «old»; }\ng() { local old; }",
    "f() { local «o‸ld»; helper; }\nhelper() { echo $«old»; }\nother() { echo $old; }",
    "f() { local -A map; local «o‸ld»; echo ${map[old]} ${map[$«old»]}; }",
    "f() { for «o‸ld» in a; do cat <<EOF\n${«old»} old\nEOF\ndone; }",
    "«o‸ld»() { «old»; }\nf() { nonfatal «old»; emake old; python_foreach_impl «old»; a=$(«old»); unset -f «old»; }",
    'IUSE="+«o‸ld» older"\nREQUIRED_USE="«old»? ( older ) !«old»"\nDESCRIPTION="old"\nSRC_URI="«old»? ( old )"',
    'inherit forge\nIUSE="«old»"\nD="!«o‸ld»? ( a/old[old] )"\nDEPEND="${D}"\nf() { use !«old»; forge_use «old» x; forge_cflag old; }',
  ])("%j", async (text) => {
    const result = await renamed(text.replace(/[«»]/g, ""), "new");
    expect(result).toEqual({ [WIDGET_EBUILD]: text.replace(/«.*?»/g, "new") });
  });

  it.each([
    ["f() { use_with old; usev !old; forge_use old; }", "f() { use_with new old; usev !new old; forge_use new old; }"],
    ["f() { use_enable old '' v; usex old; }", "f() { use_enable new old v; usex new; }"],
    ['DEPEND="a/b[old?]"', 'DEPEND="new? ( a/b[old] ) !new? ( a/b )"'],
    ['DEPEND="a/b:=[x,!old(+)?,${Y}]"', 'DEPEND="new? ( a/b:=[x,${Y}] ) !new? ( a/b:=[x,-old(+),${Y}] )"'],
    ['DEPEND="a/b[old=]"', 'DEPEND="new? ( a/b[old] ) !new? ( a/b[-old] )"'],
    ['PDEPEND="app-misc/widget[old?]"', 'PDEPEND="app-misc/widget[new?]"'],
  ])("keeps the meaning of %j", async (before, after) => {
    const result = await renamed(`inherit forge\nIUSE="o‸ld"\n${before}`, "new");
    expect(result[WIDGET_EBUILD]).toBe(`inherit forge\nIUSE="new"\n${after}`);
  });

  it("follows a flag into the other ebuilds, metadata.xml and the dependents", async () => {
    const files = {
      [OLDER]: 'IUSE="gears"',
      [GADGET]: 'IUSE="gears"\nDEPEND="app-misc/widget[-gears] app-misc/widget[gears?]"',
    };
    expect(await renamed('IUSE="ge‸ars"', "cogs", { files })).toEqual({
      [WIDGET_EBUILD]: 'IUSE="cogs"',
      [OLDER]: 'IUSE="cogs"',
      "app-misc/widget/metadata.xml": metadataXml('<flag name="cogs">Turn the gears</flag>'),
      [GADGET]:
        'IUSE="gears"\nDEPEND="app-misc/widget[-cogs] gears? ( app-misc/widget[cogs] ) !gears? ( app-misc/widget )"',
    });
  });

  it.each([
    ["src_te‸st() { :; }", "new", "phase"],
    ["inherit forge\nforge_af‸ter() { :; }", "new", "used by forge.eclass"],
    ["f() { se‸d; }", "new", "not defined in this file"],
    ["f‸() { sed; }", "sed", "already used"],
    ["f‸() { :; }", "a b", "not a valid function name"],
    ["f‸() { :; }", "dobin", "built-in"],
    ["SL‸OT=0", "new", "built-in"],
    ["A=$UNS‸ET", "new", "not set in this file"],
    ["inherit forge\nf() { local myforge‸args=(); }", "new", "used by forge.eclass"],
    ["f() { local -x V‸=1; }", "new", "exported"],
    ["inherit none\nV‸=1", "new", "missing"],
    ["V‸=1\nB=2", "B", "already used"],
    ["B=1\nf() { local a‸; echo $B; }", "B", "already used"],
    ["V‸=1", "1A", "not a valid variable name"],
    ['V‸=1\nB="', "new", "line 3 of widget-1.0.ebuild"],
    ["inherit ed‸o", "new", "Only the file's own"],
    ['inherit forge\nREQUIRED_USE="h‸ot"', "new", "forge.eclass knows"],
    ['DEPEND="a/b[o‸ld]"', "new", "flag of the dependency"],
    ["f() { use o‸ld; }", "new", "not in IUSE"],
    ['IUSE="o‸ld new"', "new", "already has"],
    ['IUSE="o‸ld"', "a.b", "not a valid USE flag name"],
    ['IUSE="$(echo old)"\nf() { use o‸ld; }', "new", "computes the name"],
    ['IUSE="o‸ld"\nf() { for x in old; do use ${x}; done; }', "new", "through a variable"],
    ['EAPI=7\nIUSE="o‸ld"\nf() { usev old; }', "new", "usex"],
  ])("refuses %j to %s", (text, newName, reason) => expect(renamed(text, newName)).rejects.toThrow(reason));

  it("starts from metadata.xml too", async () => {
    const options = { path: "app-misc/widget/metadata.xml", files: { [WIDGET_EBUILD]: 'EAPI=8\nIUSE="+gears"' } };
    const request = requestIn(metadataXml('<flag name="ge‸ars">Turn</flag>'), options);
    expect(metadataXmlLanguage.prepareRename!(request)?.start).toEqual({ line: 2, character: 14 });
    expect(await metadataXmlLanguage.references!(request)).toHaveLength(2);
    const { changes = {} } = (await metadataXmlLanguage.rename!(request, "cogs"))!;
    expect(Object.values(changes)).toMatchObject([[{ newText: "cogs" }], [{ newText: "cogs" }]]);
  });

  it("takes only an eclass's private names, with their documentation", async () => {
    const path = "eclass/anvil.eclass";
    await expect(renamed("anvil_h‸it() { :; }", "new", { path })).rejects.toThrow("interface");
    const result = await renamed("# @FUNCTION: _hit\n_h‸it() { :; }", "_tap", { path });
    expect(result[path]).toBe("# @FUNCTION: _tap\n_tap() { :; }");
  });
});

it.each([
  ["alpha", "dev-libs/alpha/alpha-2.1-r1.ebuild"],
  ["dev-libs/wid", "dev-libs/widget-core/widget-core-1.0.ebuild"],
  ["tongs", "eclass/tongs.eclass"],
  ["tgrip", "eclass/tongs.eclass:4 tongs_grip"],
  ["fuel", "eclass/forge.eclass:8 FORGE_FUEL"],
])("the first workspace symbol for %s", (query, place) => {
  const { workspace } = requestIn("");
  expect(placeOf(workspace, workspaceSymbols(workspace, query)[0]!.location)).toBe(place);
});
