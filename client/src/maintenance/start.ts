import { basename } from "node:path";
import * as vscode from "vscode";
import type { BuildSystemName } from "../../../server/src/protocol/maintenance";
import type { Plan } from "../../../server/src/protocol/plans";
import { BUILD_SYSTEMS, DIALECTS, NAME_PROBLEMS, TO_FILL } from "../../../server/src/protocol/shared";
import * as protocol from "../../../server/src/protocol/maintenance";
import { chooseOverlay, placeIn } from "../choose-overlay";
import type { ClientContext } from "../client-context";
import { askForFolder, askText, askToPick, currentFile, openAt, pickOrType } from "../prompts";
import { tickStep } from "../walkthrough";

const { commands, window, workspace } = vscode;

/** A menu passes the folder. What a key binding or another extension passes after it is not asked. */
type Answers<Params> = Partial<Omit<Params, "uri">>;

export async function newOverlay(
  context: ClientContext,
  target?: vscode.Uri,
  given: Answers<protocol.NewOverlayParams> = {},
): Promise<void> {
  const title = "New Overlay";
  const folder = target ?? (await askForFolder(title, "Create Overlay Here"));
  const prompt = "The repository's name, as in ::name.";
  const name =
    given.name ?? (await askText({ title, prompt, value: basename(folder.fsPath) }, NAME_PROBLEMS.repository));
  const dialects = DIALECTS.map((each) => ({ label: each.name, description: `masters = ${each.baseRepository}` }));
  const dialect = given.dialect ?? (await askToPick(dialects, { title, placeHolder: "An overlay for" })).label;
  const plan = await context.client.sendRequest(protocol.NEW_OVERLAY, { uri: folder.toString(), name, dialect });
  if ((await context.previewAndApply(plan)) && !workspace.getWorkspaceFolder(folder)) void offerToOpen(folder);
}

async function offerToOpen(folder: vscode.Uri): Promise<void> {
  if (await window.showInformationMessage("The new overlay is outside this workspace.", "Open It")) {
    await commands.executeCommand("vscode.openFolder", folder);
  }
}

export async function newPackage(
  context: ClientContext,
  target?: vscode.Uri,
  given: Answers<protocol.NewPackageParams> = {},
): Promise<void> {
  const overlay = await chooseOverlay(context, currentFile(target));
  const title = `New Package in ::${overlay.name}`;
  const category =
    given.category ??
    placeIn(overlay, target).category ??
    (await pickOrType({
      title,
      placeholder: "Category",
      items: overlay.categories.map((label) => ({ label })),
      typedDescription: "a new category",
      problemOf: NAME_PROBLEMS.category,
    }));
  const name =
    given.name ?? (await askText({ title, prompt: `The package's name in ${category}.` }, NAME_PROBLEMS.package));
  const version = given.version ?? (await askText({ title, prompt: `The version of ${name}.` }, NAME_PROBLEMS.version));
  const systems = Object.entries(BUILD_SYSTEMS).map(([label, { hint }]) => ({ label, description: hint }));
  const options = { title, placeHolder: "Build system", matchOnDescription: true, ignoreFocusOut: true };
  const buildSystem = given.buildSystem ?? ((await askToPick(systems, options)).label as BuildSystemName);
  const prompt = "The home page, if you have it. One on GitHub, GitLab or Codeberg also gives SRC_URI.";
  const homepage = given.homepage ?? (await askText({ title, prompt }, (text) => text && NAME_PROBLEMS.url(text)));
  const params = { ...given, uri: overlay.uri, category, name, version, buildSystem, homepage };
  const plan = await context.requestWithProgress(title, protocol.NEW_PACKAGE, params);
  if (await create(context, plan)) tickStep("packages");
}

export async function newEclass(
  context: ClientContext,
  target?: vscode.Uri,
  given: Answers<protocol.NewEclassParams> = {},
): Promise<void> {
  const overlay = await chooseOverlay(context, currentFile(target));
  const options = { title: `New Eclass in ::${overlay.name}`, prompt: "The eclass's name, as inherit takes it." };
  const name = given.name ?? (await askText(options, NAME_PROBLEMS.eclass));
  await create(context, await context.client.sendRequest(protocol.NEW_ECLASS, { ...given, uri: overlay.uri, name }));
}

async function create(context: ClientContext, plan: Plan): Promise<boolean> {
  const isApplied = await context.previewAndApply(plan);
  if (isApplied && plan.open) await openAt(plan.open, TO_FILL);
  return isApplied;
}
