import { describe, expect, it } from "vitest";
import { checkFile } from "../../../server/src/checks/run";
import { sourceFromText } from "../../../server/src/base/source-file";
import { CLEAN_EBUILD, expectFindings, expectFix, reportsIn, WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import type { Files } from "../../support/memory-host";

const XML = "//- app-misc/widget/metadata.xml\n";
const GENTOO = { "profiles/repo_name": "gentoo\n" };
const PROJECTS = {
  ...GENTOO,
  "metadata/projects.xml": "<projects><project><email>tools@gentoo.org</email><name>Tools</name></project></projects>",
};

const lines = (body: string) => (body.startsWith("\n") ? body.slice(1).replace(/^ {6}/gm, "") : body);
const file = (body: string) => `${XML}<pkgmetadata>\n${lines(body)}\n</pkgmetadata>`;
const setup = (files: Files = {}) => ({ files: { [WIDGET_EBUILD]: CLEAN_EBUILD, ...files } });
const check = (codes: string | string[], body: string, files?: Files) =>
  expectFindings(codes, file(body), setup(files));
const fix = (code: string, before: string, after: string, files?: Files) =>
  expectFix(code, file(before), file(after), setup(files));

describe("a malformed file gets one finding", () => {
  const codes = ["PkgBadlyFormedXml", "PkgInvalidXml", "PkgMetadataXmlEmptyElement"];
  it.each([
    "<use><flag name='a'>R&D</flag></use>\n                     ^ PkgBadlyFormedXml: &amp;",
    "<use><flag name='a'>😀 a < b</flag></use>\n                         ^ PkgBadlyFormedXml: &lt;",
    "<use><flag name='a'>&nbsp;</flag></use>\n                    ^^^^^^ PkgBadlyFormedXml: no entity",
    "<maintainer><name>x</maintainer>\n             ^^^^ PkgBadlyFormedXml: never closed",
    "<upstream></upstrem>\n            ^^^^^^^ PkgBadlyFormedXml: </upstream>",
    "<maintainer type=person></maintainer>\n                 ^^^^^^ PkgBadlyFormedXml",
  ])("%s", (body) => check(codes, body));

  it("escapes an ampersand", () =>
    fix("PkgBadlyFormedXml", "<longdescription>R&D</longdescription>", "<longdescription>R&amp;D</longdescription>"));

  it("accepts a declared entity without reading it", () =>
    expectFindings(
      codes,
      `${XML}<!DOCTYPE pkgmetadata [<!ENTITY x SYSTEM "file:///secret">]>\n<pkgmetadata><longdescription>&x;</longdescription></pkgmetadata>`,
      setup(),
    ));

  it("refuses endless nesting", () =>
    expectFindings("PkgBadlyFormedXml", `${XML}//! PkgBadlyFormedXml: limit\n${"<a>".repeat(5000)}`, setup()));
});

describe("the schema", () => {
  it("accepts every element", () =>
    check(
      ["PkgInvalidXml", "PkgMetadataXmlEmptyElement", "InvalidMetadataRestrict", "InvalidRemoteID"],
      `
      <maintainer type="person" proxied="yes" restrict="&gt;=app-misc/widget-2">
      <name>A</name><email>a@example.org</email><description lang="de">B</description></maintainer>
      <longdescription>A <pkg>app-misc/widget</pkg></longdescription><longdescription lang="de">B</longdescription>
      <slots><slot name="*">All</slot><subslots>Soname</subslots></slots><stabilize-allarches/><straight-to-stable/>
      <use><flag name="a">A</flag><flag name="a" restrict="=app-misc/widget-1*">B <cat>app-misc</cat></flag></use>
      <upstream><maintainer status="active"><name>C</name></maintainer><bugs-to>mailto:c@example.org</bugs-to>
      <doc>https://example.org</doc><changelog>ftp://example.org/log</changelog>
      <remote-id type="gitlab">a/b/c</remote-id><remote-id type="gitlab">a/d</remote-id></upstream>`,
    ));

  it("marks the exact name, value or text", () =>
    check(
      "PkgInvalidXml",
      `
      <maintainer><emial>a@example.org</emial></maintainer>
       ^^^^^^^^^^ PkgInvalidXml: needs the attribute
                   ^^^^^ PkgInvalidXml: Did you mean \`email\`
      <maintainer typ="person"><name>B</name></maintainer>
       ^^^^^^^^^^ PkgInvalidXml: needs a child
                  ^^^ PkgInvalidXml: Did you mean \`type\`
      <upstream>loose
                ^^^^^ PkgInvalidXml: cannot hold text
      <remote-id type="githbu">a/b</remote-id><doc> example.org </doc>
                       ^^^^^^ PkgInvalidXml: Did you mean \`github\`
                                                    ^^^^^^^^^^^ PkgInvalidXml: https://
      </upstream><constructor/>
                  ^^^^^^^^^^^ PkgInvalidXml
      <use><flag name="+a">A</flag></use><use lang="en"/>
                       ^^ PkgInvalidXml: USE flag
                                          ^^^ PkgInvalidXml: repeats`,
    ));

  it("takes what a master's newer schema has", () =>
    check("PkgInvalidXml", '<upstream><remote-id type="newforge">a</remote-id></upstream>', {
      "metadata/xml-schema/metadata.xsd": "<xs:schema><xs:enumeration value='newforge'/></xs:schema>",
    }));

  it("takes herds in Funtoo", () =>
    check("PkgInvalidXml", "<herd>base</herd><maintainer><email>a@example.org</email></maintainer>", {
      "profiles/repo_name": "core-kit\n",
    }));

  it("renames both tags", () => fix("PkgInvalidXml", "<upstrem><x/></upstrem>", "<upstream><x/></upstream>"));

  it.each([
    ["CatMetadataXmlEmptyElement", "<longdescription></longdescription>"],
    ["CatMetadataXmlIndentation", "\n\t<longdescription>\n  \t<cat>app-misc</cat>\n    </longdescription>\n"],
    ["CatMetadataXmlInvalidCatRef", "<longdescription><cat>app-msic</cat></longdescription>"],
    ["CatMetadataXmlInvalidPkgRef", "<longdescription><pkg>app-misc/widgte</pkg></longdescription>"],
  ])("finds %s in a category", async (code, body) => {
    const workspace = workspaceOf(`//- app-misc/metadata.xml\n<catmetadata>${body}</catmetadata>`, setup());
    expect((await reportsIn(workspace, [code]))[0]?.path).toBe("/repo/app-misc/metadata.xml");
  });

  it("wants a category's own root", () =>
    expectFindings("CatInvalidXml", "//- app-misc/metadata.xml\n<pkgmetadata/>\n ^^^^^^^^^^^ CatInvalidXml", setup()));

  it.each([
    ["<pkgmetadata><herd/></pkgmetadata>", ["PkgInvalidXml"]],
    ["<catmetadata>", ["CatBadlyFormedXml"]],
    ["<metadata><groupId>", []],
  ])("outside a repository, judges only Gentoo's: %s", async (text, codes) => {
    const reports = await checkFile(workspaceOf(""), sourceFromText("/elsewhere/metadata.xml", text));
    expect(reports.map(({ code }) => code)).toEqual(codes);
  });
});

describe("style", () => {
  it("finds empty elements", () =>
    check("PkgMetadataXmlEmptyElement", "<use> </use><stabilize-allarches/>\n^^^^^^^^^^^^ PkgMetadataXmlEmptyElement"));

  it("removes one with the parent that it would leave empty", () =>
    fix(
      "PkgMetadataXmlEmptyElement",
      '<stabilize-allarches/>\n<upstream>\n\t<remote-id type="pypi"/>\n</upstream>',
      "<stabilize-allarches/>",
    ));

  it("indents as most lines do", () =>
    fix(
      "PkgMetadataXmlIndentation",
      '\t<use>\n   <flag name="a">A</flag>\n\t</use>',
      '\t<use>\n\t\t<flag name="a">A</flag>\n\t</use>',
    ));

  it.each([
    ["Short.", "short enough"],
    ["A maker of widget", "repeats"],
  ])("finds the long description %s redundant", (text, reason) =>
    check(
      "RedundantLongDescription",
      `<longdescription>${text}</longdescription>\n ^^^^^^^^^^^^^^^ RedundantLongDescription: ${reason}`,
    ),
  );
});

describe("references", () => {
  const codes = ["PkgMetadataXmlInvalidPkgRef", "PkgMetadataXmlInvalidCatRef"];
  const body = "<longdescription><pkg>app-misc/widgte</pkg><cat>app-msic</cat></longdescription>";

  it("must exist", () =>
    check(
      codes,
      `${body}\n${" ".repeat(22)}^^^^^^^^^^^^^^^ ${codes[0]}: app-misc/widget\n${" ".repeat(48)}^^^^^^^^ ${codes[1]}: app-misc`,
    ));

  it("are not judged without the master", () => check(codes, body, { "metadata/layout.conf": "masters = gentoo\n" }));

  it("follow a move", () =>
    fix(
      codes[0]!,
      "<use><flag name='a'><pkg>dev-libs/old</pkg></flag></use>",
      "<use><flag name='a'><pkg>app-misc/widget</pkg></flag></use>",
      {
        "profiles/updates/1Q-2026": "move dev-libs/old app-misc/widget\n",
      },
    ));

  it("restrict only this package", () =>
    check(
      "InvalidMetadataRestrict",
      `
      <stabilize-allarches restrict="=app-misc/other-1"/>
                                     ^^^^^^^^^^^^^^^^^ InvalidMetadataRestrict: only this package
      <straight-to-stable restrict="=app-misc/widget-1[a]"/>
                                    ^^^^^^^^^^^^^^^^^^^^^ InvalidMetadataRestrict: Remove the rest`,
    ));
});

describe("maintainers in ::gentoo", () => {
  const entry = (type: string, email: string) => `<maintainer type="${type}"><email>${email}</email></maintainer>`;

  it("need a proxy", () =>
    check(
      "MaintainerWithoutProxy",
      `${entry("person", "a@example.org")}\n${" ".repeat(33)}^^^^^^^^^^^^^ MaintainerWithoutProxy`,
      GENTOO,
    ));

  it("need someone to proxy", () =>
    check(
      "ProxyWithoutProxied",
      `${entry("project", "proxy-maint@gentoo.org")}\n${" ".repeat(34)}${"^".repeat(22)} ProxyWithoutProxied`,
      GENTOO,
    ));

  it("are content with both", () =>
    check(
      ["MaintainerWithoutProxy", "ProxyWithoutProxied", "MaintainerNeeded"],
      entry("person", "a@example.org") + entry("project", "proxy-maint@gentoo.org"),
      GENTOO,
    ));

  it("are marked when missing", () =>
    fix(
      "MaintainerNeeded",
      "\t<stabilize-allarches/>",
      "\t<!-- maintainer-needed -->\n\t<stabilize-allarches/>",
      GENTOO,
    ));

  it("lose the mark when found", () =>
    fix(
      "MaintainerNeeded",
      `<!-- maintainer-needed -->\n${entry("person", "a@example.org")}`,
      entry("person", "a@example.org"),
      GENTOO,
    ));

  it("have the right type", () =>
    fix("WrongMaintainerType", entry("person", "tools@gentoo.org"), entry("project", "tools@gentoo.org"), PROJECTS));

  it("name a project that exists", () =>
    fix(
      "NonexistentProjectMaintainer",
      entry("project", "tool@gentoo.org"),
      entry("project", "tools@gentoo.org"),
      PROJECTS,
    ));

  it("need a file", () =>
    expectFindings(
      ["PkgMissingMetadataXml", "CatMissingMetadataXml"],
      "//! PkgMissingMetadataXml @ app-misc/widget/metadata.xml\n//! CatMissingMetadataXml @ app-misc/metadata.xml",
      setup(GENTOO),
    ));
});

describe("remote-ids", () => {
  const upstream = (type: string, id: string) =>
    `\t<upstream>\n\t\t<remote-id type="${type}">${id}</remote-id>\n\t</upstream>`;
  const ebuild = (text: string) => ({ [WIDGET_EBUILD]: `${CLEAN_EBUILD}${text}\n` });

  it("are names, not addresses", () =>
    fix(
      "InvalidRemoteID",
      upstream("github", "https://github.com/acme/widget.git"),
      upstream("github", "acme/widget"),
    ));

  it.each([
    ["https://github.com/acme/widget/archive/v1.tar.gz", "github", "acme/widget"],
    ["https://gitlab.com/acme/tools/widget/-/archive/1/widget.tar.gz", "gitlab", "acme/tools/widget"],
    ["https://files.pythonhosted.org/packages/source/w/widget/widget-1.tar.gz", "pypi", "widget"],
    ["https://downloads.sourceforge.net/project/widget/widget-1.tar.gz", "sourceforge", "widget"],
  ])("are read from %s", (url, type, id) =>
    fix(
      "MissingRemoteId",
      "\t<stabilize-allarches/>",
      `\t<stabilize-allarches/>\n${upstream(type, id)}`,
      ebuild(`SRC_URI="${url}"`),
    ),
  );

  it("are not read from patches, bundles, optional files or accounts", () =>
    check(
      "MissingRemoteId",
      "",
      ebuild(`HOMEPAGE="https://github.com/sponsors/acme"
        SRC_URI="https://github.com/a/b/1.patch https://github.com/a/b/w-deps.tar.xz doc? ( https://github.com/a/b/d.zip )"`),
    ));
});

describe("local flags", () => {
  const files = {
    [WIDGET_EBUILD]: `${CLEAN_EBUILD}IUSE="+gears zlib ssl big_cog video_cards_new"\n`,
    "profiles/use.desc": "zlib - Add support for compression\nssl - Add support for secure sockets\n",
    "profiles/desc/video_cards.desc": "old - The old card\n",
  };
  const codes = [
    "UnusedLocalUse",
    "MissingLocalUseDesc",
    "MatchingGlobalUse",
    "ProbableGlobalUse",
    "ProbableUseExpand",
    "UnderscoreInUseFlag",
  ];

  it("are judged one by one", () =>
    check(
      codes,
      `
      <use>
      <flag name="geras">Turn</flag>
                  ^^^^^ UnusedLocalUse: Did you mean \`gears\`
      <flag name="zlib">Add support for compression</flag>
                  ^^^^ MatchingGlobalUse
      <flag name="ssl">Adds support for secure socket</flag>
                  ^^^ ProbableGlobalUse
      <flag name="big_cog"/>
                  ^^^^^^^ UnderscoreInUseFlag: big-cog
                  ^^^^^^^ MissingLocalUseDesc
      <flag name="video_cards_new">New</flag>
                  ^^^^^^^^^^^^^^^ ProbableUseExpand: VIDEO_CARDS
      </use>`,
      files,
    ));

  it.each(["inherit absent", 'IUSE="$(probe)"', 'IUSE="'])("are not called unused after %s", (text) =>
    check("UnusedLocalUse", '<use><flag name="cog">Cog</flag></use>', {
      "app-misc/widget/widget-2.ebuild": `EAPI=8\n${text}\n`,
    }),
  );
});
