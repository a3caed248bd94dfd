import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import * as vscode from "vscode";
import { CARGO_ECLASS, cargoLock, cargoToml, cratePages, program } from "../../support/crates";
import { applyPlanOf, createFolder, createRepository, openFile, readText, run } from "../support";

describe("Cargo", () => {
  const cog = { name: "cog", toml: 'license = "ISC"' };
  let pages: Awaited<ReturnType<typeof cratePages>> = {};
  const server = createServer(({ url = "" }, response) => response.writeHead(url in pages ? 200 : 404).end(pages[url]));
  const EBUILD = "app-misc/widget/widget-1.0.0.ebuild";
  const createOverlay = (files = {}) => createRepository({ "eclass/cargo.eclass": CARGO_ECLASS, ...files });
  const ebuildWith = (url: string) =>
    `EAPI=8\nCRATES=" "\ninherit cargo\nSRC_URI="https://static.crates.io/crates/widget/\${P}.crate ${url}"\nLICENSE="MIT"\n`;
  const configure = (key: string, value: string | undefined) =>
    vscode.workspace.getConfiguration("ebuild").update(key, value, vscode.ConfigurationTarget.Global);
  let distdir = "";

  before(async () => {
    pages = await cratePages([await program("1.0.0", [cog]), cog]);
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    distdir = createFolder({});
    await configure("standIn", `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    await configure("distdir", distdir);
  });
  after(async () => {
    server.close().closeAllConnections();
    for (const key of ["standIn", "distdir"]) await configure(key, undefined);
  });

  it("generates the ebuild of a crate", async () => {
    const overlay = createOverlay();
    await applyPlanOf(run("ebuild.generateFromCargo", { overlay, name: "widget" }));
    assert.match(readText(overlay, EBUILD), /\tcog@1.0.0\n[^]*LICENSE\+=" ISC"/);
  });

  it("generates from a source tree", async () => {
    const own = { name: "gizmo" };
    const directory = createFolder({ "Cargo.toml": cargoToml(own), "Cargo.lock": await cargoLock([own], [cog]) });
    const overlay = createOverlay();
    await applyPlanOf(run("ebuild.generateFromCargoProject", { overlay, directory }));
    assert.match(readText(overlay, "app-misc/gizmo/Manifest"), /^DIST cog-1.0.0.crate /m);
  });

  it("updates the crates of the open ebuild", async () => {
    const overlay = createOverlay({ [EBUILD]: ebuildWith("${CARGO_CRATE_URIS}") });
    await openFile(overlay, EBUILD);
    await applyPlanOf(run("ebuild.updateCrates"));
    assert.match(readText(overlay, EBUILD), /CRATES="\n\tcog@1.0.0\n"/);
  });

  it("makes the crate tarball", async () => {
    const overlay = createOverlay({ [EBUILD]: ebuildWith("https://example.org/${P}-crates.tar.xz") });
    await openFile(overlay, EBUILD);
    await applyPlanOf(run("ebuild.makeCrateTarball"));
    assert.match(readText(overlay, "app-misc/widget/Manifest"), /^DIST widget-1.0.0-crates.tar.xz /m);
    const listed = execFileSync("tar", ["-tf", join(distdir, "widget-1.0.0-crates.tar.xz")], { encoding: "utf8" });
    assert.match(listed, /^cargo_home\/gentoo\/cog-1.0.0\/.cargo-checksum.json$/m);
  });
});
