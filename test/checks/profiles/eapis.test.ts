import { it } from "vitest";
import { expectFindings } from "../../support/findings";

const CODES = ["BannedProfileEapi", "DeprecatedProfileEapi", "LaggingProfileEapi"];
const files = {
  "metadata/layout.conf": "masters =\nprofile-eapis-banned = 0 1\nprofile-eapis-deprecated = 5\n",
  "profiles/bare/parent": "../base\n",
};

it("finds EAPIs that are refused, or older than a parent's", () =>
  expectFindings(
    CODES,
    `
    //- profiles/profiles.desc
    amd64 base stable
    amd64 bare stable
          ^^^^ LaggingProfileEapi: \`base\` has EAPI 5
    //- profiles/base/eapi
    5
    ^ DeprecatedProfileEapi
    //- profiles/old/eapi
    1
    ^ BannedProfileEapi
    //! BannedProfileEapi @ profiles/bare
    `,
    { files },
  ));

it("takes the default from profiles/eapi since EAPI 9", () =>
  expectFindings(
    CODES,
    "//- profiles/profiles.desc\namd64 bare stable\n//- profiles/eapi\n9\n//- profiles/base/eapi\n8",
    { files },
  ));
