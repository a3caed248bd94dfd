import type { Severity } from "../checks/rule";
import { notification, request } from "./declare";

export interface CheckParams {
  readonly uri?: string | undefined;
  /** Only the folder at `uri`, or that of the file there, instead of its whole repository. */
  readonly isFolderOnly?: boolean | undefined;
  /** Also tries the URLs, as `check --net` does. */
  readonly triesUrls?: boolean | undefined;
}

export interface RuleCount {
  readonly code: string;
  readonly severity: Severity;
  readonly count: number;
}

export interface RuleCounts {
  /** The gravest first, and among those the most frequent. */
  readonly rules: readonly RuleCount[];
  /** The rule that the published findings are narrowed to. */
  readonly shownCode?: string | undefined;
}

export interface RepositoryCheck {
  /** Such as "Found 1 error, 3 notes." */
  readonly summary: string;
  readonly findingCount: number;
  /** Masters that were not found, files that could not be read, and URLs that gave no clear answer. */
  readonly warnings: readonly string[];
  readonly rules: RuleCounts["rules"];
}

/**
 * Checks the repository around `uri`, or without one those in the workspace folders. The findings are published in
 * place of those of an earlier check, and follow changes to each package from then on.
 */
export const CHECK_REPOSITORY = request<CheckParams, RepositoryCheck>("checkRepository");

/** Narrows the findings on files that are not open to one rule. Without a code, all are published again. */
export const FILTER_BY_RULE = request<{ readonly code?: string | undefined }, null>("filterByRule");

/** Sent after a repository check, and whenever its findings or their filter may have changed. */
export const DID_COUNT_RULES = notification<RuleCounts>("didCountRules");

/** Takes back the findings on files that are not open. */
export const CLEAR_REPOSITORY_CHECK = request<object, null>("clearRepositoryCheck");

/** A client that has this command says so under `capabilities.experimental.showRuleCommand`. It takes a rule's code. */
export const SHOW_RULE_COMMAND = "ebuild.showRule";
