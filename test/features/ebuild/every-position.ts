import type { Position, Range } from "vscode-languageserver-types";
import { ebuildLanguage } from "../../../server/src/features/ebuild/language";
import type { CursorRequest, DocumentRequest } from "../../../server/src/features/language";
import { UserError } from "../../../server/src/base/errors";
import { uriOf } from "../../../server/src/base/positions";

/** Every `{line, character}` in an answer about this document lies inside it, and every range runs forwards. */
export function checkInside(answer: unknown, { source }: DocumentRequest) {
  const lines = source.text.split("\n");
  const seen = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    const { uri, line, character, start, end, startLine, endLine } = value as Partial<Position & Range> &
      Record<string, never>;
    if (uri !== undefined && uri !== uriOf(source.path)) return;
    const isOutside =
      (line !== undefined && !(character! >= 0 && character! <= (lines[line]?.length ?? -1))) ||
      (start && end && (start.line - end.line || start.character - end.character) > 0) ||
      (startLine !== undefined && !(startLine >= 0 && startLine < endLine! && endLine! < lines.length));
    if (isOutside) throw new Error(`Outside the document: ${JSON.stringify(value)}`);
    Object.values(value).forEach(visit);
  };
  visit(answer);
}

export function tryDocumentFeatures(request: DocumentRequest) {
  for (const feature of ["outline", "folding", "links", "inlayHints"] as const)
    checkInside(ebuildLanguage[feature]!(request), request);
}

/** Throws if a feature fails, other than by a refusal meant for the user. */
export function tryCursorFeatures(request: CursorRequest) {
  for (const feature of ["hover", "signatureHelp", "definition"] as const)
    checkInside(ebuildLanguage[feature]!(request), request);
  const items = ebuildLanguage.completion!(request)?.items ?? [];
  checkInside([items[0], items.at(-1), ...items.map((item) => item.additionalTextEdits)], request);
  const { textEdit } = items[0] ?? {};
  if (textEdit && "range" in textEdit && textEdit.range.start.line !== textEdit.range.end.line) {
    throw new Error("A completion must replace text on one line.");
  }
  if (items[0]?.data) ebuildLanguage.resolveCompletion!(request, items[0]);
  try {
    checkInside(ebuildLanguage.prepareRename!(request), request);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}
