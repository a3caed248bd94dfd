import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { URI } from "vscode-uri";

interface ServerProcess {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly pid?: number | undefined;
  kill(): unknown;
}

export interface ClientOptions {
  /** A program to start, or a function that starts the server. */
  readonly command: readonly [string, ...string[]] | (() => ServerProcess);
  readonly folder: string;
  readonly initializationOptions?: unknown;
  /** Added to `baseCapabilities`. */
  readonly capabilities?: lsp.ClientCapabilities;
  /** By default those of an editor that can show every kind of answer. */
  readonly baseCapabilities?: lsp.ClientCapabilities;
}

const MARKDOWN: lsp.MarkupKind[] = ["markdown", "plaintext"];
const ANY_KIND = { valueSet: [] };

const SHOWS_EVERYTHING: lsp.ClientCapabilities = {
  textDocument: {
    completion: {
      completionItem: {
        snippetSupport: true,
        commitCharactersSupport: true,
        preselectSupport: true,
        insertReplaceSupport: true,
        labelDetailsSupport: true,
        documentationFormat: MARKDOWN,
        tagSupport: { valueSet: [1] },
        insertTextModeSupport: { valueSet: [1, 2] },
      },
      completionItemKind: ANY_KIND,
    },
    hover: { contentFormat: MARKDOWN },
    signatureHelp: {
      signatureInformation: { documentationFormat: MARKDOWN, parameterInformation: { labelOffsetSupport: true } },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: ANY_KIND },
    documentLink: { tooltipSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: ANY_KIND }, isPreferredSupport: true },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, tagSupport: { valueSet: [1, 2] } },
  },
  workspace: { symbol: { symbolKind: ANY_KIND }, workspaceEdit: { documentChanges: true } },
  experimental: { clientCommands: true },
};

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function merged<Value>(base: Value, added: Value): Value {
  if (!isRecord(base) || !isRecord(added)) return added;
  const entries = Object.entries(added).map(([key, value]) => [key, merged(base[key], value)] as const);
  return { ...base, ...Object.fromEntries(entries) };
}

/** A bare editor, for tests and benchmarks. Paths are absolute. */
export interface LspClient {
  readonly connection: lsp.ProtocolConnection;
  readonly pid: number | undefined;
  /** When the process was spawned, by `performance.now()`. */
  readonly startedAt: number;
  /** What the server logged as an error. */
  readonly errors: readonly string[];
  /** Opens the document, or replaces its text. */
  setText(path: string, text: string, languageId?: string): void;
  /** The next diagnostics published for `path` that `accept` takes. Ask before the change that causes them. */
  nextDiagnostics(path: string, accept?: (diagnostics: lsp.Diagnostic[]) => boolean): Promise<lsp.Diagnostic[]>;
  /** Sends a `textDocument/` request such as "hover". */
  ask<Result>(method: string, path: string, position?: lsp.Position, extra?: object): Promise<Result>;
  changedOnDisk(paths: readonly string[]): void;
  stop(): void;
}

const uriOf = (path: string): string => pathToFileURL(path).href;

export async function startLspClient({
  command,
  folder,
  initializationOptions,
  capabilities = {},
  baseCapabilities = SHOWS_EVERYTHING,
}: ClientOptions): Promise<LspClient> {
  const startedAt = performance.now();
  const server: ServerProcess =
    typeof command === "function"
      ? command()
      : spawn(command[0], command.slice(1), { stdio: ["pipe", "pipe", "inherit"] });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const errors: string[] = [];
  const versions = new Map<string, number>();
  const waiting = new Set<(params: lsp.PublishDiagnosticsParams) => void>();
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) =>
    waiting.forEach((take) => take(params)),
  );
  connection.onNotification(lsp.LogMessageNotification.type, ({ type, message }) => {
    if (type === lsp.MessageType.Error) errors.push(message);
  });
  connection.onClose(() => connection.dispose());
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: uriOf(folder),
    capabilities: merged(baseCapabilities, capabilities),
    initializationOptions,
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});
  return {
    connection,
    pid: server.pid,
    startedAt,
    errors,
    setText(path, text, languageId = "ebuild") {
      const version = (versions.get(path) ?? 0) + 1;
      versions.set(path, version);
      const textDocument = { uri: uriOf(path), version };
      void (version === 1
        ? connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
            textDocument: { ...textDocument, languageId, text },
          })
        : connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
            textDocument,
            contentChanges: [{ text }],
          }));
    },
    nextDiagnostics: (path, accept = () => true) =>
      new Promise((resolve) => {
        waiting.add(function take({ uri, diagnostics }) {
          if (URI.parse(uri).fsPath !== URI.file(path).fsPath || !accept(diagnostics)) return;
          waiting.delete(take);
          resolve(diagnostics);
        });
      }),
    ask: (method, path, position, extra) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(path) }, position, ...extra }),
    changedOnDisk(paths) {
      const changes = paths.map((path): lsp.FileEvent => ({ uri: uriOf(path), type: lsp.FileChangeType.Changed }));
      void connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
    },
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}
