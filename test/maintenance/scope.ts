import type { Plan } from "../../server/src/changes/plan";
import { workspaceOf } from "../support/fixture";
import type { Files } from "../support/memory-host";

export const scopeOf = (files: Files) => ({
  workspace: workspaceOf("", { files }),
  job: { progress: () => undefined },
});

/** The new text of each file by its path in the repository, and null for one that is removed. */
export const afterPlan = ({ changes }: Plan) =>
  Object.fromEntries(changes.map(({ path, after }) => [path.replace("/repo/", ""), after ?? null]));
