import type * as vscode from "vscode";
import type { RequestType } from "vscode-languageserver-protocol";
import type { LanguageClient } from "vscode-languageclient/node";
import type { Plan } from "../../server/src/protocol/plans";

/** What each group of commands is given when the extension starts. */
export interface ClientContext {
  readonly extension: vscode.ExtensionContext;
  readonly client: LanguageClient;
  /** Shortly after a document, a file on disk or a setting has changed, and when the server starts or stops. */
  readonly onWorkspaceChange: vscode.Event<void>;
  /** Registers `ebuild.<name>`. A failure is shown as a message; a cancellation is not. */
  command<Args extends unknown[]>(
    name: string,
    run: (...args: Args) => unknown,
    options?: { readonly takesSelection?: boolean },
  ): void;
  /** A request with a progress notification that can be cancelled. */
  requestWithProgress<Params, Result>(
    title: string,
    type: RequestType<Params, Result, void>,
    params: Params,
  ): Promise<Result>;
  /** Shows every change and warning, asks, applies the plan as one undoable edit and opens `plan.open`. */
  previewAndApply(plan: Plan): Promise<boolean>;
  /** `requestWithProgress`, and then `previewAndApply`. */
  requestPlan<Params>(title: string, type: RequestType<Params, Plan, void>, params: Params): Promise<boolean>;
}
