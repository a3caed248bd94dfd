import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { git } from "../../support/git-server";
import {
  acceptUntil,
  createRepository,
  eventually,
  openFile,
  readText,
  replaceText,
  run,
  waitForDiagnostic,
} from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const REVISED = "app-misc/widget/widget-1-r1.ebuild";
const BUMPED = "app-misc/widget/widget-2.ebuild";
const MANIFEST = "app-misc/widget/Manifest";

interface GitExtension {
  getAPI(version: 1): { openRepository(root: vscode.Uri): Promise<{ inputBox: { value: string } } | null> };
}

function createCheckout(files: Record<string, string>) {
  const root = createRepository(files);
  git(root, "init");
  git(root, "add", ".");
  git(root, "commit", "--message=Start");
  return root;
}

async function messageBoxOf(root: string) {
  const api = (await vscode.extensions.getExtension<GitExtension>("vscode.git")!.activate()).getAPI(1);
  return (await eventually(async () => (await api.openRepository(vscode.Uri.file(root))) ?? undefined)).inputBox;
}

describe("git", () => {
  afterEach(() => run("workbench.view.explorer"));

  for (const [what, staged] of [
    ["the open package when nothing is staged", []],
    ["the Manifest beside a staged ebuild", [BUMPED]],
  ] as const) {
    it(`offers to stage ${what}`, async () => {
      const root = createCheckout({ [EBUILD]: "EAPI=8\n", [MANIFEST]: "" });
      for (const path of [BUMPED, MANIFEST, "notes.txt"]) writeFileSync(join(root, path), "\n");
      for (const path of staged) git(root, "add", path);
      const inputBox = await messageBoxOf(root);
      await openFile(root, BUMPED);
      const command = run("ebuild.writeCommitMessage");
      await acceptUntil(() => inputBox.value !== "");
      await command;
      assert.equal(inputBox.value, "app-misc/widget: add 2");
      assert.equal(git(root, "diff", "--cached", "--name-only"), `${MANIFEST}\n${BUMPED}`);
    });
  }

  it("bumps the revision for a changed RDEPEND, and writes the message in Source Control", async () => {
    const root = createCheckout({
      [EBUILD]: 'EAPI=8\nSLOT="0"\nRDEPEND="dev-libs/alpha"\n',
      "metadata/pkgcheck.conf": "[DEFAULT]\nchecks = +GitPkgCommitsCheck\n",
    });
    const { document } = await openFile(root, EBUILD);
    await replaceText(document, "alpha", "beta");
    await document.save();
    const { range } = await waitForDiagnostic(document.uri, "RdependChange");
    const actions = await run<vscode.CodeAction[]>("vscode.executeCodeActionProvider", document.uri, range);
    assert(await vscode.workspace.applyEdit(actions.find(({ title }) => title.includes("rename to 1-r1"))!.edit!));
    await eventually(() => readText(root, REVISED).includes("beta"));

    git(root, "add", "--all");
    const inputBox = await messageBoxOf(root);
    await openFile(join(root, REVISED));
    inputBox.value = "depend on beta";
    await run("ebuild.writeCommitMessage");
    assert.equal(inputBox.value, "app-misc/widget: depend on beta");
  });
});
