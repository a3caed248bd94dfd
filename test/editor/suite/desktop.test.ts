import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readlinkSync } from "node:fs";
import { connect } from "node:net";
import { once } from "node:events";
import { join } from "node:path";
import * as vscode from "vscode";
import { startOutsider } from "../../support/outsider";
import { applyPlanOf, createFolder, createRepository, eventually, openFile } from "../support";
import { readText, run, waitForDiagnostic, withSetting } from "../support";

// Read as the suite loads, before any test has changed a setting.
const python = vscode.workspace.getConfiguration("ebuild").inspect("autogen.python");
/** Absent in real desktop VS Code, where nothing is imitated. */
const traitsLog = process.env.ELECTRON_TRAITS_LOG;
const inCodeServer = traitsLog ? describe : describe.skip;

const started = (): { pid: number; isMainThread: boolean; node: string; electron: string }[] =>
  readText(traitsLog!)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Runs an autogen that fails, and returns its error. */
async function errorOfAutogen(statement: string) {
  const text = `import os\n\nasync def generate(hub, **pkginfo):\n\t${statement}\n`;
  const path = "app-misc/tool/autogen.py";
  const { document } = await openFile(createRepository({ [path]: text }), path);
  await run("ebuild.runAutogen");
  return (await eventually(() => vscode.languages.getDiagnostics(document.uri)[0])).message;
}

describe("the harness", () => {
  it("gives the editor its settings of machine scope", () => assert.equal(python?.globalValue, "python3"));
});

describe("the client", () => {
  it("is sent the commands that only it has", async () => {
    const path = "app-misc/vase/vase-1.ebuild";
    const root = createRepository({ [path]: 'EAPI=8\nSLOT=0\nSRC_URI="http://127.0.0.1/${P}.tar.gz"\n' });
    const { uri } = (await openFile(root, path)).document;
    const { range } = await waitForDiagnostic(uri, "MissingManifest");
    const actions = await run<vscode.CodeAction[]>("vscode.executeCodeActionProvider", uri, range);
    assert(actions.some(({ command }) => command?.command === "ebuild.updateManifest"));
  });
});

inCodeServer("the server, as on the oldest desktop,", () => {
  it("runs autogens from Node 20.9 with Electron's traits", async () => {
    const pid = Number(/\d+/.exec(await errorOfAutogen("raise Exception(os.getppid())")));
    assert.equal(execFileSync(readlinkSync(`/proc/${pid}/exe`), ["--version"]).toString(), "v20.9.0\n");
    assert.deepEqual(
      started().find((entry) => entry.pid === pid),
      { pid, isMainThread: true, node: "20.9.0", electron: "29.4.0" },
    );
  });

  it("checks a repository in a thread with the same traits", async () => {
    const threads = () => started().filter(({ isMainThread, node }) => !isMainThread && node === "20.9.0").length;
    const before = threads();
    const paths = Array.from({ length: 30 }, (_, index) => `app-misc/tool${index}/tool${index}-1.ebuild`);
    const root = createRepository(Object.fromEntries(paths.map((path) => [path, 'EAPI=8\nSLOT=0\nRDEPEND="("\n'])));
    await openFile(root, paths[0]!);
    await run("ebuild.checkRepository", vscode.Uri.file(root));
    await waitForDiagnostic(vscode.Uri.file(join(root, paths[29]!)), "InvalidRdepend");
    assert(threads() > before);
    await run("ebuild.clearRepositoryCheck");
    await run("workbench.action.closePanel");
  });

  it("writes BLAKE2B, which Electron's crypto lacks", () =>
    withSetting("distdir", createFolder({ "vase-1.tar.gz": "clay" }), async () => {
      const path = "app-misc/vase/vase-1.ebuild";
      const root = createRepository({ [path]: 'EAPI=8\nSLOT=0\nSRC_URI="http://127.0.0.1/${P}.tar.gz"\n' });
      await openFile(root, path);
      await applyPlanOf(run("ebuild.updateManifest"));
      const hash = createHash("blake2b512").update("clay").digest("hex");
      assert(readText(root, "app-misc/vase/Manifest").includes(` BLAKE2B ${hash} `));
    }));
});

inCodeServer("an outside host", () => {
  let outsider: Awaited<ReturnType<typeof startOutsider>>;
  before(async () => (outsider = await startOutsider()));
  after(() => outsider.close());

  it("cannot be reached from the extension host", async () => {
    const [host, port] = outsider.host.split(":");
    await assert.rejects(once(connect(Number(port), host), "connect"), /Tests may not reach 127\.0\.0\.2/);
  });

  it("cannot be reached from the server, through its proxy or past it", async () => {
    const fetchPage = `await hub.pkgtools.fetch.get_page("http://${outsider.host}/")`;
    assert.match(await errorOfAutogen(fetchPage), /403/);
    await withSetting("autogen.standIn", `http://${outsider.host}`, async () =>
      assert.match(await errorOfAutogen(fetchPage), /Tests may not reach 127\.0\.0\.2/),
    );
    assert.equal(outsider.connections(), 0);
  });
});
