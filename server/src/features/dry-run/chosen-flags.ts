import { memoize } from "../../base/lazy";
import type { Workspace } from "../../repository/workspace";

/** The words of USE that were chosen in the view, by the ebuild's path. */
export const chosenFlagsIn = memoize<Workspace, Map<string, readonly string[]>>(() => new Map());
