import * as vscode from "vscode";
import { SHOW_PROFILE } from "../../../server/src/protocol/maintenance";
import { UserError } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { askToPick, currentFile } from "../prompts";

const { window, workspace } = vscode;
const DOCUMENT = vscode.Uri.from({ scheme: "ebuild-profile", path: "/Profile" });

export function registerProfile(context: ClientContext): void {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let text = '# Run "Ebuild: Show Profile" again.\n';
  context.extension.subscriptions.push(
    workspace.registerTextDocumentContentProvider(DOCUMENT.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => text,
    }),
  );

  async function show(name?: string): Promise<void> {
    const { profile } = await ask(name);
    if (!profile) return choose();
    text = profile.text;
    changed.fire(DOCUMENT);
    const document = await workspace.openTextDocument(DOCUMENT);
    await window.showTextDocument(await vscode.languages.setTextDocumentLanguage(document, "shellscript"));
  }

  async function choose(): Promise<void> {
    const { choices, profile: system } = await ask("");
    const items = [
      ...(system ? [{ label: "The system's", description: system.name, name: "" }] : []),
      ...choices.map(({ name, status }) => ({ label: name, description: status, name })),
    ];
    if (items.length === 0) throw new UserError("No repository here lists any profile. Locate a master that does.");
    const options = { title: "Choose Profile", placeHolder: "Hovers and searches will judge flags and masks by it" };
    const { name } = await askToPick(items, options);
    const settings = workspace.getConfiguration("ebuild");
    await settings.update("profile", name || undefined, settings.inspect("profile")?.workspaceValue === undefined);
    await show(name);
  }

  const ask = (name: string | undefined) =>
    context.client.sendRequest(SHOW_PROFILE, { uri: currentFile()?.toString(), name });
  context.command("showProfile", (name?: unknown) => show(typeof name === "string" ? name : undefined));
  context.command("chooseProfile", choose);
}
