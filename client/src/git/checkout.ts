import * as vscode from "vscode";
import { UserError } from "../../../server/src/protocol/shared";
import { askToPick, currentFile } from "../prompts";

type Changes = readonly { readonly uri: vscode.Uri }[];

/** The part that is used here of a repository of the editor's Git extension. */
export interface Checkout {
  readonly rootUri: vscode.Uri;
  readonly inputBox: { value: string };
  readonly state: {
    readonly indexChanges: Changes;
    readonly workingTreeChanges: Changes;
    readonly untrackedChanges?: Changes;
  };
  /** Brings `state` up to date. */
  status(): Promise<void>;
  add(paths: string[]): Promise<void>;
}

interface GitExtension {
  readonly enabled: boolean;
  getAPI(version: 1): { readonly repositories: readonly Checkout[]; getRepository(uri: vscode.Uri): Checkout | null };
}

export async function chooseCheckout(title: string, root: vscode.Uri | undefined): Promise<Checkout> {
  const extension = await vscode.extensions.getExtension<GitExtension>("vscode.git")?.activate();
  if (!extension?.enabled) throw new UserError("This needs the editor's Git extension, which is turned off.");
  const git = extension.getAPI(1);
  const near = currentFile(root);
  const checkout = (near && git.getRepository(near)) ?? (git.repositories.length === 1 && git.repositories[0]);
  if (checkout) return checkout;
  if (git.repositories.length === 0) {
    throw new UserError('No git repository is open. "Git: Initialize Repository" makes one.');
  }
  const items = git.repositories.map((each) => ({ label: each.rootUri.fsPath, checkout: each }));
  return (await askToPick(items, { title })).checkout;
}
