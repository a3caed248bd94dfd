import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { codeOf, createRepository, eventually, installProgram, openFile, readText, run } from "../support";
import { workspaceRoot } from "../support";

const PACKAGE = "app-misc/widget";
const EBUILD = `${PACKAGE}/widget-1.ebuild`;
const FILES = { [EBUILD]: "EAPI=8\n\n\n\n\n", [`${PACKAGE}/autogen.py`]: "\n\n\n" };

/** A stand-in that notes its folder and arguments, and prints `output`. */
function installTool(name: string, root: string, output = "") {
  writeFileSync(join(root, "output"), output);
  installed.push(installProgram(name, `printf '%s\\n' "$PWD" "$@" > '${root}/call'; cat '${root}/output'`));
  return () => readText(root, "call").trimEnd().split("\n");
}

const installed: string[] = [];

async function untilTaskEnds(start: () => PromiseLike<unknown>) {
  let exitCode: number | undefined;
  const listener = vscode.tasks.onDidEndTaskProcess((event) => (exitCode = event.exitCode));
  await start();
  return eventually(() => exitCode).finally(() => listener.dispose());
}

const runTool = (definition: object) => untilTaskEnds(() => run("ebuild.runTool", definition));

function expectProblems(source: string, root: string, expected: string[]) {
  const describe = (uri: vscode.Uri, found: vscode.Diagnostic) =>
    [uri.fsPath.slice(root.length + 1), found.range.start.line + 1, found.severity, codeOf(found), found.message]
      .filter((part) => part !== undefined)
      .join(" ");
  const problems = () =>
    vscode.languages
      .getDiagnostics()
      .filter(([uri]) => uri.fsPath.startsWith(root))
      .flatMap(([uri, all]) => all.filter((found) => found.source === source).map((found) => describe(uri, found)));
  return eventually(() => (assert.deepEqual(problems().sort(), expected.sort()), true));
}

