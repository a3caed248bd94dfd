import type { Analysis } from "../../../analysis/model";
import { UserError } from "../../../base/errors";
import { baseName } from "../../../base/paths";
import { positionAt } from "../../../base/positions";
import type { SourceFile, SpanEdit } from "../../../base/source-file";

export interface FileEdits {
  readonly source: SourceFile;
  readonly edits: readonly SpanEdit[];
}

/** Such as `line 12 of widget-1.0.ebuild`. */
export function lineOf({ source }: Analysis, offset: number): string {
  return `line ${positionAt(source, offset).line + 1} of ${baseName(source.path)}`;
}

/** An unfinished statement may hide a mention. */
export function checkIsFinished(analysis: Analysis): void {
  const [problem] = analysis.syntax.problems;
  if (problem) throw new UserError(`Mend the syntax error on ${lineOf(analysis, problem.pos)} first.`);
}
