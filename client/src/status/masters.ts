import * as vscode from "vscode";
import { stringsOf } from "../../../server/src/protocol/shared";
import { CLONE_GENTOO, FIND_MASTERS, REFRESH_GENTOO, REPOSITORY_STATUS } from "../../../server/src/protocol/status";
import type { ClientContext } from "../client-context";
import { subjectOf } from "../evaluated-metadata";
import { withoutLinks } from "../requests";

const { window, workspace } = vscode;

async function addToSettings(roots: readonly string[]): Promise<void> {
  const settings = workspace.getConfiguration("ebuild");
  // Lists do not merge, so a list in the workspace's settings would hide the user's.
  const isGlobal = settings.inspect("masters")?.workspaceValue === undefined;
  await settings.update("masters", [...new Set([...stringsOf(settings.get("masters")), ...roots])], isGlobal);
}

export function registerCloning({ command, requestWithProgress }: ClientContext): void {
  async function fetchGentoo(title: string, request: typeof CLONE_GENTOO): Promise<void> {
    const url = workspace.getConfiguration("ebuild").get("gentoo.cloneUrl", "").trim();
    const { root, outcome } = await requestWithProgress(title, request, { url });
    if (request === CLONE_GENTOO) await addToSettings([root]);
    const messages = {
      cloned: `Cloned ::gentoo into ${root}. "Ebuild: Refresh the Clone of ::gentoo" updates it.`,
      updated: `Updated the clone of ::gentoo in ${root}.`,
      current: `The clone of ::gentoo in ${root} is up to date.`,
    };
    void window.showInformationMessage(withoutLinks(messages[outcome]));
  }
  command("cloneGentoo", () => fetchGentoo("Cloning ::gentoo", CLONE_GENTOO));
  command("refreshGentoo", () => fetchGentoo("Refreshing ::gentoo", REFRESH_GENTOO));
}

/** Asks for a folder, makes sure that it holds what is missing, and adds it to `ebuild.masters`. */
export function registerLocating({ client, command }: ClientContext): void {
  async function askForFolder(uri: string | undefined): Promise<vscode.Uri | undefined> {
    const missing = uri === undefined ? [] : (await client.sendRequest(REPOSITORY_STATUS, { uri })).missingMasters;
    const folders = await window.showOpenDialog({
      title: `Folder of ${missing.map((name) => `::${name}`).join(" or ") || "a master repository, such as ::gentoo"}`,
      openLabel: "Use as Master",
      canSelectFiles: false,
      canSelectFolders: true,
    });
    return folders?.[0];
  }

  command("locateMaster", async (given?: unknown, needy?: vscode.Uri) => {
    const shown = needy ?? (window.activeTextEditor && subjectOf(window.activeTextEditor.document.uri));
    const uri = (shown?.scheme === "file" ? shown : workspace.workspaceFolders?.[0]?.uri)?.toString();
    const folder = given instanceof vscode.Uri ? given : await askForFolder(uri);
    if (!folder) return;
    const roots = await client.sendRequest(FIND_MASTERS, { folderUri: folder.toString(), uri });
    await addToSettings(roots);
    void window.showInformationMessage(withoutLinks(`Added ${roots.join(" and ")} to the setting ebuild.masters.`));
  });
}
