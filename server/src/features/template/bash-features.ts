import type * as lsp from "vscode-languageserver-types";
import { escapeJinja } from "../../jinja/escape";
import { outputOffsetOf, templateSpanOf, verbatimSpanOf } from "../../autogen/preview/source-map";
import { memoize } from "../../base/lazy";
import { offsetAt, rangeOf, uriOf } from "../../base/positions";
import { afterEnter } from "../ebuild/after-enter";
import { ebuildLanguage } from "../ebuild/language";
import type { CursorRequest, DocumentRequest, Language } from "../language";
import { bashViewOf } from "./bash-view";

/** The ebuild features, asked about a template's bash and answering in the template's positions. */
export const bashFeatures = {
  completion(request) {
    const { atCursor, toExactRange } = translate(request);
    const inBash = atCursor(request);
    const list = inBash && ebuildLanguage.completion?.(inBash);
    const moved = (edit: lsp.TextEdit): lsp.TextEdit[] => {
      const range = toExactRange(edit.range);
      return range ? [{ range, newText: escapeJinja(edit.newText) }] : [];
    };
    const items = list?.items.flatMap((item) => {
      const [textEdit] = item.textEdit && "range" in item.textEdit ? moved(item.textEdit) : [];
      if (item.textEdit && !textEdit) return [];
      return [{ ...item, textEdit, additionalTextEdits: item.additionalTextEdits?.flatMap(moved) }];
    });
    return list && items && { ...list, items };
  },
  resolveCompletion: (request, item) => ebuildLanguage.resolveCompletion?.(translate(request).whole, item) ?? item,
  afterEnter,
  hover(request) {
    const { atCursor, toRange } = translate(request);
    const inBash = atCursor(request);
    const hover = inBash && ebuildLanguage.hover?.(inBash);
    return hover && { ...hover, range: hover.range && toRange(hover.range) };
  },
  signatureHelp(request) {
    const inBash = translate(request).atCursor(request);
    return inBash && ebuildLanguage.signatureHelp?.(inBash);
  },
  definition(request) {
    const { atCursor, toRange, whole } = translate(request);
    const inBash = atCursor(request);
    return ((inBash && ebuildLanguage.definition?.(inBash)) ?? []).map((location) =>
      location.uri === uriOf(whole.source.path)
        ? { uri: uriOf(request.source.path), range: toRange(location.range) }
        : location,
    );
  },
  outline(request) {
    const { whole, toRange } = translate(request);
    const moved = (symbol: lsp.DocumentSymbol): lsp.DocumentSymbol => ({
      ...symbol,
      range: toRange(symbol.range),
      selectionRange: toRange(symbol.selectionRange),
      children: symbol.children?.map(moved),
    });
    return ebuildLanguage.outline?.(whole).map(moved) ?? [];
  },
} satisfies Omit<Language, "handles">;

function translate({ workspace, source }: DocumentRequest) {
  const { ebuild, segments } = bashViewOf(workspace, source);
  const spanOf = ({ start, end }: lsp.Range) => ({ pos: offsetAt(ebuild, start), end: offsetAt(ebuild, end) });
  return {
    whole: { workspace, source: ebuild },
    /** Undefined within a tag. */
    atCursor<Request extends CursorRequest>(request: Request): Request | undefined {
      const offset = outputOffsetOf(segments, request.offset);
      return offset === undefined ? undefined : { ...request, source: ebuild, offset };
    },
    toRange: (range: lsp.Range) => rangeOf(source, templateSpanOf(segments, spanOf(range))),
    /** Undefined where an edit would touch a tag. The items of a list share one range. */
    toExactRange: memoize((range: lsp.Range) => {
      const span = verbatimSpanOf(segments, spanOf(range));
      return span && rangeOf(source, span);
    }),
  };
}
