import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { DiagnosticRefreshRequest, type Diagnostic } from "vscode-languageserver-protocol";
import { PROFILE_FILES } from "../analysis/dry-run/support";
import { CHECK_REPOSITORY } from "../../server/src/protocol/checks";
import { temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";

const EBUILD = "app-misc/widget/widget-1.ebuild";
const FILES = {
  ...PROFILE_FILES,
  "profiles/repo_name": "own\n",
  "metadata/layout.conf": "masters =\n",
  "eclass/forge.eclass": 'forge() { [[ -f ${FILESDIR}/$1 ]] || die "Lacks $1"; }\n',
  [EBUILD]: "EAPI=8\n",
};

const forging = (name: string) => `EAPI=8\ninherit forge\nSLOT=0\nsrc_compile() {\n\tforge ${name}\n}\n`;
const lackedIn = (all: Diagnostic[]) => JSON.stringify(all).match(/Lacks \w+/)?.[0];

it("publishes the dry run's findings after the others, never for an outdated text, and follows FILESDIR", async () => {
  const root = temporaryFolder(FILES);
  const path = join(root, EBUILD);
  const client = await startServer(root);
  const published: (string | undefined)[] = [];
  const until = (lacked: string | undefined) =>
    client.nextDiagnostics(path, (all) => published.push(lackedIn(all)) > 0 && lackedIn(all) === lacked);

  client.setText(path, forging("coal"));
  await until("Lacks coal");
  expect(published.splice(0)).toEqual([undefined, "Lacks coal"]);

  client.setText(path, forging("iron"));
  client.setText(path, forging("tongs"));
  await until("Lacks tongs");
  expect(published).not.toContain("Lacks iron");

  const tongs = join(dirname(path), "files/tongs");
  mkdirSync(dirname(tongs));
  writeFileSync(tongs, "tongs\n");
  client.changedOnDisk([tongs]);
  await until(undefined);
});

it.for([true, false])("gives them to a client that pulls, with refreshSupport %s", async (refreshSupport) => {
  const root = temporaryFolder(FILES);
  const path = join(root, EBUILD);
  const client = await startServer(root, {
    capabilities: { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport } } },
  });
  const pull = async () => lackedIn((await client.ask<{ items: Diagnostic[] }>("diagnostic", path)).items);
  // The end of indexing asks for a refresh too, so a client pulls after each.
  const refreshed = new Promise((resolve) =>
    client.connection.onRequest(DiagnosticRefreshRequest.type, () => void pull().then((lack) => lack && resolve(0))),
  );
  client.setText(path, forging("coal"));
  if (refreshSupport) {
    expect(await pull()).toBeUndefined();
    await refreshed;
  }
  expect(await pull()).toBe("Lacks coal");
});

it("shows an unsolvable dependency in the second stage, and a missing one only once", async () => {
  const text = 'EAPI=8\nSLOT=0\nKEYWORDS="~amd64"\nRDEPEND="dev-libs/none dev-libs/a"\n';
  const root = temporaryFolder({
    ...FILES,
    [EBUILD]: text,
    "dev-libs/a/a-1.ebuild": "EAPI=8\nSLOT=0\nKEYWORDS=~x86\n",
  });
  const path = join(root, EBUILD);
  const client = await startServer(root);
  const codesIn = (all: Diagnostic[]) => all.map(({ code }) => String(code)).filter((code) => code.startsWith("Non"));
  const ofClosedFile = client.nextDiagnostics(path, (each) => codesIn(each).length > 0);
  await client.connection.sendRequest(CHECK_REPOSITORY.method, {});
  expect(codesIn(await ofClosedFile)).toEqual(["NonexistentDeps", "NonsolvableDepsInStable"]);
  client.setText(path, text);
  const all = await client.nextDiagnostics(path, (each) => codesIn(each).length > 1);
  expect(codesIn(all)).toEqual(["NonexistentDeps", "NonsolvableDepsInStable"]);
});
