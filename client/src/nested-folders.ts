import { watch, type FSWatcher } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { DidChangeWatchedFilesNotification, FileChangeType, type FileEvent } from "vscode-languageserver-protocol";
import type { ClientContext } from "./client-context";

/** Each costs one of the user's inotify watches. The oldest gives way. */
const MAX_WATCHED_FOLDERS = 2000;
/** A burst of changes is one notification. */
const QUIET_MS = 100;
const IGNORED = /\/(\.git|node_modules)(\/|$)/;

/**
 * On Linux, VS Code starts to watch a new folder only after it has heard of it, and never watches the folders that were
 * made inside it meanwhile. `git pull` and `mkdir -p` are that fast, as with a new package and its files/. This watches
 * those folders for the server.
 */
export function watchNestedFolders({ extension, client }: ClientContext): void {
  if (process.platform !== "linux") return;
  const watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  const announcement = setTimeout(() => {
    const changes = [...changed].map((path): FileEvent => ({
      uri: vscode.Uri.file(path).toString(),
      type: FileChangeType.Changed,
    }));
    changed.clear();
    // A server that is down reads them when it starts again.
    if (changes.length > 0 && client.isRunning()) {
      client.sendNotification(DidChangeWatchedFilesNotification.type, { changes }).catch(() => undefined);
    }
  }, QUIET_MS);

  function announce(path: string): void {
    changed.add(path);
    announcement.refresh();
  }

  function forget(folder: string): void {
    watchers.get(folder)?.close();
    watchers.delete(folder);
  }

  /** Rejects for a file, and for a folder that is gone again. */
  async function watchTree(folder: string, budget = { folders: MAX_WATCHED_FOLDERS }): Promise<void> {
    if (IGNORED.test(folder) || budget.folders-- <= 0) return;
    forget(folder);
    await readdir(folder);
    forget(folder);
    const watcher = watch(folder, { persistent: false }, (event, name) => {
      const path = join(folder, name ?? "");
      announce(path);
      if (event === "rename") onCreate(path);
    });
    watchers.set(
      folder,
      watcher.on("error", () => forget(folder)),
    );
    const [oldest = ""] = watchers.keys();
    if (watchers.size > MAX_WATCHED_FOLDERS) forget(oldest);
    // Listed again now that it is watched, so that nothing falls between the two.
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) await watchTree(path, budget).catch(() => undefined);
      else announce(path);
    }
  }

  function onCreate(path: string): void {
    watchTree(path).catch(() => undefined);
  }

  const creations = vscode.workspace.createFileSystemWatcher("**", false, true, true);
  extension.subscriptions.push(
    creations,
    creations.onDidCreate(({ fsPath }) => onCreate(fsPath)),
    { dispose: () => [...watchers.keys()].forEach(forget) },
  );
}
