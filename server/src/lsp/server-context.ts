import type { ClientCapabilities, Connection, RequestType } from "vscode-languageserver";
import type { Job } from "../changes/plan";
import type { SourceFile } from "../base/source-file";
import type { Workspace } from "../repository/workspace";

/** What each group of requests is given when the server starts. */
export interface ServerContext {
  readonly connection: Connection;
  readonly workspace: Workspace;
  /** False in an untrusted workspace, where nothing may run a program. */
  isTrusted(): boolean;
  clientCapabilities(): ClientCapabilities;
  /** The open document, else the file on disk. Throws a `UserError` when there is neither. */
  sourceOf(uri: string): SourceFile;
  /** A `UserError` becomes the request's error; anything else is logged too. `job` carries progress and cancel. */
  onRequest<Params, Result>(
    type: RequestType<Params, Result, void>,
    handle: (params: Params, job: Job) => Result | Promise<Result>,
  ): void;
  /** For files that the server wrote itself, which an editor may not watch. */
  changedOnDisk(paths: readonly string[]): void;
  /** Called after a document is opened, edited or closed, or a file on disk or a setting has changed; a setting has no paths. */
  onChange(listener: (paths: readonly string[]) => void): void;
}
