import { it } from "vitest";
import { expectFindings } from "../../support/findings";

it("checks the numbers of users and groups", async () => {
  await expectFindings(
    ["MissingAccountIdentifier", "OutsideRangeAccountIdentifier", "ConflictingAccountIdentifiers"],
    `
    //- metadata/qa-policy.conf
    [user-group-ids]
    uid-range = 0-749,65534
    //- acct-user/a/a-0.ebuild
    ACCT_USER_ID=7
    ^^^^^^^^^^^^ ConflictingAccountIdentifiers: acct-user/b
    //- acct-user/b/b-0.ebuild
    ACCT_USER_ID=7
    ^^^^^^^^^^^^ ConflictingAccountIdentifiers
    //- acct-user/c/c-0.ebuild
    ACCT_USER_ID=750
    ^^^^^^^^^^^^ OutsideRangeAccountIdentifier
    //- acct-user/d/d-0.ebuild
    ACCT_USER_ID=-1
    ^^^^^^^^^^^^ MissingAccountIdentifier
    //- acct-user/e/e-0.ebuild
    ACCT_USER_ID=65534
    //- acct-user/e/e-1.ebuild
    ACCT_USER_ID=65534
    //- acct-group/a/a-0.ebuild
    ACCT_GROUP_ID=750
    `,
  );
});
