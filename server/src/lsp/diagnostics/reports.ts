import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { analyse } from "../../analysis/analyse";
import { advanceExploration, isExplored } from "../../analysis/dry-run/explore";
import type { SourceFile } from "../../base/source-file";
import type { Report } from "../../checks/report";
import { checkFile, needsDryRun } from "../../checks/run";
import type { Workspace } from "../../repository/workspace";

/** Lets the completion and the hover that follow a keystroke go first. */
const DRY_RUN_DELAY_MS = 10;

export interface CurrentReports {
  readonly reports: Promise<Report[]>;
  /** The findings of the dry run are still to come: see `finishDryRun`. */
  readonly lacksDryRun: boolean;
}

// Code actions are asked for on every move of the cursor. Reports hold on to a whole analysis, so only the last stay.
let latest: (CurrentReports & { readonly source: SourceFile; readonly revision: number }) | undefined;

/** What can be said without waiting for the dry run. */
export function reportsSoFar(workspace: Workspace, source: SourceFile): CurrentReports {
  const lacksDryRun = needsDryRun(workspace, source) && !isExplored(analyse(workspace, source));
  if (latest?.source !== source || latest.revision !== workspace.revision || latest.lacksDryRun !== lacksDryRun) {
    const reports = checkFile(workspace, source, { skipsDryRun: lacksDryRun });
    latest = { source, revision: workspace.revision, reports, lacksDryRun };
  }
  return latest;
}

export function currentReports(workspace: Workspace, source: SourceFile): Promise<Report[]> {
  return reportsSoFar(workspace, source).reports;
}

/** Gives way between two sets of flags. False when an edit has cancelled it. */
export async function finishDryRun(workspace: Workspace, source: SourceFile): Promise<boolean> {
  await sleep(DRY_RUN_DELAY_MS);
  while (workspace.readSource(source.path) === source) {
    if (advanceExploration(analyse(workspace, source))) return true;
    await nextTurn().then(nextTurn);
  }
  return false;
}
