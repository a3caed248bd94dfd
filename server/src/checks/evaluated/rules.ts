import type { Rule } from "../rule";
import { dependencyRules } from "./dependencies";
import { dependencyTargetRules } from "./dependency-targets";
import { descriptionRules } from "./description";
import { distfileRules } from "./distfiles";
import { eapiRules } from "./eapi";
import { flagUseRules } from "./flag-use";
import { iuseRules } from "./iuse";
import { keywordRules } from "./keywords";
import { licenseRules } from "./licenses";
import { malformedSpecRules } from "./malformed-specs";
import { missingFilesdirFile } from "./missing-filesdir-file";
import { misspellingRules } from "./misspellings";
import { crossSlotRangeDep } from "./cross-slot-range-dep";
import { oldPackageNameDep } from "./old-package-name-dep";
import { perlRules } from "./perl";
import { rubyCompatUpdate } from "./ruby-compat-update";
import { useFlagWithoutDeps } from "./use-flag-without-deps";
import { restrictionRules } from "./restrictions";
import { sourcingRules } from "./sourcing";
import { toolDependencyRules } from "./tool-dependencies";
import { visibilityRules } from "./visibility";

/** Rules on what an ebuild evaluates to. */
export const evaluatedRules: readonly Rule[] = [
  ...sourcingRules,
  ...eapiRules,
  ...malformedSpecRules,
  ...descriptionRules,
  ...distfileRules,
  ...licenseRules,
  ...keywordRules,
  ...iuseRules,
  ...flagUseRules,
  ...restrictionRules,
  ...dependencyRules,
  ...dependencyTargetRules,
  ...visibilityRules,
  oldPackageNameDep,
  crossSlotRangeDep,
  useFlagWithoutDeps,
  ...perlRules,
  rubyCompatUpdate,
  ...toolDependencyRules,
  ...misspellingRules,
  missingFilesdirFile,
];
