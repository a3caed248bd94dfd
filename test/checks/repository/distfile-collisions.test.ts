import { it } from "vitest";
import { expectFindings } from "../../support/findings";

it("finds one name for two distfiles, and two names for one", async () => {
  await expectFindings(
    ["ConflictingChksums", "MatchingChksums"],
    `
    EAPI=8
    //- app-misc/widget/Manifest
    DIST a.tgz 1 SHA512 aa
    DIST b.tgz 1 SHA512 bb
    DIST x%2F@v%2Fv1.mod 1 SHA512 dd
    //- dev-libs/a/a-1.ebuild
    //- dev-libs/a/Manifest
    DIST a.tgz 1 SHA512 cc
         ^^^^^ ConflictingChksums: another file in app-misc/widget
    DIST b.tgz 1 SHA512 bb
    DIST c.tgz 1 SHA512 bb
         ^^^^^ MatchingChksums: the same file as \`b.tgz\`
    DIST x%2F@v%2Fv2.mod 1 SHA512 dd
    `,
  );
});
