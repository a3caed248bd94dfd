import type { Rule } from "../rule";

/** Rules on templates and autogens. Loaded only when such a file is checked, as they need Jinja and YAML. */
export const autogenRules: readonly Rule[] = [];
