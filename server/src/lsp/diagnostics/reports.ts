import type { Report } from "../../checks/report";
import { checkFile } from "../../checks/run";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";

// Code actions are asked for on every move of the cursor. Reports hold on to a whole analysis, so only the last stay.
let latest: { readonly source: SourceFile; readonly revision: number; readonly reports: Promise<Report[]> } | undefined;

export function currentReports(workspace: Workspace, source: SourceFile): Promise<Report[]> {
  if (latest?.source !== source || latest.revision !== workspace.revision) {
    latest = { source, revision: workspace.revision, reports: checkFile(workspace, source) };
  }
  return latest.reports;
}
