import type { Rule } from "../rule";

export const buildRules: readonly Rule[] = [];
