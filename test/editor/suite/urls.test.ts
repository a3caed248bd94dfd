import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as vscode from "vscode";
import { createRepository, eventually, openFile, run, waitForDiagnostic } from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";

describe("URLs", () => {
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    asked.push(url);
    if (url === "/old.example/") response.writeHead(301, { location: "https://new.example/" }).end();
    else response.writeHead(url === "/new.example/" ? 200 : 404).end();
  });
  const configuration = () => vscode.workspace.getConfiguration("ebuild");
  before(async () => {
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    await configuration().update("standIn", `http://127.0.0.1:${(server.address() as AddressInfo).port}`, true);
  });
  after(async () => {
    server.close().closeAllConnections();
    await configuration().update("standIn", undefined, true);
  });

  it("are tried only by the command, and their findings can be fixed and cleared", async () => {
    const root = createRepository({
      [EBUILD]: 'EAPI=8\nHOMEPAGE="https://old.example/"\nSRC_URI="https://new.example/${P}.tgz"\nSLOT="0"\n',
    });
    const { document } = await openFile(root, EBUILD);
    const messages = () => vscode.languages.getDiagnostics(document.uri).map(({ message }) => message);
    await eventually(() => messages().length > 0);
    assert.equal(asked.length, 0);

    await run("ebuild.checkUrls", document.uri);
    const { range } = await waitForDiagnostic(document.uri, "RedirectedUrl");
    const actions = await run<vscode.CodeAction[]>("vscode.executeCodeActionProvider", document.uri, range);
    assert(await vscode.workspace.applyEdit(actions.find(({ title }) => title.includes("new.example"))!.edit!));
    assert.match(document.getText(), /HOMEPAGE="https:\/\/new\.example\/"/);
    await document.save();
    await waitForDiagnostic(document.uri, "DeadUrl");

    await run("ebuild.clearRepositoryCheck");
    await eventually(() => !messages().some((message) => message.includes("is dead")));
    assert.equal(asked.length, 3);
  });
});
