// Runs inside the editor. It sets a file up and reads it back; every key still comes from the keyboard.
import { connect } from "node:net";
import process from "node:process";
import { createInterface } from "node:readline";
import * as vscode from "vscode";

const run = vscode.commands.executeCommand;

const REQUESTS = {
  async show({ path, text, offset }) {
    if (vscode.window.activeTextEditor) await run("workbench.action.revertAndCloseActiveEditor");
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(path));
    const { document } = editor;
    const whole = new vscode.Range(0, 0, document.lineCount, 0);
    if (!(await editor.edit((edit) => edit.replace(whole, text)))) throw new Error(`${path} could not be edited.`);
    const position = document.positionAt(offset);
    editor.selection = new vscode.Selection(position, position);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenter);
    await run("workbench.action.focusActiveEditorGroup");
  },
  async read() {
    // The answer comes through the window, and so after the keys that it has taken.
    await run("setContext", "ebuildkitProbe", true);
    const { document, selection } = vscode.window.activeTextEditor;
    return { text: document.getText(), offset: document.offsetAt(selection.active) };
  },
  async waitForServer() {
    await vscode.extensions.getExtension("ebuildkit.ebuildkit").activate();
    const { document, selection } = vscode.window.activeTextEditor;
    await run("vscode.executeHoverProvider", document.uri, selection.active);
  },
};

export function activate() {
  const socket = connect(Number(process.env.PROBE_PORT), "127.0.0.1");
  createInterface({ input: socket }).on("line", async (line) => {
    const { name, parameters } = JSON.parse(line);
    const answer = await REQUESTS[name](parameters).then(
      (result) => ({ result }),
      (error) => ({ error: String(error) }),
    );
    socket.write(`${JSON.stringify(answer)}\n`);
  });
}
