import { existsSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { GENERATOR_CHOICES, GENERATOR_VERSIONS, PLAN_DRAFT, PLAN_SYNC } from "../../../server/src/protocol/generators";
import type { DraftPlan, DraftRequest, GeneratorForm } from "../../../server/src/protocol/generators";
import type { SyncRequest, VersionChoice } from "../../../server/src/protocol/generators";
import type { Overlay } from "../../../server/src/protocol/maintenance";
import { ancestorsOf, FORMS, messageOf, normalizePath } from "../../../server/src/protocol/shared";
import { chooseOverlay, placeIn } from "../choose-overlay";
import type { ClientContext } from "../client-context";
import { askForFolder, currentFile } from "../prompts";
import { isCancellation } from "../requests";
import { tickStep } from "../walkthrough";
import {
  askForIndex,
  askForName,
  askForOptions,
  askForOwnVersion,
  askForVersion,
  askWhetherAutogen,
} from "./questions";
import type { FailedName } from "./questions";

/** A menu passes the file that was clicked. A script or key binding may pass a whole request, and is asked nothing. */
type Argument<Request> = vscode.Uri | Request | undefined;

export function registerGenerators(context: ClientContext): void {
  for (const form of FORMS) {
    const { editorCommand, tree } = form;
    context.command(editorCommand, async (argument: Argument<DraftRequest>) => {
      await generate(context, form, isRequest(argument) ? argument : await askForRelease(context, form, argument));
    });
    if (!tree) continue;
    context.command(tree.editorCommand, async (argument: Argument<DraftRequest>) => {
      const request = isRequest(argument)
        ? argument
        : await askForLocalProject(context, form, await findTree(tree, currentFile(argument)));
      await generate(context, form, request);
    });
  }
  context.command("syncGeneratedPackages", async (argument: Argument<SyncRequest>) => {
    const request = isRequest(argument)
      ? argument
      : { overlay: (await chooseOverlay(context, currentFile(argument))).root };
    await review(context, await context.requestWithProgress("Syncing generated packages", PLAN_SYNC, request));
  });
}

function isRequest<Request extends SyncRequest>(argument: Argument<Request>): argument is Request {
  return argument !== undefined && "overlay" in argument;
}

async function askForRelease(
  context: ClientContext,
  form: GeneratorForm,
  clicked: vscode.Uri | undefined,
): Promise<DraftRequest> {
  const overlay = await chooseOverlay(context, currentFile(clicked));
  const { category } = placeIn(overlay, clicked);
  const { project, versions } = await askForKnownProject(context, form, overlay, category);
  const { name } = project;
  const release = { ...project, version: await askForVersion(name, versions) };
  const choices = await context.requestWithProgress(name, GENERATOR_CHOICES, release);
  const autogen = form.writesAutogens && overlay.hasAutogens && (await askWhetherAutogen(name));
  const options = await askForOptions(form, choices, { canTrack: !autogen, isEbuild: !autogen });
  return { ...release, category, autogen, ...options };
}

/** Asks again while the index does not know the name. */
async function askForKnownProject(
  context: ClientContext,
  form: GeneratorForm,
  overlay: Overlay,
  category: string | undefined,
): Promise<{ project: DraftRequest & { name: string }; versions: VersionChoice[] }> {
  const index = await askForIndex(form);
  for (let failed: FailedName | undefined; ;) {
    const name = await askForName(form, overlay, category, failed);
    try {
      const project = { ...index, generator: form.name, overlay: overlay.root, name };
      return { project, versions: await context.requestWithProgress(name, GENERATOR_VERSIONS, project) };
    } catch (error) {
      if (isCancellation(error)) throw error;
      failed = { name, message: messageOf(error) };
    }
  }
}

async function findTree(
  { markers, prompt }: NonNullable<GeneratorForm["tree"]>,
  near: vscode.Uri | undefined,
): Promise<string> {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const isProject = (folder: string): boolean => markers.some((name) => existsSync(join(folder, name)));
  const around = near ? ancestorsOf(normalizePath(near.fsPath)) : [];
  return [...around, ...folders].find(isProject) ?? (await askForFolder(prompt)).fsPath;
}

async function askForLocalProject(
  context: ClientContext,
  form: GeneratorForm,
  directory: string,
): Promise<DraftRequest> {
  const project = { generator: form.name, overlay: (await chooseOverlay(context, undefined)).root, directory };
  const choices = await context.requestWithProgress("Reading the project", GENERATOR_CHOICES, project);
  const version = choices.version ?? (await askForOwnVersion(choices.name));
  const options = await askForOptions(form, { ...choices, version }, { canTrack: false, isEbuild: true });
  return { ...project, version, ...options };
}

async function generate(context: ClientContext, { name }: GeneratorForm, request: DraftRequest): Promise<void> {
  const title = `Generating ${request.name ?? "an ebuild"}`;
  const plan = await context.requestWithProgress(title, PLAN_DRAFT, { ...request, generator: name });
  if (await review(context, plan)) tickStep("packages");
}

function review(context: ClientContext, plan: DraftPlan): Promise<boolean> {
  const replacements = plan.conflicts.map((conflict) => `${conflict}; Apply replaces it`);
  return context.previewAndApply({ ...plan, warnings: [...replacements, ...plan.failures, ...plan.warnings] });
}
