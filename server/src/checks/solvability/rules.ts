import type { Rule } from "../rule";
import { nonsolvableDepsRules } from "./nonsolvable-deps";
import { requiredUseDefaults } from "./required-use-defaults";
import { requiredUseUnsatisfiableRules } from "./required-use-unsatisfiable";
import { visibleVcsPkg } from "./visible-vcs-pkg";

/** Rules that look at an ebuild from each profile of profiles.desc. */
export const solvabilityRules: readonly Rule[] = [
  ...nonsolvableDepsRules,
  ...requiredUseUnsatisfiableRules,
  requiredUseDefaults,
  visibleVcsPkg,
];
