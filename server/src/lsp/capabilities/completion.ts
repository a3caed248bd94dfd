import { CompletionItemKind, CompletionItemTag, InsertTextFormat, InsertTextMode } from "vscode-languageserver";
import type { CompletionItem, CompletionList, CompletionParams } from "vscode-languageserver";
import { knownTags, knowsKind, type Client } from "./client";
import { adaptMarkup } from "./plain-text";
import { textOfSnippet } from "./snippets";

export function adaptCompletions(
  client: Client,
  answer: CompletionList | CompletionItem[],
  { textDocument, position }: CompletionParams,
): CompletionList {
  const list = Array.isArray(answer) ? { isIncomplete: false, items: answer } : answer;
  const support = client.capabilities.textDocument?.completion;
  const { itemDefaults: defaults, ...rest } = list;
  // Defaults that would need adapting are written into each item, and adapted there.
  const keepsDefaults =
    support?.completionItem?.snippetSupport &&
    (support.completionItem.insertReplaceSupport || !(defaults?.editRange && "insert" in defaults.editRange)) &&
    Object.keys(defaults ?? {}).every((name) => support.completionList?.itemDefaults?.includes(name));
  const indentation = client.indentationAt(textDocument.uri, position);
  const items = list.items.map((item) =>
    adaptCompletionItem(client, defaults && !keepsDefaults ? withDefaults(item, defaults) : item, indentation),
  );
  return { ...(keepsDefaults ? list : rest), items };
}

function withDefaults(
  { textEditText, ...item }: CompletionItem,
  { editRange, ...defaults }: NonNullable<CompletionList["itemDefaults"]>,
): CompletionItem {
  const place = editRange && ("insert" in editRange ? editRange : { range: editRange });
  const textEdit = item.textEdit ?? (place && { ...place, newText: textEditText ?? item.label });
  return { ...defaults, ...item, textEdit };
}

export function adaptCompletionItem(client: Client, original: CompletionItem, indentation = ""): CompletionItem {
  const { completion } = client.capabilities.textDocument ?? {};
  const support = completion?.completionItem ?? {};
  const item = { ...original };
  const { textEdit, labelDetails, documentation, tags, kind, command } = original;
  if (textEdit && "insert" in textEdit && !support.insertReplaceSupport) {
    item.textEdit = { range: textEdit.insert, newText: textEdit.newText };
  }
  if (item.insertTextFormat === InsertTextFormat.Snippet && !support.snippetSupport) {
    // An editor indents the lines of a snippet, but most insert plain text as it is.
    const isIndented =
      item.insertTextMode !== InsertTextMode.asIs && completion?.insertTextMode !== InsertTextMode.adjustIndentation;
    const plain = (snippet: string): string =>
      textOfSnippet(snippet).replaceAll("\n", `\n${isIndented ? indentation : ""}`);
    if (item.textEdit) item.textEdit = { ...item.textEdit, newText: plain(item.textEdit.newText) };
    item.insertText &&= plain(item.insertText);
    item.insertTextFormat = item.insertTextMode = undefined;
  }
  if (labelDetails && !support.labelDetailsSupport) {
    item.detail ??= [labelDetails.detail, labelDetails.description].filter(Boolean).join(" ");
    item.labelDetails = undefined;
  }
  if (tags) {
    item.tags = knownTags(support.tagSupport, tags);
    if (!item.tags && support.deprecatedSupport) item.deprecated = tags.includes(CompletionItemTag.Deprecated);
  }
  if (documentation) item.documentation = adaptMarkup(client, documentation, support.documentationFormat);
  if (kind && !knowsKind(completion?.completionItemKind, kind)) item.kind = CompletionItemKind.Value;
  if (command && !client.canRun(command)) item.command = undefined;
  if (item.insertTextMode && !support.insertTextModeSupport) item.insertTextMode = undefined;
  if (item.commitCharacters && !support.commitCharactersSupport) item.commitCharacters = undefined;
  if (item.preselect && !support.preselectSupport) item.preselect = undefined;
  return item;
}
