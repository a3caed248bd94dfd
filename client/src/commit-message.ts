import * as vscode from "vscode";
import { COMMIT_MESSAGE } from "../../server/src/protocol/git";
import { UserError } from "../../server/src/protocol/shared";
import type { ClientContext } from "./client-context";
import { answerOf, currentFile } from "./prompts";

/** What both a `SourceControl` and a repository of the Git extension have. */
interface Checkout {
  readonly rootUri: vscode.Uri;
  readonly inputBox: { value: string };
}

interface GitExtension {
  readonly enabled: boolean;
  getAPI(version: 1): { readonly repositories: readonly Checkout[]; getRepository(uri: vscode.Uri): Checkout | null };
}

export function registerCommitMessage({ client, command }: ClientContext): void {
  /** By checkout, the last message that had no word of the user's, and so may be replaced. */
  const generated = new Map<string, string>();

  // The button passes its checkout.
  command("writeCommitMessage", async (clicked?: Partial<Checkout>) => {
    const { rootUri, inputBox } = await chooseCheckout(clicked?.rootUri);
    const uri = rootUri.toString();
    const written = inputBox.value;
    const draft = written === generated.get(uri) ? "" : written;
    const { text, isComplete } = await client.sendRequest(COMMIT_MESSAGE, { uri, draft });
    if (inputBox.value !== written) return;
    inputBox.value = text;
    if (draft.trim() === "") generated.set(uri, text);
    await vscode.commands.executeCommand("workbench.view.scm");
    if (!isComplete)
      void vscode.window.showInformationMessage("Finish the summary: the changes do not tell their reason.");
  });
}

async function chooseCheckout(root: vscode.Uri | undefined): Promise<Checkout> {
  const extension = await vscode.extensions.getExtension<GitExtension>("vscode.git")?.activate();
  if (!extension?.enabled) throw new UserError("This needs the editor's Git extension, which is turned off.");
  const git = extension.getAPI(1);
  const near = currentFile(root);
  const checkout = (near && git.getRepository(near)) ?? (git.repositories.length === 1 && git.repositories[0]);
  if (checkout) return checkout;
  if (git.repositories.length === 0) throw new UserError("No git repository is open.");
  const items = git.repositories.map((each) => ({ label: each.rootUri.fsPath, checkout: each }));
  return (await answerOf(vscode.window.showQuickPick(items, { title: "Write Commit Message" }))).checkout;
}
