import { expect, it } from "vitest";
import { analyseFile } from "../../server/src/analysis/analyse";
import { describeMetadata } from "../../server/src/features/evaluated-metadata";
import { WIDGET_EBUILD, workspaceOf } from "../support/findings";

const describeEbuild = (fixture: string) =>
  describeMetadata(analyseFile(workspaceOf(fixture), `/repo/${WIDGET_EBUILD}`)!);

it("lays out each value, and says what an eclass added", () => {
  const text = describeEbuild(`
    EAPI=8
    inherit tool
    DESCRIPTION="A ( small ) widget"
    SRC_URI="https://example.org/v\${PV}.tar -> \${P}.tar"
    IUSE="a b"
    RDEPEND="a? ( x/one ) b? ( || ( x/two x/three ) )"
    src_install() { :; }
    //- eclass/tool.eclass
    IUSE="c"
    RDEPEND="c? ( x/four x/five )"
    tool_src_test() { :; }
    EXPORT_FUNCTIONS src_test
  `);
  expect(text).toBe(`# app-misc/widget-1.0::example

EAPI         8
DESCRIPTION  A ( small ) widget
SRC_URI      https://example.org/v1.0.tar -> widget-1.0.tar
IUSE
    a b
    # from tool.eclass
    c
RDEPEND
    a? ( x/one )
    b? (
        || (
            x/two
            x/three
        )
    )
    # from tool.eclass
    c? (
        x/four
        x/five
    )
INHERIT      tool
DEFINED_PHASES
    src_test       # tool_src_test
    src_install
`);
});

it.each([
  ['SLOT="0/$(date)"', /# Line 2: date is not run[^]*SLOT +0\/<unknown>/],
  ["inherit absent", /# Line 2: absent.eclass was not found[^]*RDEPEND +<unknown>/],
  ['die "no way"', /# Line 2: .*no way/],
  ['RDEPEND="a/b', /# Line 2: /],
  ['RDEPEND=") a/b ( ( c/d"', /RDEPEND\n {4}\)\n {4}a\/b\n {4}\(\n {8}\(\n {12}c\/d\n/],
])("shows what it can of %s", (line, expected) => {
  expect(describeEbuild(`EAPI=8\n${line}`)).toMatch(expected);
});
