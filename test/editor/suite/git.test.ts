import assert from "node:assert/strict";
import { join } from "node:path";
import * as vscode from "vscode";
import { git } from "../../support/git-server";
import { createRepository, eventually, openFile, readText, replaceText, run, waitForDiagnostic } from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const REVISED = "app-misc/widget/widget-1-r1.ebuild";

interface GitExtension {
  getAPI(version: 1): { openRepository(root: vscode.Uri): Promise<{ inputBox: { value: string } } | null> };
}

describe("git", () => {
  it("bumps the revision for a changed RDEPEND, and writes the message in Source Control", async () => {
    const root = createRepository({
      [EBUILD]: 'EAPI=8\nSLOT="0"\nRDEPEND="dev-libs/alpha"\n',
      "metadata/pkgcheck.conf": "[DEFAULT]\nchecks = +GitPkgCommitsCheck\n",
    });
    git(root, "init");
    git(root, "add", ".");
    git(root, "commit", "--message=Start");

    const { document } = await openFile(root, EBUILD);
    await replaceText(document, "alpha", "beta");
    await document.save();
    const { range } = await waitForDiagnostic(document.uri, "RdependChange");
    const actions = await run<vscode.CodeAction[]>("vscode.executeCodeActionProvider", document.uri, range);
    assert(await vscode.workspace.applyEdit(actions.find(({ title }) => title.includes("rename to 1-r1"))!.edit!));
    await eventually(() => readText(root, REVISED).includes("beta"));

    git(root, "add", "--all");
    const api = (await vscode.extensions.getExtension<GitExtension>("vscode.git")!.activate()).getAPI(1);
    const { inputBox } = await eventually(async () => (await api.openRepository(vscode.Uri.file(root))) ?? undefined);
    await openFile(join(root, REVISED));
    inputBox.value = "depend on beta";
    await run("ebuild.writeCommitMessage");
    assert.equal(inputBox.value, "app-misc/widget: depend on beta");
    await run("workbench.view.explorer");
  });
});
