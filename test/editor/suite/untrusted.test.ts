import assert from "node:assert/strict";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { createRepository, eventually, exampleOverlay, extension, installProgram, openFile } from "../support";
import { rangeOf, replaceText, run, showMetadata, workspaceRoot } from "../support";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const trace = join(workspaceRoot, "something ran");

describe("an untrusted workspace", () => {
  before(() => assert.equal(vscode.workspace.isTrusted, false));
  afterEach(() => assert(!existsSync(trace)));

  it("has evaluation, hover and errors, and runs none of the ebuild's code", async () => {
    const text = `EAPI=8\ntouch '${trace}'\nMY_P=\${P^^}\nS=\${MY_P}\nSLOT=0\nRDEPEND="dev-libs/alpha"\n`;
    const { document } = await openFile(createRepository({ [EBUILD]: text }), EBUILD);
    const shows = await showMetadata();
    await shows(/touch is not run/);

    await eventually(async () => {
      const position = rangeOf(document, "MY_P}").start;
      const hovers = await run<vscode.Hover[]>("vscode.executeHoverProvider", document.uri, position);
      return hovers.some(({ contents }) => contents.some((part) => part.value.includes("WIDGET-1")));
    });
    await replaceText(document, "dev-libs/alpha", ">=dev-libs/alpha");
    const atom = rangeOf(document, ">=dev-libs/alpha");
    await eventually(() => vscode.languages.getDiagnostics(document.uri).some(({ range }) => atom.contains(range)));
  });

  it("shows the dry run, and runs none of its commands", async () => {
    const text = `EAPI=8\nSLOT=0\nsrc_compile() {\n\ttouch '${trace}'\n}\n`;
    await openFile(createRepository({ [EBUILD]: text }), EBUILD);
    await run("ebuild.showDryRun");
    await eventually(() => {
      const phases = extension().dryRun()?.phases ?? [];
      return phases.some(({ groups }) => groups[0]?.steps[0]?.name === "touch");
    });
    await run("workbench.action.closeEditorsInOtherGroups");
  });

  it("runs no Portage tool", async () => {
    installProgram("ebuild", `touch '${trace}'`);
    await openFile(exampleOverlay, "dev-libs/libwick/libwick-2.0.0.ebuild");
    await run("ebuild.runTool", { tool: "ebuild", args: ["clean"] });
    assert.deepEqual(vscode.tasks.taskExecutions, []);
  });

  it("runs no autogen", async () => {
    const autogen = `open(${JSON.stringify(trace)}, "w")\n\nasync def generate(hub, **pkginfo):\n    pass\n`;
    await openFile(createRepository({ "app-misc/widget/autogen.py": autogen }), "app-misc/widget/autogen.py");
    // The command may be waiting for an answer to its question about trust.
    await Promise.race([run("ebuild.runAutogen"), setTimeout(5000)]);
  });

  it("cannot name a program or a download folder in its settings", async () => {
    const settings = { "ebuild.inlayHints": false, "ebuild.autogen.python": "./evil", "ebuild.distdir": "/evil" };
    mkdirSync(join(workspaceRoot, ".vscode"));
    writeFileSync(join(workspaceRoot, ".vscode/settings.json"), JSON.stringify(settings));
    const setting = (name: string) => vscode.workspace.getConfiguration("ebuild").get(name);
    await eventually(() => setting("inlayHints") === false);
    assert.deepEqual([setting("autogen.python"), setting("distdir")], ["python3", ""]);
  });
});
