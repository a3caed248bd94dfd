import { it } from "vitest";
import { expectFindings } from "../../support/findings";
import { RESOURCES, USER } from "./support";

const UNUSED = ["UnusedEclasses", "UnusedLicenses", "UnusedMirrors"];

it("finds eclasses, licences and mirrors that no ebuild uses", async () => {
  const fixture = `${USER}
//- eclass/spare.eclass
//! UnusedEclasses
//- licenses/SPARE
//! UnusedLicenses
//- profiles/thirdpartymirrors
depot https://example.org
spare https://example.org
^^^^^ UnusedMirrors`;
  await expectFindings(UNUSED, fixture, { files: RESOURCES });
});

it("takes for used what an ebuild names that cannot be evaluated", async () => {
  await expectFindings(UNUSED, USER.replace("inherit", "if program; then :\ninherit"), { files: RESOURCES });
});
