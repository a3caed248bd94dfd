import * as vscode from "vscode";
import { COMMIT_MESSAGE } from "../../../server/src/protocol/git";
import type { ClientContext } from "../client-context";
import { chooseCheckout } from "./checkout";
import { offerToStage } from "./staging";

const TITLE = "Write Commit Message";

export function registerCommitMessage({ client, command }: ClientContext): void {
  /** By checkout, the last message that had no word of the user's, and so may be replaced. */
  const generated = new Map<string, string>();

  // The button passes its checkout.
  command("writeCommitMessage", async (clicked?: vscode.SourceControl) => {
    const checkout = await chooseCheckout(TITLE, clicked?.rootUri);
    await offerToStage(TITLE, checkout);
    const { rootUri, inputBox } = checkout;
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
