import { setTimeout as sleep } from "node:timers/promises";
import { analyse } from "../../analysis/analyse";
import { isExplored } from "../../analysis/dry-run/explore";
import { lazy, memoize } from "../../base/lazy";
import { groupBy } from "../../base/lists";
import { encloses, type SourceFile } from "../../base/source-file";
import { prepareLateRules } from "../../checks/late-task";
import { compareReports, type Report } from "../../checks/report";
import { checkDryRun, checkFile, hasLateDocumentRules, needsDryRun } from "../../checks/run";
import type { Workspace } from "../../repository/workspace";
import { reportsAgainstHead } from "./head";
import { lateThreadFor, type LateThread } from "./late-thread";

/** Lets the completion and the hover that follow a keystroke go first. */
const DRY_RUN_DELAY_MS = 4;

export interface CurrentReports {
  readonly reports: Promise<Report[]>;
  /** The findings of the dry run are still to come: see `finishDryRun`. */
  readonly lacksDryRun: boolean;
}

/** What the other thread has found in one text. */
interface LateReports {
  /** Of the workspace, when it was asked. */
  readonly revision: number;
  readonly reports: readonly Report[];
  withFixes(): Promise<readonly Report[]>;
}

interface LateCheck {
  asked?: { readonly revision: number; readonly answer: Promise<unknown> };
  found?: LateReports;
}

const lateCheckOf = memoize<SourceFile, LateCheck>(() => ({}));

interface Checked {
  readonly source: SourceFile;
  readonly revision: number;
  /** All that was found in this thread. */
  readonly reports: Promise<Report[]>;
  readonly skipsDryRun: boolean;
}

// Code actions are asked for on every move of the cursor. Reports hold on to a whole analysis, so only the last stay.
let latest: Checked | undefined;

function merged(first: readonly Report[], second: readonly Report[]): Report[] {
  const all = [...first, ...second];
  const byCode = groupBy(all, ({ code }) => code);
  const isRepeated = ({ rule, span }: Report) =>
    byCode.get(rule.yieldsTo ?? "")?.some((other) => span && other.span && encloses(span, other.span));
  return all.filter((report) => !isRepeated(report)).sort(compareReports);
}

function threadFor(workspace: Workspace, source: SourceFile): LateThread | undefined {
  const hasLateRules = needsDryRun(workspace, source) || hasLateDocumentRules(workspace, source);
  return hasLateRules ? lateThreadFor(workspace, source) : undefined;
}

function reportsOfThisThread(workspace: Workspace, source: SourceFile, skipsDryRun: boolean): Promise<Report[]> {
  const { revision } = workspace;
  const isKnown = latest?.source === source && latest.revision === revision;
  if (latest && isKnown && latest.skipsDryRun === skipsDryRun) return latest.reports;
  if (latest && isKnown && latest.skipsDryRun && source.path.endsWith(".ebuild")) {
    const late = checkDryRun(workspace, source);
    latest = { source, revision, skipsDryRun, reports: latest.reports.then((early) => merged(early, late)) };
  } else {
    const own = checkFile(workspace, source, { skipsDryRun });
    const ofChanges = reportsAgainstHead(workspace, source);
    latest = { source, revision, skipsDryRun, reports: own.then((found) => merged(found, ofChanges)) };
  }
  return latest.reports;
}

/** What can be said without waiting for the dry run. */
export function reportsSoFar(workspace: Workspace, source: SourceFile): CurrentReports {
  if (!threadFor(workspace, source)) {
    const lacksDryRun = needsDryRun(workspace, source) && !isExplored(analyse(workspace, source));
    return { lacksDryRun, reports: reportsOfThisThread(workspace, source, lacksDryRun) };
  }
  // After a change to another file, what was found in this text stands until the thread has looked again.
  const { found } = lateCheckOf(source);
  const reports = reportsOfThisThread(workspace, source, true).then((early) => merged(early, found?.reports ?? []));
  return { reports, lacksDryRun: found?.revision !== workspace.revision };
}

/** The same, with the fixes of those for which `isWanted` holds. */
export async function currentReports(
  workspace: Workspace,
  source: SourceFile,
  isWanted: (report: Report) => boolean = () => true,
): Promise<Report[]> {
  const { found } = lateCheckOf(source);
  if (!found?.reports.some(isWanted) || !threadFor(workspace, source)) return reportsSoFar(workspace, source).reports;
  return merged(await reportsOfThisThread(workspace, source, true), await found.withFixes());
}

/** False when an edit has cancelled it. */
export async function finishDryRun(workspace: Workspace, source: SourceFile): Promise<boolean> {
  await sleep(DRY_RUN_DELAY_MS);
  const isCurrent = (): boolean => workspace.readSource(source.path) === source;
  const check = lateCheckOf(source);
  while (isCurrent()) {
    const thread = threadFor(workspace, source);
    if (!thread) return prepareLateRules(workspace, source, isCurrent);
    const { revision } = workspace;
    if (check.found?.revision === revision) return true;
    if (check.asked?.revision !== revision) check.asked = { revision, answer: ask(thread, source, revision) };
    await check.asked.answer;
  }
  return false;
}

async function ask(thread: LateThread, source: SourceFile, revision: number): Promise<void> {
  const reports = await thread.check(source, false);
  if (!reports) return;
  const withFixes = lazy(async () => (await thread.check(source, true)) ?? reports);
  lateCheckOf(source).found = { revision, reports, withFixes };
}
