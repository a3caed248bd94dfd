import { DidChangeWatchedFilesNotification, type Disposable } from "vscode-languageserver";
import { isInside, joinPath } from "../base/paths";
import { uriOf } from "../base/positions";
import { languageOf } from "../features/languages";
import type { Repository } from "../repository/repository";
import { guarded } from "./requests";
import type { ServerContext } from "./server-context";

/** The first diagnostics and a burst of changes come before any reading ahead. */
const QUIET_MS = 150;

/** Indexes the repositories in use and has the editor watch them, again whenever they change. */
export function registerBackgroundWork(server: ServerContext): void {
  const { connection, workspace } = server;
  const indexed = new WeakSet<Repository>();
  let indexing: AbortController | undefined;
  let readPaths: readonly string[] = [];
  let watched: { readonly key: string; readonly registration: Promise<Disposable> } | undefined;

  async function watch(repositories: readonly Repository[]): Promise<void> {
    const support = server.clientCapabilities().workspace?.didChangeWatchedFiles;
    if (!support?.dynamicRegistration) return;
    const outside = [...repositories.map(({ root }) => root), joinPath(workspace.systemRoot, "etc/portage")].filter(
      (root) => !workspace.settings.folders.some((folder) => isInside(folder, root)) && workspace.host.files.stat(root),
    );
    const key = outside.sort().join("\0");
    if (key === watched?.key) return;
    const patterns = outside.map((root) =>
      support.relativePatternSupport ? { baseUri: uriOf(root), pattern: "**/*" } : `${root}/**/*`,
    );
    const watchers = ["**/*", ...patterns].map((globPattern) => ({ globPattern }));
    const previous = watched;
    watched = { key, registration: connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }) };
    await watched.registration;
    (await previous?.registration)?.dispose();
  }

  async function index(repositories: readonly Repository[]): Promise<void> {
    if (repositories.every((repository) => indexed.has(repository))) return;
    for (const repository of repositories) indexed.add(repository);
    indexing?.abort();
    const { signal } = (indexing = new AbortController());
    const reporter = await connection.window.createWorkDoneProgress();
    reporter.begin("ebuildkit", 0);
    try {
      await workspace.index({
        signal,
        progress: (message, fraction = 0) => reporter.report(Math.floor(fraction * 100), message),
      });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      reporter.done();
    }
  }

  async function readAhead(): Promise<void> {
    const sources = workspace.openDocuments();
    const opened = sources.filter(({ path }) => !readPaths.includes(path));
    readPaths = sources.map(({ path }) => path);
    for (const { path } of opened) {
      const source = workspace.openDocument(path);
      // Other languages have nothing to read ahead, and are loaded only when they are asked.
      if (source && /\.(ebuild|eclass)$/.test(path))
        await (await languageOf({ workspace, source }))?.readAhead?.({ workspace, source });
    }
  }

  const timer = setTimeout(() => {
    const work = (): Promise<unknown> => {
      const repositories = workspace.repositories();
      return Promise.all([watch(repositories), index(repositories).then(readAhead)]);
    };
    guarded(connection, work).catch(() => undefined);
  }, QUIET_MS).unref();
  server.onChange(() => timer.refresh());
  // At once, as a file that changes after it was read and before it is watched would stay stale.
  watch([]).catch(() => undefined);
}
