import * as vscode from "vscode";
import { isEbuildTemplate } from "../../../server/src/protocol/shared";

export const TEMPLATE_LANGUAGE = "ebuild-template";

/** Gives ebuild templates their language. A manifest could claim only all `.tmpl` files, Go's and Helm's among them. */
export function claimEbuildTemplates({ subscriptions }: vscode.ExtensionContext): void {
  // A change of language closes and reopens the document in one turn, so a language that the user chose is left alone.
  const claimed = new Set<string>();
  const claim = (document: vscode.TextDocument): void => {
    const { uri, languageId } = document;
    if (!uri.path.endsWith(".tmpl") || claimed.has(uri.toString())) return;
    if (!isEbuildTemplate({ path: uri.path, text: document.getText() })) return;
    claimed.add(uri.toString());
    if (languageId !== TEMPLATE_LANGUAGE) void vscode.languages.setTextDocumentLanguage(document, TEMPLATE_LANGUAGE);
  };
  subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(claim),
    vscode.workspace.onDidChangeTextDocument(({ document }) => claim(document)),
    vscode.workspace.onDidCloseTextDocument((document) =>
      setTimeout(() => document.isClosed && claimed.delete(document.uri.toString())),
    ),
  );
  vscode.workspace.textDocuments.forEach(claim);
}
