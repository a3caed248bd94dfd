import { createConnection, TextDocumentSyncKind } from "vscode-languageserver/node";
import type { ClientCapabilities, InitializeParams, ServerCapabilities } from "vscode-languageserver/node";
import { name, version } from "../../../package.json";
import { UserError } from "../host/errors";
import { normalizePath, resolvePath } from "../host/paths";
import { pathOf } from "../host/positions";
import { readSettings, recordOf, stringsOf } from "../repository/settings";
import type { Workspace } from "../repository/workspace";
import { registerAutogen } from "./autogen";
import { registerBackgroundWork } from "./background";
import { checkingCapabilities, registerDiagnostics } from "./diagnostics";
import { followDocuments } from "./documents";
import { EDITING_CAPABILITIES, registerEditing } from "./editing";
import { announceFormatting, formattingCapabilities, registerFormatting } from "./formatting";
import { registerMaintenance } from "./maintenance";
import { registerPreview } from "./preview";
import { registerPypi } from "./pypi";
import { logFault, onJobRequest } from "./requests";
import type { ServerContext } from "./server-context";
import { registerStatus } from "./status";
import { registerSymbols } from "./symbols";

const REQUEST_GROUPS = [
  registerDiagnostics,
  registerEditing,
  registerFormatting,
  registerSymbols,
  registerStatus,
  registerPypi,
  registerPreview,
  registerAutogen,
  registerMaintenance,
];

export function startServer(workspace: Workspace): void {
  const connection = createConnection(process.stdin, process.stdout);
  const listeners: ((paths: readonly string[]) => void)[] = [];
  let clientCapabilities: ClientCapabilities = {};
  let isTrusted = true;

  function notify(paths: readonly string[]): void {
    for (const listener of listeners) {
      try {
        listener(paths);
      } catch (error) {
        logFault(connection, error);
      }
    }
  }

  const server: ServerContext = {
    connection,
    workspace,
    isTrusted: () => isTrusted,
    clientCapabilities: () => clientCapabilities,
    sourceOf(uri) {
      const source = workspace.readSource(pathOf(uri));
      if (!source) throw new UserError(`Cannot read ${pathOf(uri)}.`);
      return source;
    },
    onRequest: (type, handle) => onJobRequest(connection, type, handle),
    changedOnDisk: followDocuments(connection, workspace, notify),
    onChange: (listener) => void listeners.push(listener),
  };

  connection.onInitialize((params) => {
    const options = recordOf(params.initializationOptions);
    clientCapabilities = params.capabilities;
    isTrusted = options.trusted !== false;
    const masters = stringsOf(options.masters).map((path) => resolvePath(normalizePath(process.cwd()), path));
    workspace.configure({
      ...(options.settings ? readSettings(options.settings) : {}),
      folders: foldersOf(params),
      forcedMasters: [...workspace.settings.forcedMasters, ...masters],
    });
    return { capabilities: capabilitiesFor(clientCapabilities), serverInfo: { name, version } };
  });
  connection.onInitialized(() => {
    registerBackgroundWork(server);
    announceFormatting(server);
    if (!clientCapabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.settings.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder));
      workspace.configure({ folders: [...kept, ...added.map(({ uri }) => pathOf(uri))] });
      notify([]);
    });
  });
  connection.onDidChangeConfiguration((params) => {
    const settings = recordOf(params.settings);
    // Some editors send this empty, right after the settings of `initialize`.
    if (Object.keys(settings).length === 0) return;
    workspace.configure(readSettings(settings.ebuild ?? settings));
    notify([]);
  });
  for (const register of REQUEST_GROUPS) register(server);
  process.on("unhandledRejection", (error) => logFault(connection, error));
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  return uris.filter((uri) => uri.startsWith("file:")).map(pathOf);
}

function capabilitiesFor(client: ClientCapabilities): ServerCapabilities {
  return {
    ...EDITING_CAPABILITIES,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, willSave: true, save: true },
    workspaceSymbolProvider: true,
    ...checkingCapabilities(client),
    ...formattingCapabilities(client),
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
