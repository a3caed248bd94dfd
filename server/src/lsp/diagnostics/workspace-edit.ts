import { CreateFile, DeleteFile, RenameFile, TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import type { ResolvedFix } from "../../checks/report";
import type { FileOperation } from "../../checks/rule";
import { groupBy } from "../../base/lists";
import { rangeOf, uriOf } from "../../base/positions";
import type { ServerContext } from "../server-context";

type DocumentChange = NonNullable<WorkspaceEdit["documentChanges"]>[number];

/** Undefined for a fix that the editor cannot carry out, such as a change of a file's mode or encoding. */
export function workspaceEditOf(
  { workspace, clientCapabilities }: ServerContext,
  { edits, operations }: Pick<ResolvedFix, "edits" | "operations">,
): WorkspaceEdit | undefined {
  const changes = [...groupBy(edits, ({ path }) => path)].flatMap(([path, editsOfFile]) => {
    const source = workspace.readSource(path);
    if (!source) return [];
    const asSaved = (text: string) => text.replaceAll("\n", source.encoding.lineEnd);
    const textEdits = editsOfFile.map((edit) => TextEdit.replace(rangeOf(source, edit), asSaved(edit.text)));
    return [[uriOf(path), textEdits] as const];
  });
  if (operations.length === 0) return { changes: Object.fromEntries(changes) };
  const supported: readonly string[] = clientCapabilities().workspace?.workspaceEdit?.resourceOperations ?? [];
  if (!operations.every(({ kind }) => supported.includes(kind))) return undefined;
  const textChanges = changes.map(([uri, textEdits]) => textChangeOf(uri, textEdits));
  return { documentChanges: [...textChanges, ...operations.flatMap(changesOfOperation)] };
}

function textChangeOf(uri: string, edits: TextEdit[]): DocumentChange {
  return { textDocument: { uri, version: null }, edits };
}

function changesOfOperation(operation: FileOperation): DocumentChange[] {
  const uri = uriOf(operation.path);
  if (operation.kind === "rename") return [RenameFile.create(uri, uriOf(operation.to))];
  if (operation.kind !== "create") return [DeleteFile.create(uri)];
  return [CreateFile.create(uri), textChangeOf(uri, [TextEdit.insert({ line: 0, character: 0 }, operation.text)])];
}