describe("a task", () => {
  afterEach(() => {
    for (const path of installed.splice(0)) rmSync(path);
    rmSync(join(workspaceRoot, ".vscode/tasks.json"), { force: true });
    for (const terminal of vscode.window.terminals) terminal.dispose();
  });

  it("is offered for the active file when its tool is installed", async () => {
    const root = createRepository(FILES);
    const call = installTool("pkgdev", root);
    installTool("doit", root);
    await openFile(root, EBUILD);
    const tasks = await vscode.tasks.fetchTasks({ type: "ebuild" });
    assert(!tasks.some(({ name }) => name === "doit"));
    await untilTaskEnds(() => vscode.tasks.executeTask(tasks.find(({ name }) => name === "pkgdev manifest")!));
    assert.deepEqual(call(), [join(root, PACKAGE), "manifest"]);
  });

  it("gives Portage a DISTDIR that can be written", async () => {
    const root = createRepository(FILES);
    installed.push(installProgram("ebuild", `test -w "$DISTDIR" && test -w "\${PORTAGE_TMPDIR:-/var/tmp}"`));
    await openFile(root, EBUILD);
    assert.equal(await runTool({ tool: "ebuild", args: ["unpack"] }), 0);
  });

  it("passes arguments as they are, and shows where an ebuild failed", async () => {
    const root = createRepository(FILES);
    const output = [
      `${root}/${EBUILD}: line 2: frob: command not found`,
      " \x1b[31;01m*\x1b[0m Call stack:",
      " \x1b[31;01m*\x1b[0m         ebuild.sh, line 632:  Called source 'widget-1.ebuild'",
      " \x1b[31;01m*\x1b[0m   widget-1.ebuild, line   4:  Called die",
    ];
    const call = installTool("ebuild", root, `${output.join("\n")}\n`);
    await openFile(root, EBUILD);
    await runTool({ tool: "ebuild", args: ["clean", "a b; $(c) *"] });
    assert.deepEqual(call(), [join(root, PACKAGE), join(root, EBUILD), "clean", "a b; $(c) *"]);
    await expectProblems("ebuild", root, [`${EBUILD} 2 0 frob: command not found`, `${EBUILD} 4 0 Called die`]);
  });

  it("shows pkgcheck's results on a line, an ebuild and a package", async () => {
    const root = createRepository(FILES);
    const output = [
      `${EBUILD}:3: error: One: on line 3`,
      `${EBUILD}:(2, 4): style: Several: on lines: 2, 4`,
      `${EBUILD}:: warning: Version: of it all`,
      `${PACKAGE}/widget-.ebuild:: info: Package: of them all`,
    ];
    installTool("pkgcheck", root, output.map((line) => `${root}/${line}\n`).join(""));
    await runTool({ tool: "pkgcheck", file: join(root, EBUILD) });
    await expectProblems("pkgcheck", root, [
      `${EBUILD} 3 0 One on line 3`,
      `${EBUILD} 2 2 Several on lines: 2, 4`,
      `${EBUILD} 1 1 Version of it all`,
      `${PACKAGE} 1 2 Package of them all`,
    ]);
  });

  it("shows the autogen's line of a traceback", async () => {
    const root = createRepository(FILES);
    const frame = `  File "${root}/${PACKAGE}/autogen.py", line 2, in generate\n    version = tags[0]\n`;
    const call = installTool("doit", root, `Traceback (most recent call last):\n${frame}IndexError: out of range\n`);
    await openFile(root, PACKAGE, "autogen.py");
    await runTool({ tool: "doit" });
    assert.deepEqual(call(), [join(root, PACKAGE), "autogen.py"]);
    await expectProblems("doit", root, [`${PACKAGE}/autogen.py 2 0 version = tags[0]`]);
  });

  it("makes a Go package's dependency tarball, once", async () => {
    const root = createRepository({
      [EBUILD]: 'EAPI=8\nSRC_URI="${P}.tar.gz ${P}-deps.tar.gz"\n',
      "widget-1/go.mod": "module widget\nrequire example.org/clay v1.0.0\n",
    });
    const distdir = join(root, "dist");
    mkdirSync(distdir);
    execFileSync("tar", ["-czf", "dist/widget-1.tar.gz", "widget-1"], { cwd: root });
    installed.push(installProgram("go", 'mkdir "$GOMODCACHE" && cp go.mod "$GOMODCACHE"'));
    const settings = vscode.workspace.getConfiguration("ebuild");
    const before = settings.inspect("distdir")?.globalValue;
    await settings.update("distdir", distdir, true);
    try {
      await openFile(root, EBUILD);
      assert.equal(await untilTaskEnds(() => run("ebuild.makeGoTarball")), 0);
      assert.equal(String(execFileSync("tar", ["-tf", join(distdir, "widget-1-deps.tar.gz")])), "go-mod/go.mod\n");
      assert.equal(await runTool({ tool: "go" }), 1);
    } finally {
      await settings.update("distdir", before, true);
    }
  });

  it("can be written in tasks.json, and fails there when it cannot run", async () => {
    const root = createRepository(FILES);
    const call = installTool("emerge", root);
    const tasks = [
      {
        label: "pretend",
        type: "ebuild",
        tool: "emerge",
        args: ["-p"],
        file: vscode.workspace.asRelativePath(root) + `/${EBUILD}`,
      },
      { label: "wrong", type: "ebuild", tool: "emerge", file: "README" },
    ];
    mkdirSync(join(workspaceRoot, ".vscode"), { recursive: true });
    writeFileSync(join(workspaceRoot, ".vscode/tasks.json"), JSON.stringify({ version: "2.0.0", tasks }));
    const runNamed = async (label: string) => {
      const task = await eventually(async () => (await vscode.tasks.fetchTasks()).find(({ name }) => name === label));
      return untilTaskEnds(() => vscode.tasks.executeTask(task));
    };
    assert.equal(await runNamed("pretend"), 0);
    assert.deepEqual(call().slice(1), ["-p", "=app-misc/widget-1::case"]);
    assert.equal(await runNamed("wrong"), 1);
  });
});
