import { Command, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { CodeAction, TextDocumentEdit, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Client } from "./client";
import { adaptDiagnostic } from "./reading";
import { textOfSnippet } from "./snippets";

/** Carries the edit of a code action to a client that takes only commands. */
export const APPLY_EDIT_COMMAND = "ebuild.applyEdit";

export function adaptCodeActions(client: Client, actions: (CodeAction | Command)[]): (CodeAction | Command)[] {
  const { textDocument, workspace } = client.capabilities;
  const support = textDocument?.codeAction ?? {};
  return actions.flatMap((original): (CodeAction | Command)[] => {
    if (Command.is(original)) return client.canRun(original) ? [original] : [];
    if (original.disabled) return support.disabledSupport ? [original] : [];
    if (original.edit && !canApply(client, original.edit)) return [];
    const action = adaptCodeAction(client, original);
    const { title, edit, command } = action;
    if (support.codeActionLiteralSupport) {
      const isResolvedLater = !original.command && action.data !== undefined && support.resolveSupport;
      return edit || command || isResolvedLater ? [action] : [];
    }
    if (edit) return workspace?.applyEdit ? [Command.create(title, APPLY_EDIT_COMMAND, edit)] : [];
    return command ? [{ ...command, title }] : [];
  });
}

export function adaptCodeAction(client: Client, action: CodeAction): CodeAction {
  const { edit, command, diagnostics, isPreferred } = action;
  return {
    ...action,
    edit: edit && adaptWorkspaceEdit(client, edit),
    command: command && client.canRun(command) ? command : undefined,
    diagnostics: diagnostics?.map((diagnostic) => adaptDiagnostic(client, diagnostic)),
    isPreferred: client.capabilities.textDocument?.codeAction?.isPreferredSupport ? isPreferred : undefined,
  };
}

function canApply({ capabilities }: Client, { documentChanges = [] }: WorkspaceEdit): boolean {
  const operations = capabilities.workspace?.workspaceEdit?.resourceOperations ?? [];
  return documentChanges.every((change) => !("kind" in change) || operations.includes(change.kind));
}

/** Throws rather than let the client apply a part of it. */
export function adaptWorkspaceEdit(client: Client, edit: WorkspaceEdit): WorkspaceEdit {
  if (!canApply(client, edit)) {
    const message =
      "This change creates, renames or deletes a file, which this editor cannot do for a language server.";
    throw new ResponseError(LSPErrorCodes.RequestFailed, message);
  }
  if (!edit.documentChanges) return edit;
  const support = client.capabilities.workspace?.workspaceEdit ?? {};
  if (support.documentChanges || support.resourceOperations?.length) {
    const documentChanges = edit.documentChanges.map((change) =>
      "kind" in change || support.snippetEditSupport ? change : { ...change, edits: change.edits.map(plainEdit) },
    );
    return { ...edit, documentChanges };
  }
  const changes: Record<string, TextEdit[]> = {};
  for (const change of edit.documentChanges) {
    if (!("kind" in change)) (changes[change.textDocument.uri] ??= []).push(...change.edits.map(plainEdit));
  }
  return { changes };
}

function plainEdit(edit: TextDocumentEdit["edits"][number]): TextEdit {
  return "snippet" in edit ? { range: edit.range, newText: textOfSnippet(edit.snippet.value) } : edit;
}
