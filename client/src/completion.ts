import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient";

/**
 * VS Code forgets that a list is incomplete when it has no item. It then asks nothing about the keys typed meanwhile,
 * and falls back on the words of the file, which Enter would accept. An item that can never match prevents both.
 */
export const provideCompletionItem: Middleware["provideCompletionItem"] = async (
  document,
  position,
  context,
  token,
  next,
) => {
  const typed = new vscode.Range(position.with({ character: 0 }), position);
  // Everything matches blank text.
  const canBeHidden = document.getText(typed).trim() !== "";
  const list = await next(document, position, context, token);
  if (!canBeHidden || !list || Array.isArray(list) || !list.isIncomplete || list.items.length > 0) return list;
  return new vscode.CompletionList([{ label: " ", insertText: "", range: typed }], true);
};
