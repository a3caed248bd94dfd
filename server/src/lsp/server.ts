import { TextDocumentSyncKind } from "vscode-languageserver/node";
import type { ClientCapabilities, InitializeParams, Position, ServerCapabilities } from "vscode-languageserver/node";
import { name, version } from "../../../package.json";
import { UserError } from "../base/errors";
import { normalizePath, resolvePath } from "../base/paths";
import { offsetAt, pathOf } from "../base/positions";
import { keepResultsOnDisk } from "../analysis/saved-results";
import { indentationAt } from "../changes/edits";
import { readSettings, recordOf, stringsOf } from "../repository/settings";
import type { Workspace } from "../repository/workspace";
import { registerAutogen } from "./autogen";
import { registerBackgroundWork } from "./background";
import { adaptServerCapabilities, adaptToClient } from "./capabilities/adapt";
import { describeClient } from "./capabilities/client";
import { connect } from "./connection";
import { checkingCapabilities, registerDiagnostics } from "./diagnostics";
import { followDocuments } from "./documents";
import { registerDryRun } from "./dry-run";
import { EDITING_CAPABILITIES, registerEditing } from "./editing";
import { announceFormatting, formattingCapabilities, registerFormatting } from "./formatting";
import { registerGit } from "./git";
import { registerMaintenance } from "./maintenance";
import { registerOutdated } from "./outdated";
import { registerPreview } from "./preview";
import { registerGenerators } from "./generators";
import { cancelJobs, logFault, onJobRequest } from "./requests";
import type { ServerContext } from "./server-context";
import { registerStatus } from "./status";
import { registerSymbols } from "./symbols";

const REQUEST_GROUPS = [
  registerDiagnostics,
  registerEditing,
  registerFormatting,
  registerSymbols,
  registerStatus,
  registerGenerators,
  registerPreview,
  registerDryRun,
  registerAutogen,
  registerMaintenance,
  registerOutdated,
  registerGit,
];

export function startServer(workspace: Workspace): void {
  keepResultsOnDisk(workspace);
  const indentation = (uri: string, position: Position): string => indentationIn(workspace, uri, position);
  let client = describeClient({}, [], indentation);
  const connection = connect((method, sent, asked) => adaptToClient(client, method, sent, asked));
  const listeners: ((paths: readonly string[]) => void)[] = [];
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
    clientCapabilities: () => client.capabilities,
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
    const capabilities = capabilitiesFor(params.capabilities);
    client = describeClient(params.capabilities, capabilities.executeCommandProvider?.commands ?? [], indentation);
    isTrusted = options.trusted !== false;
    const masters = stringsOf(options.masters).map((path) => resolvePath(normalizePath(process.cwd()), path));
    workspace.configure({
      ...(options.settings ? readSettings(options.settings) : {}),
      folders: foldersOf(params),
      forcedMasters: [...workspace.settings.forcedMasters, ...masters],
    });
    return { capabilities, serverInfo: { name, version } };
  });
  connection.onInitialized(() => {
    registerBackgroundWork(server);
    announceFormatting(server);
    if (!client.capabilities.workspace?.workspaceFolders) return;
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
  connection.onShutdown(cancelJobs);
  // The programs that a job has started would outlive the server.
  process.once("exit", cancelJobs);
  process.on("unhandledRejection", (error) => logFault(connection, error));
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  return uris.filter((uri) => uri.startsWith("file:")).map(pathOf);
}

function capabilitiesFor(client: ClientCapabilities): ServerCapabilities {
  return adaptServerCapabilities(client, {
    ...EDITING_CAPABILITIES,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, willSave: true, save: true },
    workspaceSymbolProvider: true,
    ...checkingCapabilities(client),
    ...formattingCapabilities(client),
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  });
}

function indentationIn(workspace: Workspace, uri: string, position: Position): string {
  const source = workspace.openDocument(pathOf(uri));
  return source ? indentationAt(source.text, offsetAt(source, position)) : "";
}
