import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type Range } from "vscode-languageserver";
import type { CheckResult, Report } from "../../checks/report";
import type { Rule } from "../../checks/rule";
import { joinPath } from "../../base/paths";
import { lineAt, rangeOf, uriOf } from "../../base/positions";
import type { SourceFile, Span } from "../../base/source-file";
import { recordOf } from "../../repository/settings";
import type { ServerContext } from "../server-context";
import { SHOW_RULE_COMMAND } from "../../protocol/checks";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};
const TAGS = { unnecessary: DiagnosticTag.Unnecessary, deprecated: DiagnosticTag.Deprecated };

/** A finding on the whole file, or on its folder, is shown on the first line. */
export function shownSpanOf({ path, span }: Report, source: SourceFile): Span {
  return span && path === source.path ? span : lineAt(source.text, 0);
}

export function diagnosticOfReport(server: ServerContext, report: Report, source: SourceFile): Diagnostic {
  const relatedInformation = report.related.flatMap(({ path, span, message }) => {
    const other = path === source.path ? source : server.workspace.readSource(path);
    return other ? { message, location: { uri: uriOf(path), range: rangeOf(other, span) } } : [];
  });
  const diagnostic = diagnosticOf(server, report, rangeOf(source, shownSpanOf(report, source)), report.rule);
  return relatedInformation.length > 0 ? { ...diagnostic, relatedInformation } : diagnostic;
}

export function diagnosticOfResult(server: ServerContext, result: CheckResult): Diagnostic {
  return diagnosticOf(server, result, {
    start: { line: result.line - 1, character: result.column - 1 },
    end: { line: result.endLine - 1, character: result.endColumn - 1 },
  });
}

function diagnosticOf(
  server: ServerContext,
  { code, severity, message }: Report | CheckResult,
  range: Range,
  { tag }: Pick<Rule, "tag"> = {},
): Diagnostic {
  return {
    range,
    severity: SEVERITIES[severity],
    code,
    codeDescription: { href: linkToRule(server, code) },
    source: "ebuildkit",
    message,
    ...(tag && { tags: [TAGS[tag]] }),
  };
}

export function showsRules({ clientCapabilities }: ServerContext): boolean {
  return recordOf(clientCapabilities().experimental).showRuleCommand === true;
}

// The reference is installed with the server, so it is always of the same version and needs no network.
function linkToRule(server: ServerContext, code: string): string {
  return showsRules(server)
    ? `command:${SHOW_RULE_COMMAND}?${encodeURIComponent(JSON.stringify([code]))}`
    : `${uriOf(joinPath(server.workspace.host.installDirectory, "../docs/rules.md"))}#${code.toLowerCase()}`;
}
