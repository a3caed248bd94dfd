import * as vscode from "vscode";
import { KITS, OVERLAYS, type Kit, type Overlay } from "../../server/src/protocol/maintenance";
import { normalizePath, relativePath, UserError } from "../../server/src/protocol/shared";
import type { ClientContext } from "./client-context";
import { askForFolder, askToPick } from "./prompts";

const title = "Choose the overlay to write in";

function overlaysNear({ client }: ClientContext, uri: vscode.Uri | undefined): Promise<Overlay[]> {
  return client.sendRequest(OVERLAYS, { uri: uri?.toString() });
}

/** Asks only when there are several, or none is known. In kit-fixups, the overlay is a kit. */
export async function chooseOverlay(context: ClientContext, near: vscode.Uri | undefined): Promise<Overlay> {
  const overlay = await chooseRepository(context, near);
  const kits = await context.client.sendRequest(KITS, { uri: near?.toString() ?? overlay.uri });
  if (kits.length === 0 || (near && kits.some(({ root }) => root === overlay.root))) return overlay;
  return chooseRepository(context, await askForKit(kits));
}

/** As `chooseOverlay`, but a kit-fixups checkout is taken whole. */
export async function chooseRepository(context: ClientContext, near: vscode.Uri | undefined): Promise<Overlay> {
  const all = await overlaysNear(context, near);
  const overlays = all.filter(
    ({ kitFixups, root }) => !all.some((other) => other.root === kitFixups && other.root !== root),
  );
  if (overlays.length > 1) {
    const items = overlays.map((overlay) => ({ label: `::${overlay.name}`, description: overlay.root, overlay }));
    return (await askToPick(items, { title, matchOnDescription: true })).overlay;
  }
  const overlay = overlays[0] ?? (await overlaysNear(context, await askForFolder(title)))[0];
  if (!overlay) throw new UserError('That folder is not in an ebuild repository. "Ebuild: New Overlay" creates one.');
  return overlay;
}

export async function askForKit(kits: readonly Kit[]): Promise<vscode.Uri> {
  const items = kits.map(({ name, root, has, isNear }) => {
    const remarks = [isNear && "current", has && `has the ${has}`];
    return { label: name, description: remarks.filter(Boolean).join(", "), root };
  });
  const options = { title: "Choose the kit to write in", ignoreFocusOut: true };
  return vscode.Uri.file((await askToPick(items, options)).root);
}

export interface Place {
  readonly category?: string;
  readonly name?: string | undefined;
}

/** The category and the package that a file or folder of the overlay is, or lies in. */
export function placeIn(overlay: Overlay, uri: vscode.Uri | undefined): Place {
  const [category = "", name] = uri ? relativePath(overlay.root, normalizePath(uri.fsPath)).split("/") : [];
  // The folders of a kit-fixups checkout are kits.
  if (overlay.root === overlay.kitFixups || !overlay.categories.includes(category)) return {};
  // Beside its packages, a category may hold an autogen.yaml with these.
  return { category, name: name === undefined || /\.|^(templates|generators|files)$/.test(name) ? undefined : name };
}
