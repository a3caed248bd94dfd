import type * as lsp from "vscode-languageserver-types";
import type { SourceFile, SpanEdit } from "../base/source-file";
import type { Workspace } from "../repository/workspace";

export interface DocumentRequest {
  readonly workspace: Workspace;
  readonly source: SourceFile;
}

export interface CursorRequest extends DocumentRequest {
  readonly offset: number;
}

export interface CompletionRequest extends CursorRequest {
  /** The character just typed, when that is what asked for the list. */
  readonly triggerCharacter?: string | undefined;
}

/** The editor features of one kind of file. Findings and their fixes come from checks/ instead. */
export interface Language {
  handles(request: DocumentRequest): boolean;
  completion?(request: CompletionRequest): lsp.CompletionList | undefined;
  /** Fills in what was too costly for the whole list, for an item that carries `data`. */
  resolveCompletion?(request: DocumentRequest, item: lsp.CompletionItem): lsp.CompletionItem;
  /** Called once a document is open and the server is quiet, so that its first requests find their data ready. */
  readAhead?(request: DocumentRequest): Promise<void>;
  /** Mends the indentation around a line that Enter has just started. */
  afterEnter?(request: CursorRequest): lsp.TextEdit[];
  /** Whether the hover at `offset`, or without one the inlay hints, would show values of the dry run. */
  showsRun?(request: DocumentRequest & { readonly offset?: number }): boolean;
  hover?(request: CursorRequest): lsp.Hover | undefined;
  signatureHelp?(request: CursorRequest): lsp.SignatureHelp | undefined;
  definition?(request: CursorRequest): lsp.Location[];
  references?(request: CursorRequest): lsp.Location[] | Promise<lsp.Location[]>;
  /** Throws a `UserError` to say why the name under the cursor cannot be renamed. */
  prepareRename?(request: CursorRequest): lsp.Range | undefined;
  rename?(request: CursorRequest, newName: string): lsp.WorkspaceEdit | Promise<lsp.WorkspaceEdit> | undefined;
  outline?(request: DocumentRequest): lsp.DocumentSymbol[];
  folding?(request: DocumentRequest): lsp.FoldingRange[];
  links?(request: DocumentRequest): lsp.DocumentLink[];
  inlayHints?(request: DocumentRequest): lsp.InlayHint[];
  /** Throws a `UserError` to say why the file is left alone. */
  format?(request: DocumentRequest): SpanEdit[];
}
