import { reasonOf, UserError } from "../../base/errors";
import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import { startChanges } from "../drafting/changes";
import { planDueProjects, UnusableProject, type Wanted } from "../drafting/due";
import { planOfPackages, writePackageFiles } from "../drafting/package-files";
import { requestFor, withTracking } from "../drafting/project-list";
import type { DraftRequest, ListedProject, Overrides, SyncRequest } from "../drafting/request";
import type { DraftPlan } from "../upstream";
import { openContext, type Context, type CrateOptions } from "./context";
import { labelOf } from "./crates/lockfile";
import { composePackage } from "./ebuild";
import { chooseRelease, identityFor, knownReleases } from "./releases";
import { localSources, readLocalProject, releaseSources, type Sources } from "./sources";

export type CargoRequest = DraftRequest & CrateOptions;

/** An ebuild for a crate of the index, or for a local source tree. */
export async function planProject(workspace: Workspace, given: CargoRequest, job: Job): Promise<DraftPlan> {
  const context = openContext(workspace, given.overlay, given, job);
  const { request, sources } = await readRequested(context, given);
  const changes = startChanges(workspace);
  await writePackageFiles(context, await composePackage(context, request, sources), changes);
  return withTracking(context, planOfPackages(changes), sources.main.name, given);
}

/** Ebuilds for the current versions of the crates that .ebuildkit.jsonc lists. */
export async function planTracked(
  workspace: Workspace,
  request: SyncRequest,
  job: Job,
): Promise<DraftPlan | undefined> {
  // The index that a sync is given is PyPI's.
  const context = openContext(workspace, request.overlay, {}, job);
  const changes = startChanges(workspace);
  async function wantedBy(entry: ListedProject): Promise<Wanted<ListedProject, void>> {
    const crate = chooseRelease(await knownReleases(context, entry.name), entry.version);
    return {
      identity: identityFor(context, crate.name, crate.version, entry),
      async load(wanted) {
        try {
          const sources = await releaseSources(context, crate, wanted.srcUri);
          await writePackageFiles(context, await composePackage(context, wanted, sources), changes);
        } catch (error) {
          // Its lock, or one of its crates, is no reason to hold up the others.
          throw new UnusableProject(`${labelOf(crate)} is left out. ${reasonOf(error)}`);
        }
      },
    };
  }
  return planDueProjects(context, request, wantedBy, () => planOfPackages(changes));
}

export async function readRequested(
  context: Context,
  given: CargoRequest,
): Promise<{ request: Overrides; sources: Sources }> {
  if (given.directory === undefined) {
    const request = requestFor(context.config, given);
    const crate = chooseRelease(await knownReleases(context, request.name), request.version);
    return { request, sources: await releaseSources(context, crate, request.srcUri) };
  }
  const local = readLocalProject(context, given.directory);
  const version = given.version ?? local.main.version;
  if (version === undefined) throw new UserError(`The Cargo.toml of ${local.name} has no version. Name the version.`);
  const request = requestFor(context.config, { ...given, version }, local.name);
  return { request, sources: await localSources(context, local, version, request.srcUri) };
}
