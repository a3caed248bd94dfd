import { it } from "vitest";
import { describeRule, expectFindings } from "../../support/findings";

it("compares the lists of a repository with each other and with its folders", () =>
  expectFindings(
    [
      "NonexistentProfilePath",
      "UnusedProfileDirs",
      "ArchesWithoutProfiles",
      "ArchesOutOfSync",
      "NonexistentCategories",
      "UnknownCategoryDirs",
    ],
    `
    EAPI=8
    //- profiles/profiles.desc
    amd64 default/amd64 stable
    amd64 gone dev
          ^^^^ NonexistentProfilePath
    //- profiles/arch.list
    amd64
    x86
    ^^^ ArchesWithoutProfiles
    ^^^ ArchesOutOfSync
    //- profiles/arches.desc
    amd64 stable
    arm testing
    ^^^ ArchesOutOfSync
    //- profiles/categories
    app-misc
    dev-libs
    ^^^^^^^^ NonexistentCategories
    //! UnusedProfileDirs @ profiles/default/forgotten
    //! UnknownCategoryDirs @ dev-util
    `,
    {
      files: {
        "profiles/default/amd64/parent": "../../base\n",
        "profiles/default/forgotten/deep/eapi": "5\n",
        "profiles/base/package.mask/one": "",
        "profiles/desc/cards.desc": "",
        "dev-util/tool/tool-1.ebuild": "EAPI=8\n",
        "ci-scripts/run": "",
      },
    },
  ));

describeRule("UnknownLicenses", {
  path: "profiles/license_groups",
  files: { "licenses/MIT": "" },
  finds: ["FREE MIT «Gone»\nALL @FREE «@GONE»"],
  fixes: [["FREE «MTI»", "FREE MIT"]],
});
