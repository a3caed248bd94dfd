import { analyse } from "../analysis/analyse";
import { prepareBuild } from "../analysis/dry-run/dry-run";
import { exploreInTurns } from "../analysis/dry-run/explore";
import { withUse } from "../analysis/dry-run/flags";
import type { DryRun } from "../analysis/dry-run/model";
import type { Task } from "../analysis/parallel";
import type { SourceFile } from "../base/source-file";
import { keepResultsOnDisk } from "../analysis/saved-results";
import type { Settings } from "../repository/settings";
import type { Workspace } from "../repository/workspace";
import type { Report, ResolvedFix } from "./report";
import { checkLate } from "./run";
import { readDependenciesAhead } from "./solvability/read-ahead";

/** What has changed in the server's workspace since the last job. */
export interface WorkspaceChanges {
  readonly settings: Settings | undefined;
  readonly onDisk: readonly string[];
  readonly edited: readonly SourceFile[];
  readonly closed: readonly string[];
}

export interface LateJob {
  readonly changes: WorkspaceChanges;
  readonly path: string;
  /**
   * The findings, with their fixes only if those are asked for, as some take dry runs of their own. Or the expansions
   * of one dry run, under these words of USE.
   */
  readonly wanted: "reports" | "fixes" | readonly string[];
  /** In shared memory. The server sets its one element when an edit has made the job useless. */
  readonly cancellation: Int32Array;
}

/** A `Report` as plain data. */
export interface PlainReport extends Omit<Report, "rule" | "source" | "fixes"> {
  readonly fixes: readonly ResolvedFix[];
}

/** Does the long work of an ebuild's late rules in turns. False when it was given up. */
export async function prepareLateRules(
  workspace: Workspace,
  source: SourceFile,
  isWanted: () => boolean,
): Promise<boolean> {
  while (isWanted() && source.path.endsWith(".ebuild")) {
    // A change to an eclass gives the same text another analysis.
    const analysis = analyse(workspace, source);
    await readDependenciesAhead(analysis, isWanted);
    if (await exploreInTurns(analysis, () => isWanted() && analyse(workspace, source) === analysis)) break;
  }
  return isWanted();
}

/** The late rules on one file, in a thread that follows the server's workspace. Undefined when it was cancelled. */
export const lateTask: Task<LateJob, PlainReport[] | DryRun["expansions"] | undefined> = {
  name: "late",
  async run(workspace, { changes, path, wanted, cancellation }) {
    keepResultsOnDisk(workspace);
    if (changes.settings) workspace.configure(changes.settings);
    if (changes.onDisk.length > 0) workspace.filesChanged(changes.onDisk);
    for (const closed of changes.closed) workspace.closeDocument(closed);
    for (const edited of changes.edited) workspace.setOpenDocument(edited);

    const source = workspace.readSource(path);
    if (!source) return typeof wanted === "string" ? [] : undefined;
    const isWanted = (): boolean => Atomics.load(cancellation, 0) === 0;
    if (typeof wanted !== "string") {
      const build = isWanted() ? prepareBuild(analyse(workspace, source)) : undefined;
      return build?.run(withUse(build.defaults, wanted)).expansions;
    }
    if (!(await prepareLateRules(workspace, source, isWanted))) return undefined;
    return (await checkLate(workspace, source)).map((report) => {
      const { code, severity, message, span } = report;
      const related = report.related.map((place) => ({ ...place, span: { pos: place.span.pos, end: place.span.end } }));
      // JSON keeps out what cannot be sent, where an edit was made from a node of the syntax tree.
      const fixes = wanted === "fixes" ? (JSON.parse(JSON.stringify(report.fixes())) as ResolvedFix[]) : [];
      return { code, severity, message, path: report.path, span, related, fixes };
    });
  },
};
