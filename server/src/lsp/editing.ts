import type * as lsp from "vscode-languageserver";
import type { CursorRequest, DocumentRequest, Language } from "../features/language";
import { languageOf } from "../features/languages";
import { TRIGGER_CHARACTERS } from "../features/trigger-characters";
import { UserError } from "../base/errors";
import { offsetAt, pathOf } from "../base/positions";
import { hasExpansions } from "./expansions";
import { guarded } from "./requests";
import type { ServerContext } from "./server-context";

export const EDITING_CAPABILITIES: lsp.ServerCapabilities = {
  completionProvider: {
    triggerCharacters: TRIGGER_CHARACTERS,
    resolveProvider: true,
  },
  documentOnTypeFormattingProvider: { firstTriggerCharacter: "\n" },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: [" "] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentLinkProvider: {},
  inlayHintProvider: true,
};

type Answer<Result> = Result | undefined | Promise<Result | undefined>;

/** Passes each request about a document to the `Language` that handles it. */
export function registerEditing(server: ServerContext): void {
  const { connection, workspace, onChange } = server;

  function onDocument<Params extends { textDocument: { uri: string } }, Result>(
    answer: (language: Language, request: DocumentRequest, params: Params) => Answer<Result>,
  ): (params: Params) => Promise<Result | null> {
    return async (params) => {
      // Taken at once: the document may change while its language loads.
      const { uri } = params.textDocument;
      const source = uri.startsWith("file:") ? workspace.readSource(pathOf(uri)) : undefined;
      if (!source) return null;
      const request = { workspace, source };
      const work = async (): Promise<Result | undefined> => {
        const language = await languageOf(request);
        return language && answer(language, request, params);
      };
      // A fault here would otherwise pop up on every keystroke, so it is only logged.
      return (await guarded(connection, work, (error) => error instanceof UserError)) ?? null;
    };
  }

  function onCursor<Params extends lsp.TextDocumentPositionParams, Result>(
    answer: (language: Language, request: CursorRequest, params: Params) => Answer<Result>,
  ): (params: Params) => Promise<Result | null> {
    return onDocument((language, request, params: Params) =>
      answer(language, { ...request, offset: offsetAt(request.source, params.position) }, params),
    );
  }

  // An item to resolve does not name its document, but always belongs to the latest list.
  let completed: { readonly language: Language; readonly request: DocumentRequest } | undefined;
  connection.onCompletion(
    onCursor((language, request, { context }: lsp.CompletionParams) => {
      completed = { language, request };
      return language.completion?.({ ...request, triggerCharacter: context?.triggerCharacter });
    }),
  );
  connection.onCompletionResolve(async (item) => {
    const resolve = (): lsp.CompletionItem | undefined =>
      completed?.language.resolveCompletion?.(completed.request, item);
    return (item.data === undefined ? undefined : await guarded(connection, resolve)) ?? item;
  });
  connection.onDocumentOnTypeFormatting(onCursor((language, request) => language.afterEnter?.(request)));
  connection.onHover(
    onCursor(async (language, request) =>
      (await hasExpansions(language, request)) ? language.hover?.(request) : undefined,
    ),
  );
  connection.onSignatureHelp(onCursor((language, request) => language.signatureHelp?.(request)));
  connection.onDefinition(onCursor((language, request) => language.definition?.(request)));
  connection.onReferences(onCursor((language, request) => language.references?.(request)));
  connection.onPrepareRename(onCursor((language, request) => language.prepareRename?.(request)));
  connection.onRenameRequest(
    onCursor((language, request, { newName }: lsp.RenameParams) => language.rename?.(request, newName)),
  );
  connection.onDocumentSymbol(onDocument((language, request) => language.outline?.(request)));
  connection.onFoldingRanges(onDocument((language, request) => language.folding?.(request)));
  connection.onDocumentLinks(onDocument((language, request) => language.links?.(request)));
  connection.languages.inlayHint.on(
    onDocument(async (language, request) =>
      workspace.settings.inlayHints && (await hasExpansions(language, request)) ? language.inlayHints?.(request) : [],
    ),
  );

  let { generation } = workspace;
  onChange(() => {
    if (generation !== workspace.generation) refreshInlayHints(server);
    generation = workspace.generation;
  });
}

export function refreshInlayHints({ connection, clientCapabilities }: ServerContext): void {
  if (!clientCapabilities().workspace?.inlayHint?.refreshSupport) return;
  connection.languages.inlayHint.refresh().catch(() => undefined);
}
