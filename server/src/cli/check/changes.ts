import { isInside, joinPath } from "../../base/paths";
import { UserError } from "../../base/errors";
import { requireRepository } from "../../changes/package-folder";
import { checkCommits, checkComparison, historyRulesAt } from "../../checks/git/run";
import { resultOf } from "../../checks/report";
import type { CheckOptions } from "../../checks/selection";
import type { CheckOutcome } from "../../checks/task";
import { unitAround, type CheckUnit } from "../../checks/units";
import { compareCommits, compareStaged } from "../../repository/git/comparison";
import type { Workspace } from "../../repository/workspace";
import type { CommandContext } from "../command-context";
import { checkoutAt } from "../commit-message";

export interface ChangeFlags extends CheckOptions {
  /** True without a range. */
  readonly commits?: string | true;
  readonly staged?: boolean;
}

export interface Changes {
  /** The files as they are staged or committed. */
  readonly workspace: Workspace;
  readonly units: CheckUnit[];
  /** The findings that need git. */
  readonly outcome: CheckOutcome;
}

/** What `--commits` or `--staged` selects: in the whole repository, unless `targets` name a part of it. */
export async function findChanges(
  context: CommandContext,
  targets: readonly string[],
  flags: ChangeFlags,
): Promise<Changes> {
  const paths = targets.map(context.resolve);
  const { root, name } = requireRepository(context.workspace, paths[0] ?? context.resolve("."));
  const stranger = paths.find((path) => !isInside(root, path) || !context.workspace.host.files.stat(path));
  if (stranger) throw new UserError(`${stranger} is not a file or folder of ${root}.`);
  const parts = targets.join() === "." ? [root] : paths;
  const isWanted = (path: string) => parts.some((part) => isInside(part, path) || isInside(path, part));

  const git = checkoutAt(context, root);
  const comparison = await (flags.staged
    ? compareStaged(context.workspace, git)
    : compareCommits(context.workspace, git, flags.commits === true ? undefined : flags.commits));
  const { after: workspace, differences, commits } = comparison;
  const units = differences
    .flatMap(({ path, oldPath }) => [path, oldPath])
    .flatMap((path) => unitAround(workspace, root, joinPath(root, path)) ?? [])
    .filter(({ path }) => isWanted(path) && workspace.host.files.stat(path));

  if (differences.length === 0) context.tell(flags.staged ? "Nothing is staged." : "These commits change nothing.");
  else if (!flags.only && historyRulesAt(workspace, root, flags).length === 0) {
    context.tell(
      `The rules on changes and commits are off in ::${name}. To turn them on, put ` +
        "`checks = +GitPkgCommitsCheck,+GitCommitMessageCheck` under [DEFAULT] in metadata/pkgcheck.conf.",
    );
  }
  const reports = [...checkComparison(comparison, flags), ...(await checkCommits(workspace, git, commits, flags))];
  const results = reports.filter(({ path }) => isWanted(path)).map(resultOf);
  return {
    workspace,
    units: [...new Map(units.map((unit) => [unit.path, unit])).values()],
    outcome: { results, fixCount: 0, changedPaths: [], failures: [], written: [] },
  };
}
