import * as vscode from "vscode";
import { COMMIT_MESSAGE } from "../../server/src/protocol/git";
import { UserError } from "../../server/src/protocol/shared";
import type { ClientContext } from "./client-context";
import { answerOf, currentFile } from "./prompts";

const TITLE = "Write Commit Message";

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
    let message = await client.sendRequest(COMMIT_MESSAGE, { uri, draft });
    // In the box, the cursor would stand behind the sign-off.
    const summary = message.isComplete ? "" : await askForSummary(message.text);
    if (summary) message = await client.sendRequest(COMMIT_MESSAGE, { uri, draft: draft.replace(/.*/, () => summary) });
    if (inputBox.value !== written) return;
    inputBox.value = message.text;
    if (!summary && draft.trim() === "") generated.set(uri, message.text);
    await vscode.commands.executeCommand("workbench.scm.focus");
  });
}

function askForSummary(message: string): Thenable<string | undefined> {
  const [prefix = ""] = message.split("\n");
  return vscode.window.showInputBox({
    title: TITLE,
    prompt: "The changes do not tell their reason. Finish the summary.",
    value: prefix,
    valueSelection: [prefix.length, prefix.length],
    ignoreFocusOut: true,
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
  return (await answerOf(vscode.window.showQuickPick(items, { title: TITLE }))).checkout;
}
