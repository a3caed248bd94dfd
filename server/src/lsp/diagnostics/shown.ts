import type { Diagnostic } from "vscode-languageserver";
import { analyse } from "../../analysis/analyse";
import type { Report } from "../../checks/report";
import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import type { ServerContext } from "../server-context";
import { diagnosticOfReport } from "./convert";
import { currentReports } from "./reports";
import { nextView, type View } from "./steady";
import { typingIn } from "./typing";

/** No one reads more in one file, and editors slow down. */
const MAX_SHOWN_FINDINGS = 1000;

/** By the path of an open document. */
export const viewsIn = memoize<Workspace, Map<string, View>>(() => new Map());

/** The findings that an editor is to show for `source`: see `nextView`. */
export async function shownDiagnostics(server: ServerContext, source: SourceFile): Promise<Diagnostic[]> {
  const { workspace } = server;
  const { path, text } = source;
  const typed = typingIn(workspace).linesOf(path);
  const found = gravest(await currentReports(workspace, source)).map((report) => ({
    diagnostic: diagnosticOfReport(server, report, source),
    hidesOthers: report.rule.hidesOthers === true,
  }));
  const parses = /\.(ebuild|eclass)$/.test(path) ? analyse(workspace, source).syntax.problems.length === 0 : undefined;
  const views = viewsIn(workspace);
  const view = nextView(views.get(path), { text, found, parses, typed });
  if (workspace.openDocument(path) === source) views.set(path, view);
  return [...view.shown];
}

function gravest(reports: Report[]): Report[] {
  if (reports.length <= MAX_SHOWN_FINDINGS) return reports;
  const isError = ({ severity }: Report) => Number(severity === "error");
  return reports.toSorted((left, right) => isError(right) - isError(left)).slice(0, MAX_SHOWN_FINDINGS);
}
