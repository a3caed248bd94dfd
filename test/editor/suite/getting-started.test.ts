import assert from "node:assert/strict";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { startGitServer } from "../../support/git-server";
import { applyPlanOf, codeOf, createFolder, createRepository, eventually, extension, openFile } from "../support";
import { rangeOf, run, showMetadata, waitForDiagnostic, withSetting } from "../support";

const uriOf = (...path: string[]) => vscode.Uri.file(join(...path));
const activeTab = () => vscode.window.tabGroups.activeTabGroup.activeTab!;
const EBUILD = "app-misc/vase/vase-1.ebuild";

/** As the Explorer's menu calls a command: with the clicked file, and the selection. */
const runFromMenu = (command: string, uri: vscode.Uri) => run(command, uri, [uri]);

const acceptDefaultsUntilPlan = () =>
  eventually(async () => extension().pendingPlan() ?? void (await run("workbench.action.acceptSelectedQuickOpenItem")));

describe("a missing ::gentoo", () => {
  const repos = join(process.env.XDG_CACHE_HOME!, "ebuildkit/repos");

  it("is explained by the hover, cloned after a failed try, and refreshed", async () => {
    const server = await startGitServer();
    const root = createRepository({ "metadata/layout.conf": "masters = gentoo\n", [EBUILD]: "EAPI=8\ninherit kiln\n" });
    const { document } = await openFile(root, EBUILD);
    const hoverShows = (text: string) =>
      eventually(async () => {
        const hovers = await run<vscode.Hover[]>(
          "vscode.executeHoverProvider",
          document.uri,
          rangeOf(document, "kiln").start,
        );
        return hovers.some(({ contents }) => (contents[0] as vscode.MarkdownString).value.includes(text));
      });
    try {
      await withSetting("gentoo.cloneUrl", server.url, async () => {
        assert.equal(vscode.workspace.getConfiguration("ebuild").get("gentoo.cloneUrl"), server.url);
        await hoverShows("Clone ::gentoo");
        server.midway = ({ cut }) => cut();
        await run("ebuild.cloneGentoo");
        assert.deepEqual([readdirSync(repos), vscode.workspace.getConfiguration("ebuild").get("masters")], [[], []]);

        server.midway = undefined;
        await run("ebuild.cloneGentoo");
        await hoverShows("Fires pots");
        const shows = await showMetadata();
        server.commit({ "eclass/kiln.eclass": "IUSE=lustre\n" });
        await run("ebuild.refreshGentoo");
        await shows(/lustre/);
      });
    } finally {
      server.stop();
      await vscode.workspace.getConfiguration("ebuild").update("masters", undefined, true);
      rmSync(repos, { recursive: true, force: true });
    }
  });
});

describe("the walkthrough", () => {
  it("opens beside the ebuild, which its buttons act on", async () => {
    await openFile(createRepository({ [EBUILD]: "EAPI=8\nSLOT=42\n" }), EBUILD);
    // VS Code goes on calling the ebuild active if it still has the keyboard when the walkthrough opens.
    await run("workbench.action.focusSideBar");
    await run("ebuild.openWalkthrough");
    await eventually(() => vscode.window.tabGroups.all[1]?.activeTab?.label.match(/Walkthrough|Welcome/) ?? false);
    await run("workbench.action.focusSecondEditorGroup");
    await eventually(() => vscode.window.activeTextEditor === undefined);
    await (
      await showMetadata()
    )(/SLOT +42/);
  });
});

