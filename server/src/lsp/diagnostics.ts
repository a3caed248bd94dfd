import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { ClientCapabilities, Diagnostic, ServerCapabilities } from "vscode-languageserver";
import { isInside, parentOf } from "../base/paths";
import { pathOf, uriOf } from "../base/positions";
import type { SourceFile } from "../base/source-file";
import { profileFileAt } from "../repository/profile-files/kinds";
import { CODE_ACTION_CAPABILITIES, registerCodeActions } from "./diagnostics/code-actions";
import { registerRepositoryCheck } from "./diagnostics/repository-check";
import { stagedDiagnostics, viewsIn, type Shown } from "./diagnostics/shown";
import { typingIn } from "./diagnostics/typing";
import { guarded } from "./requests";
import type { ServerContext } from "./server-context";

/** The edited file is checked at once. Others that it may affect wait for a pause in the typing. */
const RELATED_DELAY_MS = 150;
/** A key in a profile's file makes every other file read all profiles again, so that pause is longer. */
const PROFILE_DELAY_MS = 800;

const pulls = (client: ClientCapabilities): boolean => client.textDocument?.diagnostic !== undefined;

export function checkingCapabilities(client: ClientCapabilities): ServerCapabilities {
  const diagnosticProvider = { interFileDependencies: true, workspaceDiagnostics: false };
  return { ...CODE_ACTION_CAPABILITIES, ...(pulls(client) && { diagnosticProvider }) };
}

export function registerDiagnostics(server: ServerContext): void {
  const { connection, workspace } = server;
  connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => {
    const source = uri.startsWith("file:") ? workspace.readSource(pathOf(uri)) : undefined;
    return { kind: "full", items: source ? await pulledDiagnostics(server, source) : [] };
  });
  followOpenDocuments(server);
  registerCodeActions(server);
  registerRepositoryCheck(server, () => pulls(server.clientCapabilities()));
}

async function diagnosticsOf(server: ServerContext, source: SourceFile): Promise<Shown> {
  const logging = <Result>(work: () => Promise<Result>) => guarded(server.connection, work);
  const { diagnostics = [], complete } = (await logging(() => stagedDiagnostics(server, source))) ?? {};
  return { diagnostics, ...(complete && { complete: async () => (await logging(complete)) ?? undefined }) };
}

/** A client that can be told to ask again gets the findings of the dry run then. Any other waits for them. */
async function pulledDiagnostics(server: ServerContext, source: SourceFile): Promise<Diagnostic[]> {
  const { diagnostics, complete } = await diagnosticsOf(server, source);
  if (!server.clientCapabilities().workspace?.diagnostics?.refreshSupport) return (await complete?.()) ?? diagnostics;
  void complete?.().then((all) => {
    if (all && !isDeepStrictEqual(all, diagnostics))
      server.connection.languages.diagnostics.refresh().catch(() => undefined);
  });
  return diagnostics;
}

function followOpenDocuments(server: ServerContext): void {
  const { connection, workspace } = server;
  const edited = new Set<string>();
  const related = new Set<string>();
  const due = new Set<string>();
  /** What each open document was last told, as JSON. */
  const published = new Map<string, string>();
  let { generation } = workspace;
  let isPublishing = false;

  function publish(source: SourceFile, diagnostics: Diagnostic[], repeats: boolean): void {
    const { path } = source;
    const json = JSON.stringify(diagnostics);
    if (workspace.openDocument(path) !== source || (!repeats && published.get(path) === json)) return;
    published.set(path, json);
    void connection.sendDiagnostics({ uri: uriOf(path), diagnostics });
  }

  async function publishWaiting(): Promise<void> {
    if (isPublishing) return;
    isPublishing = true;
    while (edited.size + due.size > 0) {
      // Edits that have arrived already are taken in first, so a burst costs one check.
      for (let revision; revision !== workspace.revision; await nextTurn().then(nextTurn)) ({ revision } = workspace);
      const [path = ""] = edited.size > 0 ? edited : due;
      const isEdited = edited.delete(path);
      due.delete(path);
      const source = workspace.openDocument(path);
      if (!source) continue;
      const { diagnostics, complete } = await diagnosticsOf(server, source);
      publish(source, diagnostics, isEdited);
      void complete?.().then((all) => all && publish(source, all, false));
    }
    isPublishing = false;
  }

  function checkRelated(): void {
    const client = server.clientCapabilities();
    if (!pulls(client)) for (const path of related) due.add(path);
    else if (related.size > 0 && client.workspace?.diagnostics?.refreshSupport) {
      connection.languages.diagnostics.refresh().catch(() => undefined);
    }
    related.clear();
    void publishWaiting();
  }
  const relatedTimer = setTimeout(checkRelated, RELATED_DELAY_MS).unref();
  const profileTimer = setTimeout(checkRelated, PROFILE_DELAY_MS).unref();

  typingIn(workspace).onFinish((path) => {
    related.add(path);
    relatedTimer.refresh();
  });

  server.onChange((paths) => {
    for (const path of paths) if (!workspace.openDocument(path)) viewsIn(workspace).delete(path);
    const [typed] = paths.length === 1 && generation === workspace.generation ? paths : [];
    const isLocal = typed !== undefined && workspace.openDocument(typed) !== undefined;
    generation = workspace.generation;
    for (const { path } of workspace.openDocuments()) {
      if (!isLocal || (path !== typed && areNeighbours(path, typed))) related.add(path);
    }
    const isInProfile =
      paths.length === 1 && paths.every((path) => workspace.openDocument(path) && profileFileAt(workspace, path));
    (isInProfile ? profileTimer : relatedTimer).refresh();
    if (pulls(server.clientCapabilities())) return;
    for (const path of paths) {
      if (workspace.openDocument(path)) edited.add(path);
      else if (published.delete(path)) void connection.sendDiagnostics({ uri: uriOf(path), diagnostics: [] });
    }
    void publishWaiting();
  });
}

/** As are an ebuild and its metadata.xml, or a template and its autogen.yaml. */
function areNeighbours(left: string, right: string): boolean {
  return isInside(parentOf(left), right) || isInside(parentOf(right), left);
}
