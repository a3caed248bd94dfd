import { buildRules } from "./build/rules";
import { configRules } from "./config-file";
import { evaluatedRules } from "./evaluated/rules";
import { gitRules } from "./git/rules";
import { packageRules } from "./package/rules";
import { profileRules } from "./profiles/rules";
import { repositoryRules } from "./repository/rules";
import { reviewRules } from "./review/rules";
import type { Rule } from "./rule";
import { encodingRules } from "./encodings";
import { solvabilityRules } from "./solvability/rules";
import { sourceRules } from "./source/rules";
import { urlRules } from "./urls/rules";
import { versionRules } from "./versions/rules";

/** Every rule but those on autogens, under its heading in the rule reference. */
export const RULE_GROUPS: Readonly<Record<string, readonly Rule[]>> = {
  "Encodings and line ends": encodingRules,
  "What an ebuild evaluates to": evaluatedRules,
  "How ebuilds and eclasses are written": sourceRules,
  "What the phases would do": buildRules,
  "What the profiles allow": solvabilityRules,
  "What a review would ask for": reviewRules,
  "Packages and categories": packageRules,
  "Versions of a package, and virtuals": versionRules,
  "Profiles and layout.conf": profileRules,
  "A whole repository": repositoryRules,
  "Changes and commits": gitRules,
  URLs: urlRules,
  Configuration: configRules(loadAllRules),
};

export const CORE_RULES: readonly Rule[] = Object.values(RULE_GROUPS).flat();

/** Loads Jinja and YAML too, which no ebuild should wait for. */
export async function loadAllRules(): Promise<readonly Rule[]> {
  const { autogenRules } = await import("./autogen/rules");
  return [...CORE_RULES, ...autogenRules];
}
