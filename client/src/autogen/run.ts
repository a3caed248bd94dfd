import * as vscode from "vscode";
import { RUN_AUTOGEN, type FileLine, type RunFailure } from "../../../server/src/protocol/autogen";
import { UserError } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { withoutLinks } from "../requests";

const { window, workspace } = vscode;
const RUN_INPUT = /\/(autogen\.(py|yaml)|generator\.py|generators\/[^/]+\.py|[^/]+\.tmpl)$/;

/** A run's failures stay among the problems until their file is edited or the next run starts. */
export function createRunner(context: ClientContext): (uri: vscode.Uri, refresh: boolean) => Promise<void> {
  const problems = vscode.languages.createDiagnosticCollection("autogen");
  context.extension.subscriptions.push(
    problems,
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) problems.delete(document.uri);
    }),
  );

  return async (uri, refresh) => {
    await saveInputs();
    problems.clear();
    const result = await context.requestWithProgress("Autogen", RUN_AUTOGEN, { uri: uri.toString(), refresh });
    if ("failures" in result) return showFailures(context, problems, result.failures);
    const replaced = result.foreignFiles.map(
      (path) => `${workspace.asRelativePath(path)} was edited or not made by ebuildkit, and will be replaced.`,
    );
    await context.previewAndApply({ ...result.plan, warnings: [...replaced, ...result.plan.warnings] });
  };
}

/** Python reads them from the disk. */
async function saveInputs(): Promise<void> {
  for (const document of workspace.textDocuments) {
    if (!document.isDirty || document.uri.scheme !== "file" || !RUN_INPUT.test(document.uri.path)) continue;
    if (!(await document.save())) throw new UserError(`Save ${workspace.asRelativePath(document.uri)} first.`);
  }
}

async function locationOf({ path, line }: FileLine): Promise<vscode.Location> {
  const document = await workspace.openTextDocument(vscode.Uri.file(path));
  const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(
    Math.min(Math.max(line, 1), document.lineCount) - 1,
  );
  return new vscode.Location(document.uri, range.with(range.start.translate(0, firstNonWhitespaceCharacterIndex)));
}

async function problemOf({
  message,
  places: [place, ...entries],
}: RunFailure): Promise<[vscode.Uri, vscode.Diagnostic[]]> {
  const { uri, range } = await locationOf(place);
  const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Error);
  diagnostic.source = "autogen run";
  diagnostic.relatedInformation = (await Promise.all(entries.map(locationOf))).map(
    (location) => new vscode.DiagnosticRelatedInformation(location, "Run for this package."),
  );
  return [uri, [diagnostic]];
}

async function showFailures(
  { client }: ClientContext,
  problems: vscode.DiagnosticCollection,
  failures: readonly [RunFailure, ...RunFailure[]],
): Promise<void> {
  for (const { message, traceback } of failures) client.outputChannel.appendLine(traceback ?? message);
  problems.set(await Promise.all(failures.map(problemOf)));
  const [first, ...others] = failures;
  const { uri, range } = await locationOf(first.places[0]);
  await window.showTextDocument(uri, { selection: new vscode.Range(range.start, range.start) });
  const more = others.length > 0 ? ` (${others.length} more in Problems)` : "";
  void window
    .showErrorMessage(withoutLinks(`Nothing was written. ${first.message}${more}`), "Show Log")
    .then((choice) => choice && client.outputChannel.show());
}
