import { UserError } from "../../base/errors";
import { groupBy } from "../../base/lists";
import { cpvOf, qualifiedNameOf } from "../../pms/identity";
import { CONFIG_FILE_NAME } from "../../repository/config";
import type { Workspace } from "../../repository/workspace";
import type { Job } from "../../changes/plan";
import { planDueProjects, type Wanted } from "../drafting/due";
import { planOfPackages, uncheckedWarnings } from "../drafting/package-files";
import type { AddAutogenRule, DraftPlan } from "../upstream";
import { openContext, type Context } from "./context";
import type { LinkedDraft } from "./dependencies/links";
import { narrowPythons } from "./dependencies/python-compat";
import { walkDependencies, type Root } from "./dependencies/walk";
import { identityFor } from "./ebuild/draft";
import { writeAutogenEntry } from "./output/autogen-entry";
import { startChanges } from "../drafting/changes";
import { writePackage } from "./output/package-files";
import { requestFor, withTracking } from "../drafting/project-list";
import { normalizeName } from "./python/names";
import type { GenerateRequest, OverlayOptions, ProjectRequest, SyncRequest } from "./request";
import { chooseRelease, knownReleases, noticesOf } from "./index/choose-release";
import type { Release } from "./index/package-index";
import { localSources, readLocalProject, releaseSources } from "./index/sources";

/** An ebuild for a project of the index or for a local source tree, and for its missing dependencies. */
export async function planProject(
  workspace: Workspace,
  request: GenerateRequest,
  job: Job,
  addRule: AddAutogenRule,
): Promise<DraftPlan> {
  const context = openContext(workspace, request, job);
  const { repository } = context;
  if (request.autogen && !repository.dialect.hasAutogens) {
    throw new UserError(
      `Autogens are Funtoo's, and ::${repository.name} is a Gentoo repository. To say otherwise, set "dialect" in ${CONFIG_FILE_NAME}.`,
    );
  }
  const root = await rootOf(context, request);
  const plan = await planRoots(context, [root], request, request.autogen ? addRule : undefined);
  return withTracking(context, plan, root.sources.name, request);
}

/** Ebuilds for the current versions of the projects that .ebuildkit.jsonc lists. */
export async function planTracked(
  workspace: Workspace,
  request: SyncRequest,
  job: Job,
): Promise<DraftPlan | undefined> {
  const context = openContext(workspace, request, job);
  return planDueProjects(
    context,
    request,
    (entry) => wantedBy(context, entry),
    async (roots, current) => {
      const plan = await planRoots(context, roots, request);
      const notices = current.flatMap(({ name }) => noticesOf(context.index, normalizeName(name)));
      return { ...plan, warnings: [...new Set([...notices, ...plan.warnings])] };
    },
  );
}

async function wantedBy(context: Context, entry: ProjectRequest): Promise<Wanted<ProjectRequest, Root>> {
  const release = await releaseFor(context, entry);
  return {
    identity: identityFor(context, entry, release.version),
    load: async (request) => ({ request, sources: await releaseSources(context, release, request.srcUri) }),
  };
}

async function releaseFor({ index }: Context, { name, version }: ProjectRequest): Promise<Release> {
  return chooseRelease(name, await knownReleases(index, name), version);
}

export async function rootOf(context: Context, given: GenerateRequest): Promise<Root> {
  if (given.directory === undefined) {
    const request = requestFor(context.config, given);
    return { request, sources: await releaseSources(context, await releaseFor(context, request), request.srcUri) };
  }
  const project = await readLocalProject(context, given.directory);
  const version = given.version ?? project.metadata.version;
  if (version === undefined)
    throw new UserError(`${project.name} computes its version when it is built. Name the version.`);
  const request = requestFor(context.config, { ...given, version }, project.name);
  return { request, sources: await localSources(context, project, version, request.srcUri) };
}

async function planRoots(
  context: Context,
  roots: readonly Root[],
  options: OverlayOptions,
  addRule?: AddAutogenRule,
): Promise<DraftPlan> {
  const generates = options.dependencies ?? context.config.dependencies ?? true;
  const drafts = narrowPythons(await walkDependencies(context, roots, { generates, mayUseForge: !addRule }));
  const changes = startChanges(context.workspace);
  const notices = new Set(drafts.flatMap(({ sources }) => noticesOf(context.index, sources.name)));
  const warnings = [...notices, ...clashesIn(drafts), ...blindSpots(context, drafts)];
  for (const draft of drafts) {
    if (addRule) writeAutogenEntry(context, draft, changes, addRule);
    else await writePackage(context, draft, changes);
  }
  return planOfPackages(changes, warnings);
}

function clashesIn(drafts: readonly LinkedDraft[]): string[] {
  for (const [cpv, members] of groupBy(drafts, cpvOf)) {
    const sources = members.map((member) => `${member.sources.name} ${member.sources.version}`);
    if (members.length > 1)
      throw new UserError(`${sources.join(" and ")} would both be ${cpv}. Choose another name or version for one.`);
  }
  return [...groupBy(drafts, qualifiedNameOf)]
    .filter(([, members]) => members.length > 1)
    .map(
      ([name, members]) =>
        `${name}: ${members.map(({ version }) => version.text).join(" and ")} are both asked for, and only one can be installed`,
    );
}

function blindSpots({ repository }: Context, drafts: readonly LinkedDraft[]): string[] {
  const unseen = drafts
    .flatMap(({ links }) => links)
    .filter(({ need, versions }) => !need.isImplied && versions.length === 0);
  return uncheckedWarnings(repository, unseen);
}
