import type { Rule } from "../rule";

/** Rules on the text of ebuilds and eclasses. */
export const sourceRules: readonly Rule[] = [];
