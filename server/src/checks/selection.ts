import { memoize } from "../host/lazy";
import { joinPath } from "../host/paths";
import type { SourceFile } from "../host/source-file";
import type { Repository } from "../repository/repository";
import type { RuleSetting } from "../repository/settings";
import type { Workspace } from "../repository/workspace";
import { isSelectedByPkgcheck, parsePkgcheckConf } from "./pkgcheck-conf";
import type { Rule, Severity } from "./rule";

/** Plain data, so that it can be sent to a worker. */
export interface CheckOptions {
  /** Adds the rules that are off by default. */
  readonly allRules?: boolean | undefined;
  /** Runs exactly these codes, whatever else is configured. */
  readonly only?: readonly string[] | undefined;
  readonly skip?: readonly string[] | undefined;
}

export interface SelectedRule {
  readonly rule: Rule;
  /** Set when the user chose one. */
  readonly severity: Severity | undefined;
}

/** The strongest says it: the command line, the editor's settings, .ebuildkit.jsonc, pkgcheck.conf, the default. */
export function selectRules(
  rules: readonly Rule[],
  workspace: Workspace,
  repository: Repository | undefined,
  options: CheckOptions,
): SelectedRule[] {
  const byPkgcheck = repository && pkgcheckChoiceOf(workspace, repository);
  const isOnByDefault = (rule: Rule) =>
    (!rule.isOptional || options.allRules === true) &&
    (!rule.isGentooOnly || repository?.isGentoo === true) &&
    !repository?.dialect.disabledRules.includes(rule.code);
  const selected: SelectedRule[] = [];
  for (const rule of rules) {
    const setting: RuleSetting | undefined = workspace.settings.rules[rule.code] ?? repository?.config.rules[rule.code];
    const isOn =
      options.only?.includes(rule.code) ?? (setting ? setting !== "off" : (byPkgcheck?.(rule) ?? isOnByDefault(rule)));
    if (isOn && !options.skip?.includes(rule.code)) {
      selected.push({ rule, severity: setting === "off" ? undefined : setting });
    }
  }
  return selected;
}

const pkgcheckChoices = new WeakMap<Repository, { source: SourceFile; byRule: (rule: Rule) => boolean | undefined }>();

function pkgcheckChoiceOf(
  workspace: Workspace,
  repository: Repository,
): ((rule: Rule) => boolean | undefined) | undefined {
  const source = workspace.readSource(joinPath(repository.root, "metadata/pkgcheck.conf"));
  if (!source) return undefined;
  if (pkgcheckChoices.get(repository)?.source !== source) {
    const selection = parsePkgcheckConf(source.text, repository.name);
    pkgcheckChoices.set(repository, { source, byRule: memoize((rule: Rule) => isSelectedByPkgcheck(selection, rule)) });
  }
  return pkgcheckChoices.get(repository)?.byRule;
}
