import { setTimeout as sleep } from "node:timers/promises";
import { analyse } from "../../analysis/analyse";
import { exploreInTurns, isExplored } from "../../analysis/dry-run/explore";
import { groupBy } from "../../base/lazy";
import { encloses, type SourceFile } from "../../base/source-file";
import { compareReports, type Report } from "../../checks/report";
import { checkDryRun, checkFile, needsDryRun } from "../../checks/run";
import { readDependenciesAhead } from "../../checks/solvability/read-ahead";
import type { Workspace } from "../../repository/workspace";
import { reportsAgainstHead } from "./head";

/** Lets the completion and the hover that follow a keystroke go first. */
const DRY_RUN_DELAY_MS = 4;

export interface CurrentReports {
  readonly reports: Promise<Report[]>;
  /** The findings of the dry run are still to come: see `finishDryRun`. */
  readonly lacksDryRun: boolean;
}

// Code actions are asked for on every move of the cursor. Reports hold on to a whole analysis, so only the last stay.
let latest: (CurrentReports & { readonly source: SourceFile; readonly revision: number }) | undefined;

function merged(first: readonly Report[], second: readonly Report[]): Report[] {
  const all = [...first, ...second];
  const byCode = groupBy(all, ({ code }) => code);
  const isRepeated = ({ rule, span }: Report) =>
    byCode.get(rule.yieldsTo ?? "")?.some((other) => span && other.span && encloses(span, other.span));
  return all.filter((report) => !isRepeated(report)).sort(compareReports);
}

/** What can be said without waiting for the dry run. */
export function reportsSoFar(workspace: Workspace, source: SourceFile): CurrentReports {
  const lacksDryRun = needsDryRun(workspace, source) && !isExplored(analyse(workspace, source));
  const { revision } = workspace;
  if (latest?.source !== source || latest.revision !== revision) {
    const own = checkFile(workspace, source, { skipsDryRun: lacksDryRun });
    const ofChanges = reportsAgainstHead(workspace, source);
    const reports = own.then((found) => merged(found, ofChanges));
    latest = { source, revision, lacksDryRun, reports };
  } else if (latest.lacksDryRun && !lacksDryRun) {
    const late = checkDryRun(workspace, source);
    const reports = latest.reports.then((early) => merged(early, late));
    latest = { source, revision, lacksDryRun, reports };
  }
  return latest;
}

export function currentReports(workspace: Workspace, source: SourceFile): Promise<Report[]> {
  return reportsSoFar(workspace, source).reports;
}

/** False when an edit has cancelled it. */
export async function finishDryRun(workspace: Workspace, source: SourceFile): Promise<boolean> {
  await sleep(DRY_RUN_DELAY_MS);
  const isCurrent = (): boolean => workspace.readSource(source.path) === source;
  while (isCurrent()) {
    // A change to an eclass gives the same text another analysis.
    const analysis = analyse(workspace, source);
    await readDependenciesAhead(analysis, isCurrent);
    if (await exploreInTurns(analysis, () => isCurrent() && analyse(workspace, source) === analysis)) return true;
  }
  return false;
}
