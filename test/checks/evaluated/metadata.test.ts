import { test } from "vitest";
import { expectFixed, expectInRepository, expectMarked, type Case, type FixCase } from "./support";

test.for<Case>([
  ["BadDescription", 'DESCRIPTION="«Widget»"', "repeats"],
  ["BadDescription", 'DESCRIPTION="Widgets, gadgets etc."'],
  ["BadDescription", `DESCRIPTION="«${"x".repeat(81)}»"`, "81 characters"],
  ["BadHomepage", 'HOMEPAGE="«example.org» «htps»://example.org"', "Did you mean `https`?"],
  ["BadKeywords", 'KEYWORDS="«-*»"'],
  ["BadKeywords", 'KEYWORDS="-* ~amd64"'],
  ["UnknownKeywords", 'KEYWORDS="-* ~«amd46» -x86 *"', "Did you mean `amd64`?"],
  ["OverlappingKeywords", 'KEYWORDS="amd64 «~amd64»"'],
  ["DuplicateKeywords", 'KEYWORDS="~amd64 «~amd64»"'],
  ["UnsortedKeywords", 'KEYWORDS="amd64 «~x86 arm64»"'],
  ["UnsortedKeywords", 'KEYWORDS="-* amd64 -arm64 ~x86 ~arm64-macos ~x64-macos"'],
  ["MissingLicense", '«LICENSE»=""'],
  ["MissingLicense", "inherit absent"],
  ["UnknownLicense", 'LICENSE="|| ( MIT «GPL-3.0-or-later» )"', "Did you mean `GPL-3+`?"],
  ["DeprecatedLicense", 'LICENSE="«Vague»"'],
  ["MissingLicenseRestricts", 'LICENSE="«Terms»"\nSRC_URI="https://example.org/a.tgz"', "`bindist mirror`"],
  ["MissingLicenseRestricts", 'LICENSE="|| ( Terms MIT )"'],
  ["MissingLicenseRestricts", 'LICENSE="ssl? ( Terms )"\nRESTRICT="ssl? ( bindist )"'],
  ["UnknownRestrict", 'RESTRICT="test «miror»"', "Did you mean `mirror`?"],
  ["UnknownProperties", 'PROPERTIES="live «alive»"'],
  ["MissingTestRestrict", 'IUSE="«test»"\nRESTRICT="x86? ( test )"'],
  ["MissingTestRestrict", 'IUSE="test"\nRESTRICT="!test? ( test )"'],
  ["MissingUri", 'SRC_URI="«${P}.tgz»"'],
  ["MissingUri", 'SRC_URI="${P}.tgz"\nRESTRICT="fetch"'],
  ["BadProtocol", 'SRC_URI="«gopher»://example.org/a.tgz mirror+https://example.org/b.tgz"'],
  ["UnknownMirror", 'SRC_URI="mirror://«archiv»/a.tgz mirror://archive/b.tgz"', "`archive`?"],
  ["RedundantUriRename", 'SRC_URI="https://example.org/${P}.tgz -> «${P}.tgz»"'],
  ["BadFilename", 'SRC_URI="https://example.org/«v${PV}.tar.gz» https://example.org/v${PV}.txt"'],
  ["BadFilename", 'SRC_URI="https://example.org/v${PV}.tar.gz -> ${P}.tar.gz"'],
  ["SrcUriFilenameDotPrefix", 'SRC_URI="https://example.org/a -> «.tgz»"'],
  ["TarballAvailable", 'SRC_URI="https://github.com/example/widget/archive/v1«.zip»"'],
  ["UnstableSrcUri", 'SRC_URI="«https://github.com/example/widget/pull/12.patch»"'],
  ["MissingUnpackerDep", 'SRC_URI="«https://example.org/a.zip» https://example.org/b.ZIP"'],
  ["MissingUnpackerDep", 'SRC_URI="https://example.org/a.rar"\nBDEPEND="app-arch/rar"'],
])("%s: %s", ([code, marked, message]) => expectMarked(code, marked, message));

test.for<FixCase>([
  ["BadDescription", 'DESCRIPTION="A maker of widgets."', 'DESCRIPTION="A maker of widgets"'],
  ["BadHomepage", 'HOMEPAGE="example.org"', 'HOMEPAGE="https://example.org"'],
  ["UnknownKeywords", 'KEYWORDS="~amd64 ~vax"', 'KEYWORDS="~amd64"', "Remove"],
  ["OverlappingKeywords", 'KEYWORDS="~amd64 amd64"', 'KEYWORDS="amd64"'],
  ["DuplicateKeywords", 'KEYWORDS="~amd64 ~amd64 x86"', 'KEYWORDS="~amd64 x86"'],
  ["UnsortedKeywords", 'KEYWORDS="~x64-macos x86  ~amd64"', 'KEYWORDS="~amd64 x86  ~x64-macos"'],
  ["UnknownLicense", 'LICENSE="GPL-2.0-only"', 'LICENSE="GPL-2"'],
  ["MissingLicenseRestricts", 'LICENSE="Terms"', 'LICENSE="Terms"\nRESTRICT="bindist"'],
  ["MissingTestRestrict", 'IUSE="test"', 'IUSE="test"\nRESTRICT="!test? ( test )"'],
  [
    "RedundantUriRename",
    'SRC_URI="https://example.org/${P}.tgz\n\t-> ${P}.tgz"',
    'SRC_URI="https://example.org/${P}.tgz"',
  ],
  ["BadFilename", 'SRC_URI="https://example.org/v${PV}.zip"', 'SRC_URI="https://example.org/v${PV}.zip -> ${P}.zip"'],
  [
    "MissingUnpackerDep",
    'SRC_URI="doc? ( https://example.org/a.zip )"',
    'SRC_URI="doc? ( https://example.org/a.zip )"\nBDEPEND="doc? ( app-arch/unzip )"',
  ],
])("the fix of %s: %s", ([code, before, after, title]) => expectFixed(code, before, after, title));

test("a virtual has no licence or home page", () =>
  expectInRepository(
    ["UnnecessaryLicense", "BadHomepage"],
    `
    //- virtual/widget/widget-1.ebuild
    EAPI=8
    HOMEPAGE="https://example.org"
    ^^^^^^^^ BadHomepage
    LICENSE="MIT"
    ^^^^^^^ UnnecessaryLicense
    `,
  ));
