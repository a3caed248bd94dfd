import type { Task } from "../analysis/parallel";
import { UserError } from "../base/errors";
import { MAX_SOURCE_BYTES } from "../base/source-file";
import { WriteError, type Step } from "../changes/steps";
import type { Workspace } from "../repository/workspace";
import { fixUnit } from "./fix-files";
import { resultOf, type CheckResult } from "./report";
import type { CheckOptions } from "./selection";
import { reportsOfUnit, type CheckUnit } from "./units";

export interface CheckJob {
  readonly unit: CheckUnit;
  readonly options: CheckOptions;
  /** "count" finds out how many findings have a safe fix, and "apply" writes those fixes to disk. */
  readonly fixes?: "count" | "apply" | undefined;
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
}

const NOTHING: CheckOutcome = { results: [], fixCount: 0, changedPaths: [], failures: [], written: [] };

export const checkTask: Task<CheckJob, CheckOutcome> = {
  name: "check",
  async run(workspace, { unit, options, fixes }) {
    const written: Step[] = [];
    try {
      const fixed = fixes === "apply" ? await fixUnit(workspace, unit, options, written) : undefined;
      const reports = fixed?.reports ?? (await reportsOfUnit(workspace, unit, options));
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
      };
    } catch (error) {
      if (error instanceof WriteError) {
        return { ...NOTHING, written, writeError: { failure: error.failure, unrestored: error.unrestored } };
      }
      if (error instanceof UserError) return { ...NOTHING, written, failures: [error.message] };
      throw error;
    }
  },
};

function unreadableEbuildsIn(workspace: Workspace, directory: string): string[] {
  return workspace
    .list(directory)
    .filter(({ name, kind }) => name.endsWith(".ebuild") && kind !== "directory")
    .map(({ name }) => `${directory}/${name}`)
    .filter((path) => !workspace.readSource(path))
    .map((path) => `${path} cannot be read, or is larger than the limit of ${MAX_SOURCE_BYTES} bytes.`);
}
