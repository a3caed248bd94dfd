import type { ClientCapabilities, Diagnostic, ServerCapabilities } from "vscode-languageserver";
import type { Client } from "./client";
import { adaptCompletionItem, adaptCompletions } from "./completion";
import { adaptCodeAction, adaptCodeActions, adaptWorkspaceEdit, APPLY_EDIT_COMMAND } from "./edits";
import { adaptCodeLenses, adaptDefinition, adaptDiagnostic, adaptHover, adaptLinks } from "./reading";
import { adaptOutline, adaptSignatureHelp, adaptWorkspaceSymbols } from "./reading";

const adaptDiagnostics = (client: Client, diagnostics: Diagnostic[] | undefined): Diagnostic[] | undefined =>
  diagnostics?.map((diagnostic) => adaptDiagnostic(client, diagnostic));

/** By method. Each is given a request's result and parameters, or a notification's parameters. */
const ADAPTERS = new Map<string, (client: Client, sent: never, asked: never) => unknown>(
  Object.entries({
    "textDocument/completion": adaptCompletions,
    "completionItem/resolve": (client: Client, item: never) => adaptCompletionItem(client, item),
    "textDocument/hover": adaptHover,
    "textDocument/signatureHelp": adaptSignatureHelp,
    "textDocument/definition": adaptDefinition,
    "textDocument/documentSymbol": adaptOutline,
    "workspace/symbol": adaptWorkspaceSymbols,
    "textDocument/documentLink": adaptLinks,
    "textDocument/codeLens": adaptCodeLenses,
    "textDocument/codeAction": adaptCodeActions,
    "codeAction/resolve": adaptCodeAction,
    "textDocument/rename": adaptWorkspaceEdit,
    "textDocument/diagnostic": (client: Client, report: { items?: Diagnostic[] }) => ({
      ...report,
      items: adaptDiagnostics(client, report.items),
    }),
    "textDocument/publishDiagnostics": (client: Client, report: { diagnostics: Diagnostic[] }) => ({
      ...report,
      diagnostics: adaptDiagnostics(client, report.diagnostics),
    }),
  }),
);

/** Features answer as if to the most capable editor. This reduces what is sent to what the client said it takes. */
export function adaptToClient(client: Client, method: string, sent: unknown, asked?: unknown): unknown {
  const adapt = ADAPTERS.get(method);
  return adapt && sent ? adapt(client, sent as never, asked as never) : sent;
}

/** The protocol allows these options only to a client that has asked for them. */
export function adaptServerCapabilities(
  { textDocument }: ClientCapabilities,
  offered: ServerCapabilities,
): ServerCapabilities {
  const commands = [...(offered.executeCommandProvider?.commands ?? []), APPLY_EDIT_COMMAND];
  return {
    ...offered,
    ...(!textDocument?.rename?.prepareSupport && { renameProvider: true }),
    ...(!textDocument?.codeAction?.codeActionLiteralSupport && {
      codeActionProvider: true,
      executeCommandProvider: { commands },
    }),
  };
}
