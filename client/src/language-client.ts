import * as vscode from "vscode";
import {
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
  type NodeModule,
  type StaticFeature,
} from "vscode-languageclient/node";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type FileEvent,
} from "vscode-languageserver-protocol";
import type { Plan } from "../../server/src/protocol/plans";
import { DID_CHANGE_WORKSPACE } from "../../server/src/protocol/status";
import { provideCompletionItem } from "./completion";
import { PROXY_SETTINGS, proxyEnvironment } from "./proxy-environment";

const LANGUAGES = ["ebuild", "eclass", "ebuild-template", "ebuild-manifest", "ebuild-profile", "ebuild-settings"];

/** Files that keep their own language, and with it the user's XML, YAML and Python tools. */
const PATTERNS = [
  "**/metadata.xml",
  "**/autogen.{yaml,yml,py}",
  "**/generator.py",
  "**/generators/*.py",
  "**/*.preview.jsonc",
  "**/.ebuildkit.jsonc",
];

const CAPABILITIES: StaticFeature = {
  fillClientCapabilities(client) {
    // Without these, the server sends no command of VS Code's or of this extension's.
    client.experimental = {
      ...(client.experimental as object | undefined),
      clientCommands: true,
      showRuleCommand: true,
    };
    // Published findings need one message where pulled ones need two, and reach files that have no tab.
    delete client.textDocument?.diagnostic;
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

function currentSettings(): unknown {
  return vscode.workspace.getConfiguration().get("ebuild");
}

export function createLanguageClient(extension: vscode.ExtensionContext): LanguageClient {
  // A module is forked in the editor's own runtime, so the user needs no Node.
  const server: NodeModule = {
    module: extension.asAbsolutePath("dist/cli.js"),
    args: ["lsp"],
    transport: TransportKind.stdio,
    // Read at each start, so that a restart picks up a new proxy.
    get options() {
      return { env: proxyEnvironment((name) => vscode.workspace.getConfiguration("http").get(name)) };
    },
  };
  const client = new LanguageClient("ebuild", "ebuildkit", server, {
    documentSelector: [
      ...LANGUAGES.map((language) => ({ scheme: "file", language })),
      ...PATTERNS.map((pattern) => ({ scheme: "file", pattern })),
    ],
    initializationOptions: () => ({ trusted: vscode.workspace.isTrusted, settings: currentSettings() }),
    middleware: { provideCompletionItem },
    revealOutputChannelOn: RevealOutputChannelOn.Never,
  });
  client.registerFeature(CAPABILITIES);
  extension.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (PROXY_SETTINGS.some((name) => change.affectsConfiguration(`http.${name}`))) {
        await restart(client);
      } else if (change.affectsConfiguration("ebuild")) {
        await client.sendNotification(DidChangeConfigurationNotification.type, {
          settings: { ebuild: currentSettings() },
        });
      }
    }),
  );
  return client;
}

export function workspaceChanges(extension: vscode.ExtensionContext, client: LanguageClient): vscode.Event<void> {
  const changed = new vscode.EventEmitter<void>();
  extension.subscriptions.push(
    changed,
    client.onNotification(DID_CHANGE_WORKSPACE, () => changed.fire()),
    client.onDidChangeState(() => changed.fire()),
  );
  return changed.event;
}

/** A watcher reports late, and not at all on a new overlay outside the workspace. */
export function announceChanges(client: LanguageClient, plan: Plan): Promise<void> {
  const changes = plan.changes.map(({ path, before, after }): FileEvent => ({
    uri: vscode.Uri.file(path).toString(),
    type: FileChangeType[before === undefined ? "Created" : after === undefined ? "Deleted" : "Changed"],
  }));
  // A server that is down reads them when it starts again.
  return client.sendNotification(DidChangeWatchedFilesNotification.type, { changes }).catch(() => undefined);
}

/** Works in any state: starting, running, hung or crashed. */
export async function restart(client: LanguageClient): Promise<void> {
  if (client.state === State.Starting) await client.start().catch(() => undefined);
  // A server that does not answer is killed all the same.
  if (client.isRunning()) await client.stop().catch(() => undefined);
  await client.start();
}
