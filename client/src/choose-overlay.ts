import * as vscode from "vscode";
import { UserError } from "../../server/src/host/errors";
import { OVERLAYS, type Overlay } from "../../server/src/lsp/maintenance/protocol";
import type { ClientContext } from "./client-context";
import { answerOf, askForFolder } from "./prompts";

const title = "Choose the overlay to write in";

/** Asks only when there are several, or none is known. */
export async function chooseOverlay({ client }: ClientContext, near: vscode.Uri | undefined): Promise<Overlay> {
  const overlaysNear = (uri: vscode.Uri | undefined) => client.sendRequest(OVERLAYS, { uri: uri?.toString() });
  const overlays = await overlaysNear(near);
  if (overlays.length > 1) {
    const items = overlays.map((overlay) => ({ label: `::${overlay.name}`, description: overlay.root, overlay }));
    return (await answerOf(vscode.window.showQuickPick(items, { title, matchOnDescription: true }))).overlay;
  }
  const overlay = overlays[0] ?? (await overlaysNear(await askForFolder(title)))[0];
  if (!overlay) throw new UserError('That folder is not in an ebuild repository. "Ebuild: New Overlay" creates one.');
  return overlay;
}
