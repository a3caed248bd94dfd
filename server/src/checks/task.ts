import { createAnalysis } from "../analysis/analyse";
import type { Task } from "../analysis/parallel";
import { UserError } from "../base/errors";
import { MAX_SOURCE_BYTES } from "../base/source-file";
import { WriteError, type Step } from "../changes/steps";
import type { Recorded } from "../repository/input-log";
import type { Workspace } from "../repository/workspace";
import { packageContextOf } from "./contexts";
import { fixUnit } from "./fix-files";
import { resultOf, type CheckResult, type Report } from "./report";
import { summaryOfPackage } from "./repository/summary";
import { checkPackageIn } from "./run";
import type { PackageSummary } from "./rule";
import type { CheckOptions } from "./selection";
import { reportsOfUnit, type CheckUnit } from "./units";

export interface CheckJob {
  readonly unit: CheckUnit;
  readonly options: CheckOptions;
  /** "count" finds out how many findings have a safe fix, and "apply" writes those fixes to disk. */
  readonly fixes?: "count" | "apply" | undefined;
  /** Asks for the `summary` of a package. */
  readonly summarises?: boolean;
  /** For a repository's own unit. */
  readonly summaries?: ReadonlyMap<string, PackageSummary>;
}

export interface CheckOutcome {
  /** After the fixes, if they were applied. */
  readonly results: readonly CheckResult[];
  readonly fixCount: number;
  readonly changedPaths: readonly string[];
  /** What could not be read, or was left unfixed. */
  readonly failures: readonly string[];
  /** What the fixes wrote, for undoing it. */
  readonly written: readonly Step[];
  readonly writeError?: Pick<WriteError, "failure" | "unrestored">;
  readonly summary?: PackageSummary | undefined;
}

const NOTHING: CheckOutcome = { results: [], fixCount: 0, changedPaths: [], failures: [], written: [] };

export const checkTask: Task<CheckJob, Recorded<CheckOutcome>> = {
  name: "check",
  run: (workspace, job) => workspace.inputs.record(() => outcomeOf(workspace, job)),
};

async function findingsOf(
  workspace: Workspace,
  { unit, options, summarises, summaries }: CheckJob,
): Promise<{ readonly reports: readonly Report[]; readonly summary?: PackageSummary }> {
  const context =
    summarises && unit.kind === "package" && packageContextOf(workspace, unit.path, undefined, createAnalysis);
  if (!context) return { reports: await reportsOfUnit(workspace, unit, options, summaries) };
  return { reports: checkPackageIn(context, options), summary: summaryOfPackage(context) };
}

async function outcomeOf(workspace: Workspace, job: CheckJob): Promise<CheckOutcome> {
  const { unit, options, fixes } = job;
  const written: Step[] = [];
  try {
    const fixed = fixes === "apply" ? await fixUnit(workspace, unit, options, written) : undefined;
    const { reports, summary } = fixed ? { ...fixed, summary: undefined } : await findingsOf(workspace, job);
    const fixable = fixes === "count" ? reports.filter((report) => report.fixes().some(({ isSafe }) => isSafe)) : [];
    return {
      results: reports.map(resultOf),
      fixCount: fixed?.fixCount ?? fixable.length,
      changedPaths: fixed?.changedPaths ?? [],
      failures: [
        ...(unit.kind === "package" ? unreadableEbuildsIn(workspace, unit.path) : []),
        ...(fixed?.refusals ?? []),
      ],
      written,
      summary,
    };
  } catch (error) {
    if (error instanceof WriteError) {
      return { ...NOTHING, written, writeError: { failure: error.failure, unrestored: error.unrestored } };
    }
    if (error instanceof UserError) return { ...NOTHING, written, failures: [error.message] };
    throw error;
  }
}

function unreadableEbuildsIn(workspace: Workspace, directory: string): string[] {
  return workspace
    .list(directory)
    .filter(({ name, kind }) => name.endsWith(".ebuild") && kind !== "directory")
    .map(({ name }) => `${directory}/${name}`)
    .filter((path) => !workspace.readSource(path))
    .map((path) => `${path} cannot be read, or is larger than the limit of ${MAX_SOURCE_BYTES} bytes.`);
}
