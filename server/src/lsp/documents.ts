import { TextDocuments, TextDocumentSaveReason, type Connection } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pathOf } from "../base/positions";
import { readSource, sourceFromText, type Encoding } from "../base/source-file";
import type { Workspace } from "../repository/workspace";
import { DID_MOVE_CURSOR } from "../protocol/cursor";
import { typingIn } from "./diagnostics/typing";

/** Keeps the workspace in step with the editor's documents and with the disk. Returns what a change on disk calls. */
export function followDocuments(
  connection: Connection,
  workspace: Workspace,
  notify: (paths: readonly string[]) => void,
): (paths: readonly string[]) => void {
  const typing = typingIn(workspace);
  const documents = new TextDocuments<TextDocument>({
    create: TextDocument.create,
    update(document, changes, version) {
      const updated = TextDocument.update(document, changes, version);
      if (document.uri.startsWith("file:")) typing.edited(pathOf(document.uri), changes, !/\S/.test(updated.getText()));
      return updated;
    },
  });
  /** The documents whose save is the editor's own, after a pause, and so says nothing of what the user has finished. */
  const autoSaving = new Set<string>();
  // An editor sends decoded text, so only the disk can tell of an encoding or a byte-order mark.
  const opened = new Map<string, { readonly document: TextDocument; readonly saved: Encoding | undefined }>();

  function publish(path: string): void {
    const { document, saved } = opened.get(path) ?? {};
    if (!document) return;
    const source = sourceFromText(path, document.getText(), saved?.charset);
    const hasByteOrderMark = source.encoding.hasByteOrderMark || saved?.hasByteOrderMark === true;
    workspace.setOpenDocument({ ...source, encoding: { ...source.encoding, hasByteOrderMark } });
  }

  function changedOnDisk(paths: readonly string[]): void {
    workspace.filesChanged(paths);
    for (const path of paths) {
      const entry = opened.get(path);
      const saved = entry && readSource(workspace.host.files, path)?.encoding;
      if (!entry || JSON.stringify(saved) === JSON.stringify(entry.saved)) continue;
      opened.set(path, { ...entry, saved });
      publish(path);
    }
    notify(paths);
  }

  // Another scheme, such as a diff's `git:`, may carry the path of a real file with other text.
  const onFile = (handle: (path: string, document: TextDocument) => void) => (event: { document: TextDocument }) => {
    if (event.document.uri.startsWith("file:")) handle(pathOf(event.document.uri), event.document);
  };
  documents.onDidChangeContent(
    onFile((path, document) => {
      const saved = opened.has(path) ? opened.get(path)?.saved : readSource(workspace.host.files, path)?.encoding;
      opened.set(path, { document, saved });
      publish(path);
      notify([path]);
    }),
  );
  documents.onDidOpen(onFile((path, document) => typing.opened(path, document.getText())));
  documents.onWillSave(({ document: { uri }, reason }) => {
    if (reason === TextDocumentSaveReason.AfterDelay) autoSaving.add(uri);
    else autoSaving.delete(uri);
  });
  documents.onDidSave(
    onFile((path, { uri }) => {
      if (!autoSaving.delete(uri)) typing.finish(path);
      changedOnDisk([path]);
    }),
  );
  connection.onNotification(DID_MOVE_CURSOR, ({ uri, version, lines }) => {
    if ((documents.get(uri)?.version ?? version) === version) typing.cursorMoved(pathOf(uri), lines);
  });
  documents.onDidClose(
    onFile((path) => {
      opened.delete(path);
      typing.finish(path);
      workspace.closeDocument(path);
      notify([path]);
    }),
  );
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const paths = changes.map(({ uri }) => pathOf(uri)).filter((path) => !path.includes("/.git/"));
    if (paths.length > 0) changedOnDisk(paths);
  });
  documents.listen(connection);
  return changedOnDisk;
}
