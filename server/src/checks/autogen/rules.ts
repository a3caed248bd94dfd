import type { Rule } from "../rule";
import { misnamedAutogen } from "./files";
import { generatorKeyRules } from "./generator-keys";
import { generatorTrapRules } from "./generator-traps";
import { lookupRules } from "./lookups";
import { pydepRules } from "./pydeps";
import { templateRules } from "./template";
import { versionRules } from "./versions";
import { structureRules } from "./yaml-structure";

/** Rules on templates and autogens. Loaded only when such a file is checked, as they need Jinja and YAML. */
export const autogenRules: readonly Rule[] = [
  misnamedAutogen,
  ...templateRules,
  ...structureRules,
  ...versionRules,
  ...lookupRules,
  ...generatorKeyRules,
  ...generatorTrapRules,
  ...pydepRules,
];

export { isReadAsUtf8 } from "./files";
export { checkRendered } from "./rendered";
