import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, vi } from "vitest";
import type { CodeAction, Diagnostic } from "vscode-languageserver-protocol";
import { sourceFromText } from "../../server/src/base/source-file";
import { LARGE_TREE, lateThreadFor, MAX_CLOSED_FILES } from "../../server/src/lsp/diagnostics/late-thread";
import { finishDryRun, reportsSoFar } from "../../server/src/lsp/diagnostics/reports";
import { hasExpansions } from "../../server/src/lsp/expansions";
import { createWorkspace } from "../../server/src/repository/workspace";
import { PROFILE_FILES } from "../analysis/dry-run/support";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";
import { memoryHost } from "../support/memory-host";
import { language } from "../support/requests";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const forge = (word: string) => `forge() { [[ -f \${FILESDIR}/$1 ]] || die "${word} $1"; }\n`;
const FILES = {
  ...PROFILE_FILES,
  ...Object.fromEntries(Array.from({ length: LARGE_TREE }, (_, index) => [`eclass/filler${index}.eclass`, ""])),
  "profiles/repo_name": "own\n",
  "metadata/layout.conf": "masters =\n",
  "eclass/forge.eclass": forge("Lacks"),
  "dev-libs/a/a-1.ebuild": "EAPI=8\nSLOT=0\nKEYWORDS=~x86\nIUSE=doc\n",
  [EBUILD]: "EAPI=8\n",
};

const forging = (name: string) => `EAPI=8\ninherit forge\nSLOT=0\nsrc_compile() {\n\tforge ${name}\n}\n`;

it("follows edits, unsaved eclasses, the disk and the settings, and gives fixes and values", async () => {
  const root = temporaryFolder(FILES);
  const path = join(root, EBUILD);
  const client = await startServer(root);
  const published: (string | undefined)[] = [];
  const deathIn = (all: Diagnostic[]) => JSON.stringify(all).match(/(Lacks|Wants) \w+/)?.[0];
  const until = (death: string | undefined) =>
    client.nextDiagnostics(path, (all) => published.push(deathIn(all)) > 0 && deathIn(all) === death);

  client.setText(path, forging("coal"));
  await until("Lacks coal");
  expect(published.splice(0)).toEqual([undefined, "Lacks coal"]);
  client.setText(path, forging("iron"));
  client.setText(path, forging("tongs"));
  await until("Lacks tongs");
  expect(published).not.toContain("Lacks iron");

  const eclass = join(root, "eclass/forge.eclass");
  client.setText(eclass, forge("Wants"));
  await until("Wants tongs");
  await client.connection.sendNotification("textDocument/didClose", {
    textDocument: { uri: pathToFileURL(eclass).href },
  });
  await until("Lacks tongs");

  const tongs = join(dirname(path), "files/tongs");
  mkdirSync(dirname(tongs));
  writeFileSync(tongs, "tongs\n");
  client.changedOnDisk([tongs]);
  await until(undefined);

  async function fixesFor(file: string, text: string, code: string): Promise<string[]> {
    client.setText(file, text);
    const all = await client.nextDiagnostics(file, (each) => each.some((one) => one.code === code));
    const { range } = all.find((one) => one.code === code)!;
    const actions = await client.ask<CodeAction[]>("codeAction", file, undefined, {
      range,
      context: { diagnostics: [] },
    });
    return actions.filter(({ edit }) => edit).map(({ title }) => title);
  }
  const other = join(dirname(path), "widget-2.ebuild");
  const unsolvable = 'EAPI=8\nSLOT=0\nKEYWORDS="~amd64 ~x86"\nRDEPEND="dev-libs/a"\n';
  expect(await fixesFor(other, unsolvable, "NonsolvableDepsInStable")).toContain("In KEYWORDS, drop amd64");
  const masks = join(root, "profiles/base/package.use.mask");
  expect(await fixesFor(masks, "dev-libs/a docs\n", "UnknownProfilePackageUse")).toContain("Remove the line");

  client.setText(path, 'EAPI=8\nSLOT=0\nIUSE=doc\nsrc_compile() {\n\tlocal a=$(usex doc)\n\temake "${a}"\n}\n');
  const range = { start: { line: 0, character: 0 }, end: { line: 7, character: 0 } };
  expect(await client.ask("inlayHint", path, undefined, { range })).toMatchObject([{ label: "= no" }]);
  expect(JSON.stringify(await client.ask("hover", path, { line: 5, character: 10 }))).toContain("is `no`");

  const settings = { rules: { NonsolvableDepsInStable: "off" } };
  await client.connection.sendNotification("workspace/didChangeConfiguration", { settings });
  await client.nextDiagnostics(other, (all) => all.every(({ code }) => code !== "NonsolvableDepsInStable"));
});

it("does the work itself once its thread has failed", async () => {
  const logged = vi.spyOn(console, "error").mockImplementationOnce(() => undefined);
  const start = () => ({ ask: () => Promise.reject(new Error("out of memory")), stop: () => undefined });
  const files = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`/repo/${path}`, text]));
  const workspace = createWorkspace(
    memoryHost(files, { threads: { count: 2, start, tuneForShortRun: () => undefined } }),
  );
  const source = sourceFromText(`/repo/${EBUILD}`, forging("coal"));
  workspace.setOpenDocument(source);
  expect(await finishDryRun(workspace, source)).toBe(true);
  const { reports, lacksDryRun } = reportsSoFar(workspace, source);
  expect(lacksDryRun).toBe(false);
  expect((await reports).map(({ message }) => message)).toContainEqual(expect.stringContaining("Lacks coal"));
  expect(String(logged.mock.calls)).toContain("out of memory");
  logged.mockRestore();
});

it("shows the values that the thread found, and none for a text that has changed meanwhile", async () => {
  const text = "EAPI=8\nsrc_compile() {\n\tlocal a=here\n\temake ${a}\n}\n";
  const pos = text.indexOf("${a}");
  const ask = async () => [new Map([[pos, { span: { pos, end: pos + 4 }, values: ["there"] }]])];
  const files = Object.fromEntries(Object.entries(FILES).map(([path, content]) => [`/repo/${path}`, content]));
  const threads = { count: 2, start: () => ({ ask, stop() {} }), tuneForShortRun() {} };
  const workspace = createWorkspace(memoryHost(files, { threads }));
  function open() {
    const source = sourceFromText(`/repo/${EBUILD}`, text);
    workspace.setOpenDocument(source);
    return { workspace, source, offset: pos + 2 };
  }
  const outdated = hasExpansions(language, open());
  const request = open();
  expect([await outdated, await hasExpansions(language, request)]).toEqual([false, true]);
  expect(JSON.stringify(language.hover(request))).toContain("is `there`");
});

it("hands over to a new thread when many files have come and gone", async () => {
  const stop = vi.fn();
  const start = vi.fn(() => ({ ask: async () => [[]], stop }));
  const files = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`/repo/${path}`, text]));
  const workspace = createWorkspace(memoryHost(files, { threads: { count: 2, start, tuneForShortRun() {} } }));
  for (let version = 0; version <= MAX_CLOSED_FILES + 1; version++) {
    expect(start.mock.calls.length).toBeLessThanOrEqual(1);
    const source = sourceFromText(`/repo/app-misc/widget/widget-${version}.ebuild`, "EAPI=8\n");
    workspace.setOpenDocument(source);
    expect(await lateThreadFor(workspace, source)?.check(source, false)).toEqual([]);
    workspace.closeDocument(source.path);
  }
  expect([start.mock.calls.length, stop.mock.calls.length]).toEqual([2, 1]);
});
