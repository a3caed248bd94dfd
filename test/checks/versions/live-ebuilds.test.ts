import { it } from "vitest";
import { describeRule, expectFindings } from "../../support/findings";
import { keyworded } from "../../support/samples/profiles";
import { LIVE, other } from "./support";

describeRule("StaleLiveEAPI", {
  finds: [
    keyworded("") + other("9999", `«EAPI»=7\nSLOT=0\n${LIVE}`),
    keyworded("") + other("9999", `EAPI=7\nSLOT=1\n${LIVE}`),
    keyworded("") + other("9999", keyworded("", LIVE)),
  ],
});

it("finds a package that has only live ebuilds", async () => {
  await expectFindings("LiveOnlyPackage", `${keyworded("", LIVE)}\n//! LiveOnlyPackage @ app-misc/widget`);
  await expectFindings("LiveOnlyPackage", keyworded("", LIVE) + other("0.9", keyworded("")));
});
