import type { Diagnostic } from "vscode-languageserver";
import { analyse } from "../../analysis/analyse";
import type { Report } from "../../checks/report";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { isLate } from "../../checks/rule";
import type { Workspace } from "../../repository/workspace";
import type { ServerContext } from "../server-context";
import { diagnosticOfReport } from "./convert";
import { finishDryRun, reportsSoFar, type CurrentReports } from "./reports";
import { nextView, type View } from "./steady";
import { typingIn } from "./typing";

/** No one reads more in one file, and editors slow down. */
const MAX_SHOWN_FINDINGS = 1000;

/** By the path of an open document. */
export const viewsIn = memoize<Workspace, Map<string, View>>(() => new Map());

export interface Shown {
  readonly diagnostics: Diagnostic[];
  /** Set while the dry run has yet to add its findings. Gives undefined if an edit cancels it. */
  readonly complete?: () => Promise<Diagnostic[] | undefined>;
}

/** The findings that an editor is to show for `source`: see `nextView`. */
export async function stagedDiagnostics(server: ServerContext, source: SourceFile): Promise<Shown> {
  const { workspace } = server;
  const { path, text } = source;
  const typed = typingIn(workspace).linesOf(path);
  const views = viewsIn(workspace);
  const previous = views.get(path);
  let view = previous;

  async function show({ reports, lacksDryRun }: CurrentReports): Promise<Diagnostic[]> {
    const found = gravest(await reports).map((report) => ({
      diagnostic: diagnosticOfReport(server, report, source),
      hidesOthers: report.rule.hidesOthers === true,
      isFromDryRun: isLate(report.rule),
    }));
    const isScript = /\.(ebuild|eclass)$/.test(path);
    const parses = isScript ? analyse(workspace, source).syntax.problems.length === 0 : undefined;
    // Both stages follow from the same view, so a line that was just left gets the findings of both.
    view = nextView(previous, { text, found, parses, typed, lacksDryRun });
    if (workspace.openDocument(path) === source) views.set(path, view);
    return [...view.shown];
  }

  const first = reportsSoFar(workspace, source);
  const diagnostics = await show(first);
  const complete = async (): Promise<Diagnostic[] | undefined> => {
    const isCurrent = (await finishDryRun(workspace, source)) && (views.get(path) ?? view) === view;
    return isCurrent ? show(reportsSoFar(workspace, source)) : undefined;
  };
  return { diagnostics, ...(first.lacksDryRun && { complete }) };
}

export async function shownDiagnostics(server: ServerContext, source: SourceFile): Promise<Diagnostic[]> {
  return (await stagedDiagnostics(server, source)).diagnostics;
}

function gravest(reports: Report[]): Report[] {
  if (reports.length <= MAX_SHOWN_FINDINGS) return reports;
  const isError = ({ severity }: Report) => Number(severity === "error");
  return reports.toSorted((left, right) => isError(right) - isError(left)).slice(0, MAX_SHOWN_FINDINGS);
}
