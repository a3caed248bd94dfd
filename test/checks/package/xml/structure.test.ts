import { describe, expect, it } from "vitest";
import { sourceFromText } from "../../../../server/src/base/source-file";
import { checkFile } from "../../../../server/src/checks/run";
import { expectFindings, reportsIn, workspaceOf } from "../../../support/findings";
import { check, fix, GENTOO, setup, XML } from "./samples";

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
});

describe("maintainers in ::gentoo", () => {
  it("need a file", () =>
    expectFindings(
      ["PkgMissingMetadataXml", "CatMissingMetadataXml"],
      "//! PkgMissingMetadataXml @ app-misc/widget/metadata.xml\n//! CatMissingMetadataXml @ app-misc/metadata.xml",
      setup(GENTOO),
    ));
});
