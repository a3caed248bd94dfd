import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { CodeAction, Diagnostic, TextEdit } from "vscode-languageserver-protocol";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { LspClient } from "../../scripts/lsp-client";
import { temporaryFolder } from "../support/cli";
import { CLEAN_EBUILD, CLEAN_REPOSITORY, WIDGET_EBUILD } from "../support/findings";
import { startServer } from "../support/lsp";

const WITH_FULL_STOP = CLEAN_EBUILD.replace('widgets"', 'widgets."');
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

const codesOf = (diagnostics: Diagnostic[]) => diagnostics.map(({ code }) => code);

async function start(files = {}, options = {}) {
  const root = temporaryFolder({ ...CLEAN_REPOSITORY, ...files });
  return { root, path: `${root}/${WIDGET_EBUILD}`, client: await startServer(root, options) };
}

function type(client: LspClient, path: string, text: string) {
  const next = client.nextDiagnostics(path);
  client.setText(path, text);
  return next;
}

const actionsOf = (client: LspClient, path: string, only?: string[]) =>
  client.ask<CodeAction[]>("codeAction", path, undefined, { range: EVERYWHERE, context: { diagnostics: [], only } });

function edited(text: string, action: CodeAction | undefined) {
  const [edits] = Object.values(action!.edit!.changes!) as TextEdit[][];
  return TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits!);
}

test("findings follow unsaved text, link to the reference and go when the file is closed", async () => {
  const { client, path } = await start();
  expect(await type(client, path, CLEAN_EBUILD)).toEqual([]);
  const [finding] = await type(client, path, `${CLEAN_EBUILD}RDEPEND="😀 >=dev-libs/alpha"\n`).then((all) =>
    all.slice(1),
  );
  expect(finding).toMatchObject({ code: "InvalidRdepend", severity: 1, range: { start: { character: 12 } } });
  expect(finding!.codeDescription!.href).toBe(`${pathToFileURL("docs/rules.md")}#invalidrdepend`);
  const cleared = client.nextDiagnostics(path);
  void client.connection.sendNotification("textDocument/didClose", { textDocument: { uri: pathToFileURL(path).href } });
  expect(await cleared).toEqual([]);
});

test("a client that pulls gets findings when it asks, and is told when other files may have changed", async () => {
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  const { client, path, root } = await start({}, { capabilities });
  const refreshed = new Promise<void>((done) =>
    client.connection.onRequest("workspace/diagnostic/refresh", () => done()),
  );
  client.setText(path, WITH_FULL_STOP);
  expect(codesOf((await client.ask<{ items: Diagnostic[] }>("diagnostic", path)).items)).toEqual(["BadDescription"]);
  client.setText(`${root}/app-misc/widget/metadata.xml`, "<pkgmetadata/>", "xml");
  await refreshed;
  // The answer to the refresh must be written before the server stops.
  await client.ask("diagnostic", path);
});

test("an unsaved edit of an eclass refreshes the ebuilds that inherit it", async () => {
  const { client, path, root } = await start({ "eclass/tool.eclass": "TOOL=1\n" });
  await type(client, path, CLEAN_EBUILD.replace("EAPI=8\n", "EAPI=8\n\ninherit tool\n"));
  const dies = client.nextDiagnostics(path, (all) => codesOf(all).includes("SourcingError"));
  client.setText(`${root}/eclass/tool.eclass`, 'die "not today"\n', "eclass");
  expect((await dies).map(({ message }) => message).join()).toContain("not today");
});

test("a setting changes a severity or switches a rule off", async () => {
  const { client, path } = await start();
  await type(client, path, WITH_FULL_STOP);
  for (const [setting, severities] of [
    ["error", [1]],
    ["off", []],
  ] as const) {
    const next = client.nextDiagnostics(path);
    const settings = { ebuild: { rules: { BadDescription: setting } } };
    void client.connection.sendNotification("workspace/didChangeConfiguration", { settings });
    expect((await next).map(({ severity }) => severity)).toEqual(severities);
  }
});

test("a finding offers its fix, a comment and the configuration file; fix-all is given only when asked for", async () => {
  const { client, path, root } = await start();
  await type(client, path, WITH_FULL_STOP);
  const [fix, comment, configuration, ...others] = await actionsOf(client, path);
  expect(others).toEqual([]);
  expect(edited(WITH_FULL_STOP, fix)).toBe(CLEAN_EBUILD);
  expect(edited(WITH_FULL_STOP, (await actionsOf(client, path, ["source.fixAll"]))[0])).toBe(CLEAN_EBUILD);
  expect(await type(client, path, edited(WITH_FULL_STOP, comment))).toEqual([]);

  await type(client, path, WITH_FULL_STOP);
  const silenced = client.nextDiagnostics(path);
  await client.connection.sendRequest("workspace/executeCommand", configuration!.command);
  expect(JSON.parse(readFileSync(`${root}/.ebuildkit.jsonc`, "utf8"))).toEqual({ rules: { BadDescription: "off" } });
  expect(await silenced).toEqual([]);
});

test("a fix on disk waits until the document is saved", async () => {
  const { client, path } = await start({ [WIDGET_EBUILD]: `\uFEFF${CLEAN_EBUILD}` });
  expect(codesOf(await type(client, path, `${CLEAN_EBUILD}# unsaved\n`))).toEqual(["ByteOrderMark"]);
  const [{ command }] = (await actionsOf(client, path)) as [CodeAction];
  await expect(client.connection.sendRequest("workspace/executeCommand", command)).rejects.toThrow("Save widget-1.0");
  await type(client, path, CLEAN_EBUILD);
  const cleared = client.nextDiagnostics(path);
  await client.connection.sendRequest("workspace/executeCommand", command);
  expect([statSync(path).size, await cleared]).toEqual([CLEAN_EBUILD.length, []]);
});

test("a repository check publishes closed files, follows them on disk and can be cleared", async () => {
  const { client, path, root } = await start({ [WIDGET_EBUILD]: WITH_FULL_STOP });
  const after = async (action: () => unknown) => {
    const [diagnostics] = await Promise.all([client.nextDiagnostics(path), action()]);
    return codesOf(diagnostics);
  };
  const save = (text: string) => () => (writeFileSync(path, text), client.changedOnDisk([path]));
  const check = async () =>
    expect(await client.connection.sendRequest("ebuild/checkRepository", {})).toMatchObject({
      summary: "Found 1 note.",
    });
  expect(await after(check)).toEqual(["BadDescription"]);
  expect(await after(save(CLEAN_EBUILD))).toEqual([]);
  expect(await after(save(WITH_FULL_STOP))).toEqual(["BadDescription"]);
  expect(await after(() => client.connection.sendRequest("ebuild/clearRepositoryCheck", {}))).toEqual([]);
  await after(check);
  const removeCategory = () => (
    rmSync(`${root}/app-misc`, { recursive: true }),
    client.changedOnDisk([`${root}/app-misc`])
  );
  expect(await after(removeCategory)).toEqual([]);
});

test("a repository check says so when there is no repository", async () => {
  const client = await startServer(temporaryFolder());
  await expect(client.connection.sendRequest("ebuild/checkRepository", {})).rejects.toThrow("no repository here");
});
