import * as vscode from "vscode";
import type { MasterAdvice } from "../../../server/src/repository/locate-master";
import { withoutLinks } from "../requests";

const DECLINED = "ebuild.masterNoticeDeclined";
const [LOCATE, CLONE, DECLINE] = ["Locate…", "Clone ::gentoo", "Don't Ask Again"];

/** Gives a function that offers to locate or clone the master that `needy` lacks, once in a window. */
export function createMasterNotice({
  workspaceState,
}: vscode.ExtensionContext): (advice: MasterAdvice, needy: vscode.Uri) => Promise<void> {
  let isShown = false;
  return async ({ problem, canClone }, needy) => {
    if (isShown || workspaceState.get(DECLINED)) return;
    isShown = true;
    const { isTrusted } = vscode.workspace;
    const message =
      canClone && !isTrusted ? `${problem} In a trusted workspace, ::gentoo can be cloned for you.` : problem;
    const choices = [LOCATE, ...(canClone && isTrusted ? [CLONE] : []), DECLINE];
    const choice = await vscode.window.showWarningMessage(withoutLinks(message), ...choices);
    if (choice === LOCATE) await vscode.commands.executeCommand("ebuild.locateMaster", undefined, needy);
    else if (choice === CLONE) await vscode.commands.executeCommand("ebuild.cloneGentoo");
    else if (choice === DECLINE) await workspaceState.update(DECLINED, true);
  };
}
