import { UserError } from "../../base/errors";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import { cpvOf } from "../../pms/identity";
import { isLive } from "../../pms/version";
import type { Workspace } from "../../repository/workspace";
import { startChanges } from "../drafting/changes";
import { repositoriesWith, type ProjectChoices, type VersionChoice } from "../drafting/choices";
import { planDueProjects, UnusableProject, type Wanted } from "../drafting/due";
import { quoted } from "../drafting/notes";
import { planOfPackages, uncheckedWarnings, writePackageFiles } from "../drafting/package-files";
import { entryOf, requestFor, withTracking } from "../drafting/project-list";
import type { SyncRequest } from "../drafting/request";
import type { DraftPlan } from "../upstream";
import { listedReleases } from "./archive/archives";
import { readVersion } from "./archive/sources";
import { archivesFor, openContext, type Context, type ElpaRequest, type ListedPackage } from "./context";
import { requirementText } from "./dependencies";
import { composePackage, type Draft } from "./ebuild/compose";
import { isPreRelease, joinVersion, pvOf, versionListOf } from "./emacs/versions";
import { homeOf, identityOf, versionsAt } from "./homes";
import { walkDependencies, type Root } from "./walk";

/** An ebuild for a package of an archive, and for its missing dependencies. */
export async function planPackage(workspace: Workspace, given: ElpaRequest, job: Job): Promise<DraftPlan> {
  if (given.autogen || given.directory !== undefined) {
    throw new UserError("An Emacs package is read from an archive, and becomes an ebuild.");
  }
  const context = openContext(workspace, given.overlay, job);
  const request = requestFor(context.config, given);
  const { load } = await wantedBy(context, request, given.indexUrl);
  const plan = await planRoots(context, [await load(request)], given);
  // A password has no place in a repository.
  const archive = given.archive && withoutCredentials(given.archive);
  return withTracking(context, plan, request.name, { ...given, archive });
}

/** Ebuilds for the current versions of the packages that .ebuildkit.jsonc lists. */
export async function planTracked(
  workspace: Workspace,
  request: SyncRequest,
  job: Job,
): Promise<DraftPlan | undefined> {
  const context = openContext(workspace, request.overlay, job);
  // A sync bumps a package that is there, and that keeps its site file.
  const isBumped = ({ identity: { category, name, version } }: Draft) => {
    const own = context.repository.own.ebuildsOf(category, name).filter((ebuild) => !isLive(ebuild.version));
    return own.length > 0 && !own.some((ebuild) => ebuild.version.text === version.text);
  };
  const planOf = (roots: readonly Root[]) => planRoots(context, roots, request, isBumped);
  return planDueProjects(context, request, (entry) => wantedBy(context, entry), planOf);
}

export async function versionChoices(workspace: Workspace, given: ElpaRequest, job: Job): Promise<VersionChoice[]> {
  const context = openContext(workspace, given.overlay, job);
  const request = requestFor(context.config, given);
  const releases = await listedReleases(context, archivesFor(context, request, given.indexUrl), request.name);
  const home = homeOf(context, request, releases[0].url);
  return releases.map(({ version }, position) => ({
    version: joinVersion(version),
    isDefault: position === 0 && request.version === undefined,
    isPreRelease: isPreRelease(version),
    packagedIn: repositoriesWith(home.releases, pvOf(version, versionsAt(home))?.base),
  }));
}

export async function packageChoices(workspace: Workspace, given: ElpaRequest, job: Job): Promise<ProjectChoices> {
  const { config } = openContext(workspace, given.overlay, job);
  const { name = "" } = given;
  return {
    name,
    version: given.version ?? (await versionChoices(workspace, given, job))[0]?.version,
    hasGitRepository: false,
    dependencies: config.dependencies ?? true,
    isTracked: entryOf(config, name) !== undefined,
  };
}

async function wantedBy(context: Context, entry: ListedPackage, mirror?: string): Promise<Wanted<ListedPackage, Root>> {
  const listed = await listedReleases(context, archivesFor(context, entry, mirror), entry.name);
  const version = entry.version === undefined ? listed[0].version : versionListOf(entry.version);
  if (!version)
    throw new UnusableProject(`${quoted(entry.version ?? "")} is not a version of ${entry.name} that Emacs can read.`);
  return {
    identity: identityOf(context, entry, { ...listed[0], version }),
    load: async (request) => ({ request, sources: await readVersion(context, listed, version) }),
  };
}

async function planRoots(
  context: Context,
  roots: readonly Root[],
  { dependencies }: SyncRequest,
  isBumped?: (draft: Draft) => boolean,
): Promise<DraftPlan> {
  const { workspace, repository, config } = context;
  const drafts = await walkDependencies(context, roots, dependencies ?? config.dependencies ?? true);
  const changes = startChanges(workspace);
  for (const draft of drafts) {
    const files = await composePackage(context, draft);
    await writePackageFiles(context, isBumped?.(draft) ? { ...files, otherFiles: {} } : files, changes);
  }
  const unseen = drafts.flatMap(({ needs }) => needs.dependencies.flatMap(({ home, lack }) => (lack ? home : [])));
  const lacksEclass = drafts.length > 0 && repository.isComplete && !repository.eclass("elisp");
  const notes = drafts.flatMap(({ identity, needs: { emacs, raisedFor } }) =>
    raisedFor
      ? `${cpvOf(identity)}: needs Emacs ${joinVersion(emacs)}, which has ${requirementText(raisedFor)} built in`
      : [],
  );
  const warnings = [
    ...(lacksEclass ? [`Neither ::${repository.name} nor its masters have elisp.eclass.`] : []),
    ...uncheckedWarnings(repository, unseen),
    ...notes,
  ];
  return { ...planOfPackages(changes, warnings), notes };
}
