import { UserError } from "../../base/errors";
import { positionAt } from "../../base/positions";
import type { SourceFile, Span } from "../../base/source-file";

/** Why a file is left alone. The caller puts the file's name in front. */
export function refusal(source: SourceFile, reason: string, span?: Span): UserError {
  const place = span ? `Line ${positionAt(source, span.pos).line + 1}: ` : "";
  return new UserError(place + reason);
}
