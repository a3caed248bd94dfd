import type { Rule } from "../rule";
import { accountRules } from "./accounts";
import { distfileCollisionRules } from "./distfile-collisions";
import { folderRules } from "./folders";
import { unusedRules } from "./unused";
import { unusedInMastersRules } from "./unused-in-masters";

export const repositoryRules: readonly Rule[] = [
  ...unusedRules,
  ...unusedInMastersRules,
  ...distfileCollisionRules,
  ...folderRules,
  ...accountRules,
];
