import { describeRule } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";

const LIVE = 'PROPERTIES="live"';

describeRule("VisibleVcsPkg", {
  files: { ...PROFILES, "profiles/default/arm64/package.mask": "app-misc/widget\n" },
  finds: [keyworded("", LIVE), keyworded("~arm64", LIVE), keyworded("~amd64")],
  fixes: [[keyworded("«amd64 ~x86»", LIVE), keyworded("", LIVE)]],
});
