import { UserError } from "../../base/errors";
import type { Workspace } from "../workspace";
import { headOf, type Checkout } from "./checkout";
import { commitsIn, resolveRange, type Commit } from "./commits";
import { differencesBetween, differencesOnDisk, stagedDifferences, type Difference } from "./differences";
import { withoutDifferences } from "./snapshot";

/** A repository before and after some changes, whatever else is on disk. */
export interface Comparison {
  readonly root: string;
  readonly before: Workspace;
  readonly after: Workspace;
  readonly differences: readonly Difference[];
  /** None for what is staged. */
  readonly commits: readonly Commit[];
}

export async function compareStaged(workspace: Workspace, git: Checkout): Promise<Comparison> {
  const [unmerged, differences, onDisk] = await Promise.all([
    git.read(["ls-files", "-z", "--unmerged"]),
    headOf(git).then((head) => stagedDifferences(git, head)),
    differencesOnDisk(git),
  ]);
  const [conflict] = /(?<=\t)[^\0]+/.exec(unmerged) ?? [];
  if (conflict) throw new UserError(`${conflict} has a merge conflict. Resolve it and stage the file first.`);
  return { ...(await compare(workspace, git, differences, onDisk)), commits: [] };
}

export async function compareCommits(workspace: Workspace, git: Checkout, wanted?: string): Promise<Comparison> {
  const range = await resolveRange(git, wanted);
  const [differences, onDisk, commits] = await Promise.all([
    differencesBetween(git, range.base, range.tip),
    differencesOnDisk(git, range.tip),
    commitsIn(git, range),
  ]);
  return { ...(await compare(workspace, git, differences, onDisk)), commits };
}

async function compare(workspace: Workspace, git: Checkout, differences: Difference[], onDisk: Difference[]) {
  const after = await withoutDifferences(workspace, git, onDisk);
  return { root: git.root, before: await withoutDifferences(after, git, differences), after, differences };
}
