import type { Rule } from "../rule";
import { descriptionRules } from "./description";
import { malformedSpecRules } from "./malformed-specs";
import { sourcingRules } from "./sourcing";

/** Rules on what an ebuild evaluates to. */
export const evaluatedRules: readonly Rule[] = [...sourcingRules, ...malformedSpecRules, ...descriptionRules];
