import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { REPOSITORY_STATUS, type RepositoryStatus } from "../../../server/src/protocol/status";
import type { ClientContext } from "../client-context";
import { subjectOf } from "../evaluated-metadata";

const { window } = vscode;

interface Look {
  readonly text: string;
  readonly tooltip: readonly string[];
  readonly command: string;
  readonly background?: "warning" | "error";
}

const STOPPED: Look = {
  text: "$(error) ebuildkit has stopped",
  tooltip: ["The language server is not running. Its log is in the Output panel. Click to start it again."],
  command: "ebuild.restartServer",
  background: "error",
};

function lookOf({ repository, masters, missingMasters, advice }: RepositoryStatus): Look {
  const tooltip = [
    repository
      ? `${repository.dialect === "funtoo" ? "Funtoo" : "Gentoo"} repository ::${repository.name} in ${repository.root}`
      : "This file is in no ebuild repository.",
    ...masters.map(({ name, root }) => `Master ::${name} in ${root}`),
  ];
  // The name comes from a file, and `$(name)` would be drawn as an icon.
  const name = repository ? `::${repository.name.replaceAll("$(", "\\$(")}` : "No repository";
  if (missingMasters.length === 0 && (repository || masters.length > 0)) {
    const command = repository ? "ebuild.checkRepository" : "ebuild.locateMaster";
    const action = repository ? "Click to check the whole repository." : "Click to add another master.";
    return { text: `$(package) ${name}`, tooltip: [...tooltip, action], command };
  }
  const canClone = advice?.canClone && vscode.workspace.isTrusted;
  const wanted = missingMasters.map((master) => `::${master}`).join(", ") || "A master repository";
  return {
    text: `$(warning) ${name}: locate master`,
    tooltip: [
      ...tooltip,
      `${wanted} was not found. Nothing that depends on its eclasses or packages is completed or checked.`,
      `Click to choose its folder${canClone ? " or to clone it" : ""}.`,
    ],
    command: canClone ? "ebuild.locateOrCloneMaster" : "ebuild.locateMaster",
    background: "warning",
  };
}

/** Names the repository of the active file, and offers to locate a master that is missing. */
export function registerStatusBar({ extension, client, onWorkspaceChange }: ClientContext): void {
  const item = window.createStatusBarItem("ebuild.repository", vscode.StatusBarAlignment.Left);
  item.name = "Ebuild Repository";
  let latestUpdate = 0;

  async function currentLook(): Promise<Look | undefined> {
    const document = window.activeTextEditor?.document;
    if (!document) return undefined;
    const file = subjectOf(document.uri);
    const selector = client.clientOptions.documentSelector as vscode.DocumentSelector;
    if (file === document.uri && !vscode.languages.match(selector, document)) return undefined;
    if (!client.isRunning()) return client.state === State.Starting ? undefined : STOPPED;
    const status = await client.sendRequest(REPOSITORY_STATUS, { uri: file.toString() });
    // Other projects have a metadata.xml or a generator.py too.
    const isOurs = status.repository !== undefined || /\.(ebuild|eclass)$/.test(file.path);
    return isOurs ? lookOf(status) : undefined;
  }

  async function update(): Promise<void> {
    const thisUpdate = ++latestUpdate;
    const look = await currentLook().catch(() => STOPPED);
    if (thisUpdate !== latestUpdate) return;
    if (!look) return item.hide();
    item.text = look.text;
    item.tooltip = look.tooltip.join("\n");
    item.command = look.command;
    item.backgroundColor = look.background && new vscode.ThemeColor(`statusBarItem.${look.background}Background`);
    item.show();
  }

  extension.subscriptions.push(item, window.onDidChangeActiveTextEditor(update), onWorkspaceChange(update));
}
