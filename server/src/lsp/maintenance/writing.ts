import { setImmediate as nextTurn } from "node:timers/promises";
import { analyseFile } from "../../analysis/analyse";
import { planBump, type BumpRequest } from "../../maintenance/bump";
import { planBumps } from "../../maintenance/bump-many";
import { bumpOriginAt, hasStableKeywords, nextRevisionOf } from "../../maintenance/bumped-ebuild";
import { withTarballAdvice } from "../../maintenance/go/go-ebuild";
import { planNewGoPackage } from "../../maintenance/go/new-go-package";
import { planNewPackage } from "../../maintenance/new-package";
import { packageFoldersAt } from "../../changes/package-folder";
import { planManifest } from "../../distfiles/update-manifest";
import { joinPlans, type Job, type Plan } from "../../changes/plan";
import { reasonOf, UserError } from "../../base/errors";
import { pathOf, uriOf } from "../../base/positions";
import { cpvOf } from "../../pms/identity";
import { openedRepositories } from "../../repository/opened";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { At, Near } from "../../protocol/declare";
import type { BumpChoices, BumpManyParams, BumpParams, NewPackageParams, Overlay } from "../../protocol/maintenance";

/** The user sees the warning in the preview, before anything is written. */
const PREVIEWED = { acceptsChanged: true };

export function overlays(workspace: Workspace, { uri }: Near): Overlay[] {
  return repositoriesToWriteIn(workspace, uri).map((repository) => ({
    name: repository.name,
    root: repository.root,
    uri: uriOf(repository.root),
    hasAutogens: repository.dialect.hasAutogens,
    kitFixups: repository.kitFixups,
    categories: [...new Set([...repository.own.categories(), ...[...repository.declaredCategories()].sort()])],
  }));
}

function repositoriesToWriteIn(workspace: Workspace, uri: string | undefined): readonly Repository[] {
  const own = uri === undefined ? undefined : workspace.repositoryOf(pathOf(uri));
  const known = workspace.repositories();
  const opened = openedRepositories(workspace);
  // An eclass that was reached by Go to Definition does not make its master the place to write.
  const isMerelyMaster = own && !opened.includes(own) && known.some(({ masters }) => masters.includes(own));
  if (own && !isMerelyMaster) return [own];
  if (opened.length > 0) return opened;
  return workspace.systemRepositories().filter(({ name, dialect }) => name !== dialect.baseRepository);
}

export function newPackage(workspace: Workspace, params: NewPackageParams, job: Job): Plan | Promise<Plan> {
  const wanted = { ...params, overlay: pathOf(params.uri) };
  return wanted.buildSystem === "go" ? planNewGoPackage(workspace, wanted, {}, job) : planNewPackage(workspace, wanted);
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
  const { uri, version, renames, keepsKeywords } = params;
  const request = { path: pathOf(uri), target: { version }, renames, keepsKeywords, manifest: PREVIEWED };
  return (await planBump(workspace, request, job)).plan;
}

export async function bumpMany(workspace: Workspace, params: BumpManyParams, job: Job): Promise<Plan> {
  const { bumps, renames, keepsKeywords } = params;
  const requests = bumps.map(({ uri, version }): BumpRequest => {
    const target = version === undefined ? "newest" : { version };
    return { path: pathOf(uri), target, renames, keepsKeywords, manifest: PREVIEWED };
  });
  const { plan, failures } = await planBumps(workspace, requests, job);
  return { ...plan, warnings: [...failures, ...plan.warnings] };
}

export async function updateManifests(workspace: Workspace, { uri }: At, job: Job): Promise<Plan> {
  const [first = "", ...others] = packageFoldersAt(workspace, pathOf(uri));
  if (others.length === 0) {
    return planManifest(workspace, first, PREVIEWED, job).catch((error: unknown) => {
      const ebuild = pathOf(uri).endsWith(".ebuild") && analyseFile(workspace, pathOf(uri));
      const advised = ebuild && error instanceof UserError && withTarballAdvice(error.message, ebuild);
      throw advised ? new UserError(advised) : error;
    });
  }
  const plans: Partial<Plan>[] = [];
  for (const directory of [first, ...others]) {
    await nextTurn(undefined, { signal: job.signal });
    const refused = (error: unknown) => ({ warnings: [reasonOf(error)] });
    plans.push(await planManifest(workspace, directory, PREVIEWED, job).catch(refused));
  }
  return joinPlans({ title: `Update the Manifests of ${plans.length} packages`, changes: [], warnings: [] }, ...plans);
}
