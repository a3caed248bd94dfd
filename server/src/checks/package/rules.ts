import type { Rule } from "../rule";

/** Rules on metadata.xml, Manifest and the package's folder. */
export const packageRules: readonly Rule[] = [];
