import { RequestType } from "vscode-languageserver-protocol";

export interface RepositoryCheck {
  /** Such as "Found 1 error, 3 notes." */
  readonly summary: string;
  readonly findingCount: number;
  /** Masters that were not found, and files that could not be read. */
  readonly warnings: readonly string[];
}

/**
 * Checks the repository around `uri`, or without one those in the workspace folders. The findings are published, and
 * follow changes to each package from then on.
 */
export const CHECK_REPOSITORY = new RequestType<{ readonly uri?: string | undefined }, RepositoryCheck, void>(
  "ebuild/checkRepository",
);

/** Takes back the findings on files that are not open. */
export const CLEAR_REPOSITORY_CHECK = new RequestType<object, null, void>("ebuild/clearRepositoryCheck");

/** A client that has this command says so under `capabilities.experimental.showRuleCommand`. It takes a rule's code. */
export const SHOW_RULE_COMMAND = "ebuild.showRule";
