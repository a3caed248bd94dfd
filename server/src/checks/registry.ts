import { configRules } from "./config-file";
import { evaluatedRules } from "./evaluated/rules";
import { packageRules } from "./package/rules";
import type { Rule } from "./rule";
import { savedFormRules } from "./saved-form";
import { sourceRules } from "./source/rules";

const AUTOGEN_FILE = /\.tmpl$|\/autogen\.(ya?ml|py)$/;

/** Every rule but those on autogens. */
export const CORE_RULES: readonly Rule[] = [
  ...savedFormRules,
  ...evaluatedRules,
  ...sourceRules,
  ...packageRules,
  ...configRules(loadAllRules),
];

export function isAutogenFile(path: string): boolean {
  return AUTOGEN_FILE.test(path);
}

/** Loads Jinja and YAML too, which no ebuild should wait for. */
export async function loadAllRules(): Promise<readonly Rule[]> {
  const { autogenRules } = await import("./autogen/rules");
  return [...CORE_RULES, ...autogenRules];
}
