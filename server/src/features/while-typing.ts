import type { CompletionItem, CompletionList } from "vscode-languageserver-types";
import { memoize } from "../base/lazy";
import { lineAt } from "../base/positions";
import type { Workspace } from "../repository/workspace";
import type { CompletionRequest, Language } from "./language";
import { WORD_SEPARATORS } from "./trigger-characters";

/** Incomplete, so that the editor asks again after the next key. */
const NOTHING_YET: CompletionList = { isIncomplete: true, items: [] };

const lastRequestIn = memoize<Workspace, { request?: CompletionRequest }>(() => ({}));

/**
 * Makes a language's lists safe in an editor where Enter accepts a suggestion. At the end of a line, a finished word
 * closes the list, and a name that merely has the typed letters here and there is left out. Asking again at the same
 * place gives everything.
 */
export function safeWhileTyping(language: Language): Language {
  return {
    ...language,
    completion(request) {
      const { source, offset, triggerCharacter } = request;
      const isAskedAgain = repeatsLast(request);
      if (triggerCharacter !== undefined && WORD_SEPARATORS.includes(triggerCharacter)) return NOTHING_YET;
      const list = language.completion?.(request);
      if (isAskedAgain) return list;
      if (!list || list.items.length === 0) return NOTHING_YET;
      const line = lineAt(source.text, offset);
      // The editor has closed the quote, and a value often goes on in the next line.
      if (!/^[\s"']*$/.test(source.text.slice(offset, line.end))) return list;
      return { isIncomplete: true, items: atEndOfLine(list.items, source.text.slice(line.pos, offset)) };
    },
  };
}

function repeatsLast(request: CompletionRequest): boolean {
  const state = lastRequestIn(request.workspace);
  const last = state.request;
  state.request = request;
  return (
    request.triggerCharacter === undefined &&
    last?.offset === request.offset &&
    last.source.path === request.source.path &&
    last.source.text === request.source.text
  );
}

function atEndOfLine(items: readonly CompletionItem[], line: string): CompletionItem[] {
  const typedFor = ({ textEdit }: CompletionItem) =>
    textEdit && "range" in textEdit ? line.slice(textEdit.range.start.character) : "";
  if (items.some((item) => typedFor(item) !== "" && item.textEdit?.newText === typedFor(item))) return [];
  return items.filter((item) => {
    const name = (item.filterText ?? item.label).toLowerCase();
    // By parts, so that `dev-libs/ssl` still finds dev-libs/openssl.
    return typedFor(item)
      .toLowerCase()
      .split(/[/<]/)
      .every((part) => name.includes(part));
  });
}