describe("the Explorer's menu", () => {
  const files = { [EBUILD]: "EAPI=8\nSLOT=0\n", "dev-libs/slip/slip-1.ebuild": "EAPI=8\nSLOT=0\n" };

  it("makes a package in the clicked category, whatever file is open, and shows it without a diff", async () => {
    const root = createRepository(files);
    await openFile(createRepository(files), EBUILD);
    const answers = { name: "glaze", version: "1", buildSystem: "meson", homepage: "" };
    const command = run("ebuild.newPackage", uriOf(root, "dev-libs/slip"), answers);
    await eventually(() => extension().pendingPlan());
    assert(activeTab().input instanceof vscode.TabInputText);
    assert.match(vscode.window.activeTextEditor!.document.getText(), /inherit meson/);
    await applyPlanOf(command);
    assert(existsSync(join(root, "dev-libs/glaze/glaze-1.ebuild")));
  });

  it("asks for the version of a bump", async () => {
    const root = createRepository(files);
    const command = runFromMenu("ebuild.bumpVersion", uriOf(root, EBUILD));
    await acceptDefaultsUntilPlan();
    await applyPlanOf(command);
    assert(existsSync(join(root, "app-misc/vase/vase-1-r1.ebuild")));
  });

  it("checks the clicked folder alone, and a rule filters the findings", async () => {
    const faulty = 'EAPI=8\nDESCRIPTION="A tall vase."\nSLOT="0"\nRDEPEND=">=dev-libs/slip"\n';
    const root = createRepository({ [EBUILD]: faulty, "dev-libs/slip/slip-1.ebuild": faulty });
    const codesIn = (file: string) => vscode.languages.getDiagnostics(uriOf(root, file)).map(codeOf);
    await runFromMenu("ebuild.checkFolder", uriOf(root, "app-misc"));
    await waitForDiagnostic(uriOf(root, EBUILD), "InvalidRdepend");
    assert.deepEqual(codesIn("dev-libs/slip/slip-1.ebuild"), []);
    await run("ebuild.filterByRule", "BadDescription");
    await eventually(() => codesIn(EBUILD).join() === "BadDescription");

    // The first row of the counts stands for all rules.
    await eventually(async () => {
      for (const command of ["ebuild.ruleCounts.focus", "list.focusFirst", "list.select"]) await run(command);
      return codesIn(EBUILD).includes("InvalidRdepend");
    });
    await run("ebuild.clearRepositoryCheck");
    await run("workbench.action.closePanel");
  });
});

describe("New Autogen in kit-fixups", () => {
  it("asks for the kit, and offers first the one that has the category", async () => {
    const layout = "masters = core-kit\n";
    const root = createFolder({
      "metadata/layout.conf": layout,
      "core-kit/curated/metadata/layout.conf": layout,
      "net-kit/curated/metadata/layout.conf": layout,
      "net-kit/curated/net-misc/other/autogen.py": "",
    });
    const answers = { package: "net-misc/probe", source: "github-tags", upstream: "acme/probe", style: "yaml" };
    const command = run("ebuild.newAutogen", uriOf(root), answers);
    await acceptDefaultsUntilPlan();
    await applyPlanOf(command);
    assert(existsSync(join(root, "net-kit/curated/net-misc/probe/autogen.yaml")));
    await run("ebuild.clearFollowUps");
  });
});

describe("the review of a bump", () => {
  it("is a diff against the old version, and a warning that needs an edit outlasts Apply", async () => {
    const text = 'EAPI=8\nSLOT="0"\nMORE=x86\nKEYWORDS="amd64 ${MORE}"\n';
    const root = createRepository({ [EBUILD]: text });
    await run("ebuild.clearFollowUps");
    const command = run("ebuild.bumpVersion", uriOf(root, EBUILD), { version: "2" });
    await eventually(() => extension().pendingPlan());
    const { original, modified } = activeTab().input as vscode.TabInputTextDiff;
    const textOf = async (uri: vscode.Uri) => (await vscode.workspace.openTextDocument(uri)).getText();
    assert.deepEqual([await textOf(original), await textOf(modified)], [text, text.replace("amd64", "~amd64")]);
    assert.deepEqual(extension().followUps(), []);
    await applyPlanOf(command);
    assert.match(extension().followUps()[0]!.message, /still has the stable x86/);

    await eventually(async () => {
      for (const each of ["ebuild.followUps.focus", "list.focusFirst", "list.select"]) await run(each);
      const editor = vscode.window.activeTextEditor;
      return editor?.document.getText(editor.selection) === "KEYWORDS";
    });
    const deletion = new vscode.WorkspaceEdit();
    deletion.deleteFile(uriOf(root, "app-misc/vase/vase-2.ebuild"));
    assert(await vscode.workspace.applyEdit(deletion));
    await eventually(() => extension().followUps().length === 0);
  });
});
