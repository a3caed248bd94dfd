import assert from "node:assert/strict";
import * as vscode from "vscode";
import { createRepository, eventually, extension, openFile, replaceText, run } from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const OTHER = "app-misc/widget/widget-2.ebuild";
const FILES = {
  [EBUILD]: 'EAPI=8\ninherit forge\nIUSE="ssl"\nsrc_compile() {\n\tforge $(use_enable ssl)\n}\n',
  [OTHER]: "EAPI=8\nsrc_compile() {\n\tsecond\n}\n",
  "eclass/forge.eclass": 'forge() { hammer "$@"; }\n',
};

/** Waits until src_compile has just this command. */
const lists = (command: string) =>
  eventually(() => {
    const listing = extension().dryRun();
    const [step] = listing?.phases.find(({ name }) => name === "src_compile")?.groups[0]?.steps ?? [];
    const args = step?.arguments.filter(({ change }) => change !== "removed").map(({ text }) => text) ?? [];
    assert.equal([step?.name, ...args].join(" "), command);
    return listing;
  });

const hints = ({ uri }: vscode.TextDocument, label: string) =>
  eventually(async () => {
    const found = await run<vscode.InlayHint[]>("vscode.executeInlayHintProvider", uri, new vscode.Range(0, 0, 6, 0));
    return found.some((hint) => hint.label === label);
  });

describe("Show Dry Run", () => {
  afterEach(async () => {
    await vscode.workspace.saveAll();
    await run("workbench.action.closeAllEditors");
  });

  it("opens beside the ebuild, and follows it, its eclass and the active editor", async () => {
    const root = createRepository(FILES);
    const { document } = await openFile(root, EBUILD);
    await run("ebuild.showDryRun");
    await lists("hammer --disable-ssl");
    await eventually(() => vscode.window.tabGroups.all[1]?.activeTab?.label === "Dry Run");
    assert.equal(vscode.window.activeTextEditor?.document, document);

    await replaceText(document, "use_enable", "use_with");
    await lists("hammer --without-ssl");
    await replaceText((await openFile(root, "eclass/forge.eclass")).document, "hammer", "anvil");
    await lists("anvil --without-ssl");
    await replaceText(document, "forge $", 'forge "$');
    await eventually(async () => (await lists("anvil --without-ssl")).isStale);
    await openFile(root, OTHER);
    await lists("second");
  });

  it("switches flags for the listing and the hints, also across a restart, until it is reset or closed", async () => {
    const { document } = await openFile(createRepository(FILES), EBUILD);
    await run("ebuild.switchDryRunFlags", "ssl");
    assert.equal((await lists("hammer --enable-ssl")).comparison, 'USE="ssl" changed 1 step.');
    await run("ebuild.restartServer");
    await hints(document, "= --enable-ssl");
    await run("ebuild.resetDryRunFlags");
    await lists("hammer --disable-ssl");

    await run("ebuild.switchDryRunFlags", "ssl");
    await hints(document, "= --enable-ssl");
    await run("workbench.action.closeEditorsInOtherGroups");
    await hints(document, "= --disable-ssl");
  });

  it("works on a template, and follows the previewed package", async () => {
    const root = createRepository({
      "app-misc/autogen.yaml":
        "rule:\n  generator: github-1\n  defaults: {template: tool.tmpl}\n  packages: [hammer, saw]\n",
      "app-misc/templates/tool.tmpl": "EAPI=8\nSLOT=0\n# {{ name }}\nsrc_compile() {\n\temake {{ name }}\n}\n",
    });
    const { document } = await openFile(root, "app-misc/templates/tool.tmpl");
    await eventually(() => document.languageId === "ebuild-template");
    await run("ebuild.showDryRun");
    await lists("emake hammer");
    const tabsInSight = () => vscode.window.tabGroups.all.map(({ activeTab }) => activeTab?.label).join();
    await run("ebuild.openPreview");
    await eventually(() => tabsInSight() === "tool.tmpl,Preview.ebuild");
    await run("ebuild.showDryRun");
    await eventually(() => tabsInSight() === "tool.tmpl,Preview.ebuild,Dry Run");
    await run("ebuild.choosePreviewPackage", "saw");
    await lists("emake saw");
    await replaceText(document, "emake", "emake -j1");
    await lists("emake -j1 saw");
  });
});
