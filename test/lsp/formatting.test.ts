import { join } from "node:path";
import { expect, it } from "vitest";
import { ShowMessageNotification, type ShowMessageParams } from "vscode-languageserver-protocol";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

async function open(text: string) {
  const root = temporaryFolder();
  const client = await startServer(root);
  const path = join(root, "vase-1.ebuild");
  client.setText(path, text);
  const options = { tabSize: 2, insertSpaces: true };
  return { client, format: () => client.ask("formatting", path, undefined, { options }) };
}

const edit = (line: number, from: number, to: number, newText: string) => ({
  range: { start: { line, character: from }, end: { line, character: to } },
  newText,
});

it("edits only the blanks of an unsaved document, with tabs and its own line ends", async () => {
  const { format } = await open("f() {\r\n  echo 🏺 \r\n}");
  expect(await format()).toEqual([edit(1, 0, 2, "\t"), edit(1, 9, 10, ""), edit(2, 1, 1, "\r\n")]);
});

it("tells the user why a document is left alone", async () => {
  const { client, format } = await open("f() {\n  a\n");
  const shown = new Promise<ShowMessageParams>((done) =>
    client.connection.onNotification(ShowMessageNotification.type, done),
  );
  expect(await format()).toBeNull();
  expect((await shown).message).toBe(
    "vase-1.ebuild is left alone. Line 1: This { is never closed: add the matching }.",
  );
});
