import { positionAt } from "../base/positions";
import type { SourceFile, Span } from "../base/source-file";
import type { FileOperation, Fix, FixEdit, RelatedPlace, Rule, Severity } from "./rule";

/** A finding with its defaults filled in. */
export interface Report {
  readonly rule: Rule;
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly path: string;
  /** The text that `span` refers to. Undefined for a folder or a file that is missing or was not read. */
  readonly source: SourceFile | undefined;
  readonly span: Span | undefined;
  readonly related: readonly Required<RelatedPlace>[];
  fixes(): readonly ResolvedFix[];
}

export interface ResolvedFix extends Fix {
  readonly edits: readonly Required<FixEdit>[];
  readonly operations: readonly FileOperation[];
}

/** A finding as `ebuildkit check --format json` prints it. Lines and UTF-16 columns count from 1; the end is exclusive. */
export interface CheckResult {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
}

export function resultOf({ path, source, span, severity, code, message }: Report): CheckResult {
  const at = (offset: number | undefined) =>
    source && offset !== undefined ? positionAt(source, offset) : { line: 0, character: 0 };
  const [start, end] = [at(span?.pos), at(span?.end)];
  const range = {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { file: path, ...range, severity, code, message };
}

export function compareReports(left: Report, right: Report): number {
  if (left.path !== right.path) return left.path < right.path ? -1 : 1;
  return (left.span?.pos ?? -1) - (right.span?.pos ?? -1);
}
