import { describeRule } from "../../support/findings";
import { keyworded, PROFILES } from "../../support/samples/profiles";
import { marked, other } from "./support";

describeRule("DroppedKeywords", {
  files: PROFILES,
  finds: [
    keyworded("~amd64 -x86") + other("0.9", keyworded("amd64 x86")),
    keyworded("-* ~amd64") + other("0.9", keyworded("amd64 x86")),
    keyworded("~amd64") + other("0.9", keyworded("amd64 -x86 vax")),
    keyworded("") + other("0.9", keyworded("amd64")),
    keyworded("~amd64") + other("0.9", keyworded("x86")) + other("2", "EAPI=8\ninherit lost"),
  ],
  fixes: [[marked(keyworded("~amd64")) + other("0.9", keyworded("amd64 x86")), keyworded("~amd64 ~x86")]],
});
