import { describeRule } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";
import { LIVE, marked, other } from "./support";

describeRule("RedundantVersion", {
  files: { ...PROFILES, "profiles/default/amd64/small/package.mask": "=app-misc/widget-3\n" },
  finds: [
    [marked(keyworded("~amd64")) + other("2", keyworded("amd64 ~x86")), "Version 2 has all"],
    keyworded("amd64") + other("2", keyworded("~amd64")),
    keyworded("~amd64") + other("2", keyworded("~amd64").replace('"0"', '"2"')),
    keyworded("~amd64") + other("3", keyworded("~amd64")),
    keyworded("~amd64") + other("9999", keyworded("~amd64", LIVE)),
  ],
});
