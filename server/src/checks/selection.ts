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
  /** Leaves out the rules that need the phases to be run or every profile to be read, which take most of the time. */
  readonly skipsDryRun?: boolean | undefined;
  /** Lets a rule ask git when a package was removed. That takes trust, and too long for a keystroke. */
  readonly readsHistory?: boolean | undefined;
}

export interface SelectedRule {
  readonly rule: Rule;
  /** Set when the user or the dialect chose one. */
  readonly severity: Severity | undefined;
}

interface Selection {
  readonly inputs: readonly unknown[];
  readonly selected: readonly SelectedRule[];
}

const latestSelections = new WeakMap<Repository | Workspace, Selection>();

/** The same list for as long as nothing that decides it changes. */
export function selectRules(
  rules: readonly Rule[],
  workspace: Workspace,
  repository: Repository | undefined,
  options: CheckOptions,
): readonly SelectedRule[] {
  const conf = repository && workspace.readSource(`${repository.root}/metadata/pkgcheck.conf`)?.text;
  const inputs = [rules, workspace.settings, conf, JSON.stringify([options.allRules, options.only, options.skip])];
  const latest = latestSelections.get(repository ?? workspace);
  if (latest?.inputs.every((input, index) => input === inputs[index])) return latest.selected;

  const byPkgcheck = parsePkgcheckConf(conf ?? "", repository?.name ?? "");
  const isOnByDefault = (rule: Rule) =>
    (!rule.isOptional || options.allRules === true) &&
    (!rule.isGentooOnly || repository?.isGentoo === true) &&
    !repository?.dialect.disabledRules.includes(rule.code);
  // The strongest says it: the command line, the editor's settings, .ebuildkit.jsonc, pkgcheck.conf, the default.
  const { only, skip } = options;
  const named = only ? rules.filter(({ code }) => only.includes(code)) : rules;
  const selected = named.flatMap((rule) => {
    const setting: RuleSetting | undefined = workspace.settings.rules[rule.code] ?? repository?.config.rules[rule.code];
    const isConfigured = () =>
      setting ? setting !== "off" : (isSelectedByPkgcheck(byPkgcheck, rule) ?? isOnByDefault(rule));
    const isOn = (only !== undefined || isConfigured()) && !skip?.includes(rule.code);
    const severity = setting && setting !== "off" ? setting : repository?.dialect.demotedRules[rule.code];
    return isOn ? { rule, severity } : [];
  });
  latestSelections.set(repository ?? workspace, { inputs, selected });
  return selected;
}
