import { setImmediate as nextTurn } from "node:timers/promises";
import { bumpOriginAt, hasStableKeywords, nextRevisionOf, planBump } from "../../generate/maintenance/bump";
import { planNewEclass } from "../../generate/maintenance/new-eclass";
import { planNewOverlay } from "../../generate/maintenance/new-overlay";
import { planNewPackage } from "../../generate/maintenance/new-package";
import { packageFoldersAt } from "../../generate/maintenance/package-folder";
import { planManifest, withManifest } from "../../generate/maintenance/update-manifest";
import type { Job, Plan } from "../../generate/plan";
import { UserError } from "../../host/errors";
import { isInside, parentOf } from "../../host/paths";
import { pathOf, uriOf } from "../../host/positions";
import { cpvOf } from "../../pms/identity";
import type { Workspace } from "../../repository/workspace";
import type { At, BumpChoices, BumpParams, Near, Overlay } from "./protocol";
import type { NewEclassParams, NewOverlayParams, NewPackageParams } from "./protocol";

/** The user sees the warning in the preview, before anything is written. */
const PREVIEWED = { acceptsChanged: true };

export function overlays(workspace: Workspace, { uri }: Near): Overlay[] {
  const isInWorkspace = (root: string) =>
    workspace.settings.folders.some((folder) => isInside(folder, root) || isInside(root, folder));
  const near = uri === undefined ? undefined : workspace.repositoryOf(pathOf(uri));
  const inWorkspace = workspace.repositories().filter(({ root }) => isInWorkspace(root));
  // A master's eclass may be open only because the user looked something up in it.
  const found = near && (inWorkspace.includes(near) || inWorkspace.length === 0) ? [near] : inWorkspace;
  return found.map((repository) => ({
    name: repository.name,
    uri: uriOf(repository.root),
    categories: [...new Set([...repository.own.categories(), ...[...repository.declaredCategories()].sort()])],
  }));
}

export function newOverlay(workspace: Workspace, params: NewOverlayParams): Plan {
  return planNewOverlay(workspace, { ...params, directory: pathOf(params.uri) });
}

export function newPackage(workspace: Workspace, params: NewPackageParams): Plan {
  return planNewPackage(workspace, { ...params, overlay: pathOf(params.uri) });
}

export function newEclass(workspace: Workspace, params: NewEclassParams): Plan {
  return planNewEclass(workspace, { ...params, overlay: pathOf(params.uri) });
}

export function bumpChoices(workspace: Workspace, { uri }: At): BumpChoices {
  const origin = bumpOriginAt(workspace, pathOf(uri));
  return {
    uri: uriOf(origin.source.path),
    cpv: cpvOf(origin),
    version: origin.version.text,
    nextRevision: nextRevisionOf(origin),
    hasStableKeywords: hasStableKeywords(workspace, origin),
  };
}

export async function bump(workspace: Workspace, params: BumpParams, job: Job): Promise<Plan> {
  const origin = bumpOriginAt(workspace, pathOf(params.uri));
  const plan = planBump(workspace, origin, params.version, params);
  return withManifest(workspace, plan, parentOf(origin.source.path), PREVIEWED, job).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    return { ...plan, warnings: [`The Manifest is not updated. ${error.message}`, ...plan.warnings] };
  });
}

export async function updateManifests(workspace: Workspace, { uri }: At, job: Job): Promise<Plan> {
  const [first = "", ...others] = packageFoldersAt(workspace, pathOf(uri));
  if (others.length === 0) return planManifest(workspace, first, PREVIEWED, job);
  const plans: Pick<Plan, "changes" | "warnings">[] = [];
  for (const directory of [first, ...others]) {
    await nextTurn(undefined, { signal: job.signal });
    const plan = await planManifest(workspace, directory, PREVIEWED, job).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      return { changes: [], warnings: [error.message] };
    });
    plans.push(plan);
  }
  return {
    title: `Update the Manifests of ${plans.length} packages`,
    changes: plans.flatMap(({ changes }) => changes),
    warnings: plans.flatMap(({ warnings }) => warnings),
  };
}
