import { test } from "vitest";
import { describeRule, expectFindings } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("MissingLicense", { files, finds: ['«LICENSE»=""', "inherit absent"] });

describeRule("UnknownLicense", {
  files,
  finds: [['LICENSE="|| ( MIT «GPL-3.0-or-later» )"', "Did you mean `GPL-3+`?"]],
  fixes: [['LICENSE="«GPL-2.0-only»"', 'LICENSE="GPL-2"']],
});

describeRule("DeprecatedLicense", { files, finds: ['LICENSE="«Vague»"'] });

describeRule("MissingLicenseRestricts", {
  files,
  finds: [
    ['LICENSE="«Terms»"\nSRC_URI="https://example.org/a.tgz"', "`bindist mirror`"],
    'LICENSE="|| ( Terms MIT )"',
    'LICENSE="ssl? ( Terms )"\nRESTRICT="ssl? ( bindist )"',
  ],
  fixes: [['LICENSE="«Terms»"', 'LICENSE="Terms"\nRESTRICT="bindist"']],
});

test("a virtual has no licence or home page", () =>
  expectFindings(
    ["UnnecessaryLicense", "BadHomepage"],
    `
    //- virtual/widget/widget-1.ebuild
    EAPI=8
    HOMEPAGE="https://example.org"
    ^^^^^^^^ BadHomepage
    LICENSE="MIT"
    ^^^^^^^ UnnecessaryLicense
    `,
    { files },
  ));
