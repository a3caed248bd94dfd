import type { DryRun } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { Workspace } from "../../repository/workspace";

/** The words of USE that were chosen in the view, by the ebuild's path. */
export const chosenFlagsIn = memoize<Workspace, Map<string, readonly string[]>>(() => new Map());

export function chosenUseOf({ workspace, source }: Analysis): readonly string[] {
  return chosenFlagsIn(workspace).get(source.path) ?? [];
}

/** What another thread's runs gave, by their words of USE. */
export const expansionsMadeFor = memoize<Analysis, Map<string, DryRun["expansions"]>>(() => new Map());
