import * as vscode from "vscode";
import { PREVIEW_FINDINGS } from "../../../server/src/protocol/preview";
import type { ClientContext } from "../client-context";
import type { Following } from "./following";
import { isPreview, PREVIEW_URI, previewEditors, toRange } from "./view";

/** The text follows each keystroke, and its findings a pause. */
const FINDINGS_DELAY_MS = 200;

const { Error: ERROR, Warning, Information, Hint } = vscode.DiagnosticSeverity;
const SEVERITIES = { error: ERROR, warning: Warning, info: Information, hint: Hint };

/** Shows the ebuild's findings in the preview while an autogen is edited. A template shows them on its own lines. */
export function showFindings({ client, extension }: ClientContext, following: Following): void {
  const collection = vscode.languages.createDiagnosticCollection("ebuild-preview");
  let timer: NodeJS.Timeout | undefined;

  async function update(): Promise<void> {
    const [params, asked] = [following.params(), timer];
    const isWanted = params && !params.uri.endsWith(".tmpl") && previewEditors().length > 0;
    const findings = isWanted ? await client.sendRequest(PREVIEW_FINDINGS, params).catch(() => []) : [];
    if (asked !== timer) return;
    const diagnostics = findings.map(({ range, message, severity, code }) =>
      Object.assign(new vscode.Diagnostic(toRange(range), message, SEVERITIES[severity]), {
        code,
        source: "ebuildkit",
      }),
    );
    collection.set(PREVIEW_URI, diagnostics);
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void update(), FINDINGS_DELAY_MS);
  }

  extension.subscriptions.push(
    collection,
    vscode.workspace.onDidChangeTextDocument(({ document }) => isPreview(document.uri) && schedule()),
    vscode.window.onDidChangeVisibleTextEditors(schedule),
    vscode.window.onDidChangeActiveTextEditor(schedule),
  );
}
