import type { Rule } from "../rule";
import { droppedKeywords } from "./dropped-keywords";
import { liveEbuildRules } from "./live-ebuilds";
import { packageNameRules } from "./package-names";
import { redundantVersion } from "./redundant-version";
import { virtualRules } from "./virtuals";

/** Rules that compare the versions of a package with each other, or the package with others. */
export const versionRules: readonly Rule[] = [
  droppedKeywords,
  redundantVersion,
  ...liveEbuildRules,
  ...packageNameRules,
  ...virtualRules,
];
