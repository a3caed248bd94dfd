import * as vscode from "vscode";
import type { MasterAdvice } from "../../../server/src/protocol/status";
import type { ClientContext } from "../client-context";
import { askToPick } from "../prompts";
import { withoutLinks } from "../requests";

const DECLINED = "ebuild.masterNoticeDeclined";
const [LOCATE, CLONE, DECLINE] = ["Locate…", "Clone ::gentoo", "Don't Ask Again"];
const { commands, window, workspace } = vscode;

/** Gives a function that offers to locate or clone the master that `needy` lacks, once in a window. */
export function registerMasterNotice({
  extension: { workspaceState },
  command,
}: ClientContext): (advice: MasterAdvice, needy: vscode.Uri) => Promise<void> {
  // For the status bar, which outlasts the notification.
  command("locateOrCloneMaster", async () => {
    const items = [
      { label: LOCATE, description: "choose the folder of a checkout", command: "ebuild.locateMaster" },
      { label: CLONE, description: "fetch its newest commit with git", command: "ebuild.cloneGentoo" },
    ];
    await commands.executeCommand((await askToPick(items, { title: "Master Repository" })).command);
  });

  let isShown = false;
  return async ({ problem, canClone }, needy) => {
    if (isShown || workspaceState.get(DECLINED)) return;
    isShown = true;
    const { isTrusted } = workspace;
    const message =
      canClone && !isTrusted ? `${problem} In a trusted workspace, ::gentoo can be cloned for you.` : problem;
    const choices = [LOCATE, ...(canClone && isTrusted ? [CLONE] : []), DECLINE];
    const choice = await window.showWarningMessage(withoutLinks(message), ...choices);
    if (choice === LOCATE) await commands.executeCommand("ebuild.locateMaster", undefined, needy);
    else if (choice === CLONE) await commands.executeCommand("ebuild.cloneGentoo");
    else if (choice === DECLINE) await workspaceState.update(DECLINED, true);
  };
}
