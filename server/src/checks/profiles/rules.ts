import type { Rule } from "../rule";
import { profileEapiRules } from "./eapis";
import { flagRules } from "./flags";
import { layoutRules } from "./layout";
import { listRules } from "./lists";
import { malformedRules } from "./malformed";
import { packageEntryRules } from "./packages";
import { systemSetMissingKeywords } from "./system-set-missing-keywords";
import { updateRules } from "./updates";

export const profileRules: readonly Rule[] = [
  ...malformedRules,
  ...packageEntryRules,
  ...flagRules,
  ...listRules,
  ...profileEapiRules,
  systemSetMissingKeywords,
  ...updateRules,
  ...layoutRules,
];
