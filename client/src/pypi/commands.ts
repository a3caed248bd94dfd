import { existsSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import type { Overlay } from "../../../server/src/protocol/maintenance";
import { PLAN_PYPI, PLAN_PYPI_SYNC, PYPI_CHOICES, PYPI_VERSIONS } from "../../../server/src/protocol/pypi";
import type { GenerateRequest, PypiPlan, SyncRequest, VersionChoice } from "../../../server/src/protocol/pypi";
import { ancestorsOf, messageOf, normalizePath } from "../../../server/src/protocol/shared";
import { chooseOverlay, placeIn } from "../choose-overlay";
import type { ClientContext } from "../client-context";
import { askForFolder, currentFile } from "../prompts";
import { isCancellation } from "../requests";
import { tickStep } from "../walkthrough";
import { askForName, askForOptions, askForOwnVersion, askForVersion, askWhetherAutogen } from "./questions";
import type { FailedName } from "./questions";

/** A menu passes the file that was clicked. A script or key binding may pass a whole request, and is asked nothing. */
type Argument<Request> = vscode.Uri | Request | undefined;

export function registerPypi(context: ClientContext): void {
  context.command("generateFromPypi", async (argument: Argument<GenerateRequest>) => {
    await generate(context, isRequest(argument) ? argument : await askForRelease(context, argument));
  });
  context.command("generateFromPythonProject", async (argument: Argument<GenerateRequest>) => {
    await generate(context, isRequest(argument) ? argument : await askForLocalProject(context, currentFile(argument)));
  });
  context.command("syncGeneratedPackages", async (argument: Argument<SyncRequest>) => {
    const request = isRequest(argument)
      ? argument
      : { overlay: (await chooseOverlay(context, currentFile(argument))).root };
    await review(context, await context.requestWithProgress("Syncing generated packages", PLAN_PYPI_SYNC, request));
  });
}

function isRequest<Request extends SyncRequest>(argument: Argument<Request>): argument is Request {
  return argument !== undefined && "overlay" in argument;
}

async function askForRelease(context: ClientContext, clicked: vscode.Uri | undefined): Promise<GenerateRequest> {
  const overlay = await chooseOverlay(context, currentFile(clicked));
  const { category } = placeIn(overlay, clicked);
  const { name, versions } = await askForKnownProject(context, overlay, category);
  const project = { overlay: overlay.root, name };
  const release = { ...project, version: await askForVersion(project.name, versions) };
  const choices = await context.requestWithProgress(project.name, PYPI_CHOICES, release);
  const autogen = overlay.hasAutogens && (await askWhetherAutogen(project.name));
  const options = await askForOptions(choices, { canTrack: !autogen, isEbuild: !autogen });
  return { ...release, category, autogen, ...options };
}

/** Asks again while the index does not know the name. */
async function askForKnownProject(
  context: ClientContext,
  overlay: Overlay,
  category: string | undefined,
): Promise<{ name: string; versions: VersionChoice[] }> {
  for (let failed: FailedName | undefined; ;) {
    const name = await askForName(overlay, category, failed);
    try {
      return {
        name,
        versions: await context.requestWithProgress(name, PYPI_VERSIONS, { overlay: overlay.root, name }),
      };
    } catch (error) {
      if (isCancellation(error)) throw error;
      failed = { name, message: messageOf(error) };
    }
  }
}

async function askForLocalProject(context: ClientContext, near: vscode.Uri | undefined): Promise<GenerateRequest> {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const isProject = (folder: string): boolean =>
    ["pyproject.toml", "setup.py", "setup.cfg"].some((name) => existsSync(join(folder, name)));
  const directory =
    [...(near ? ancestorsOf(normalizePath(near.fsPath)) : []), ...folders].find(isProject) ??
    (await askForFolder("Choose a Python project")).fsPath;
  const project = { overlay: (await chooseOverlay(context, undefined)).root, directory };
  const choices = await context.requestWithProgress("Reading the project", PYPI_CHOICES, project);
  const version = choices.version ?? (await askForOwnVersion(choices.name));
  return {
    ...project,
    version,
    ...(await askForOptions({ ...choices, version }, { canTrack: false, isEbuild: true })),
  };
}

async function generate(context: ClientContext, request: GenerateRequest): Promise<void> {
  const plan = await context.requestWithProgress(`Generating ${request.name ?? "an ebuild"}`, PLAN_PYPI, request);
  if (await review(context, plan)) tickStep("packages");
}

function review(context: ClientContext, plan: PypiPlan): Promise<boolean> {
  const replacements = plan.conflicts.map((conflict) => `${conflict}; Apply replaces it`);
  return context.previewAndApply({ ...plan, warnings: [...replacements, ...plan.failures, ...plan.warnings] });
}
