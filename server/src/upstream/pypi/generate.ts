import { UserError } from "../../base/errors";
import { groupBy } from "../../base/lazy";
import { cpvOf, qualifiedNameOf } from "../../pms/identity";
import { CONFIG_FILE_NAME } from "../../repository/config";
import type { Workspace } from "../../repository/workspace";
import { withFollowUps, type FollowUp, type Job } from "../../changes/plan";
import type { AddAutogenRule, DraftPlan } from "../upstream";
import { openContext, type Context } from "./context";
import type { LinkedDraft } from "./dependencies/links";
import { narrowPythons } from "./dependencies/python-compat";
import { walkDependencies, type Root } from "./dependencies/walk";
import { identityFor } from "./ebuild/draft";
import { plainLine } from "./ebuild/notes";
import { writeAutogenEntry } from "./output/autogen-entry";
import { startChanges } from "./output/changes";
import { writePackage } from "./output/package-files";
import { givenIn, trackingChange, withConfig } from "./overrides";
import type { GenerateRequest, OverlayOptions, ProjectRequest, SyncRequest } from "./request";
import { chooseRelease, knownReleases, noticesOf, UnusableProject } from "./index/choose-release";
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
  if (!request.track) return plan;
  const tracking = trackingChange(repository, { name: root.sources.name, ...givenIn(request) });
  return { ...plan, changes: tracking.before === tracking.after ? plan.changes : [...plan.changes, tracking] };
}

/** Ebuilds for the current versions of the projects that .ebuildkit.jsonc lists. */
export async function planTracked(
  workspace: Workspace,
  request: SyncRequest,
  job: Job,
): Promise<DraftPlan | undefined> {
  const context = openContext(workspace, request, job);
  const { repository, config } = context;
  if (config.packages.length === 0) return undefined;
  const roots: Root[] = [];
  const failures: string[] = [];
  const current: string[] = [];
  for (const entry of config.packages) {
    try {
      const wanted = withConfig(config, entry);
      const release = await releaseFor(context, wanted);
      const { category, name, version } = identityFor(context, wanted, release.version);
      const existing = request.overwrite
        ? []
        : repository.own.ebuildsOf(category, name).map((ebuild) => ebuild.version.base);
      const isPlanned = roots.some(
        ({ sources }) => sources.name === release.project && sources.version === release.version,
      );
      if (existing.includes(version.base)) current.push(release.project);
      if (existing.includes(version.base) || isPlanned) continue;
      const live = wanted.live && !existing.includes("9999");
      roots.push({ request: { ...wanted, live }, sources: await releaseSources(context, release, wanted.srcUri) });
    } catch (error) {
      if (!(error instanceof UnusableProject)) throw error;
      failures.push(error.message);
    }
  }
  const plan = await planRoots(context, roots, request);
  const notices = current.flatMap((project) => noticesOf(context.index, project));
  return { ...plan, warnings: [...new Set([...notices, ...plan.warnings])], failures };
}

async function releaseFor({ index }: Context, { name, version }: ProjectRequest): Promise<Release> {
  return chooseRelease(name, await knownReleases(index, name), version);
}

export async function rootOf(context: Context, given: GenerateRequest): Promise<Root> {
  if (given.directory === undefined) {
    const request = withConfig(context.config, { name: given.name ?? "", ...givenIn(given) });
    return { request, sources: await releaseSources(context, await releaseFor(context, request), request.srcUri) };
  }
  const project = await readLocalProject(context, given.directory);
  const version = given.version ?? project.metadata.version;
  if (version === undefined)
    throw new UserError(`${project.name} computes its version when it is built. Name the version.`);
  const request = withConfig(context.config, { name: project.name, ...givenIn(given), version });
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
  const paths: string[] = [];
  const followUps: FollowUp[] = [];
  for (const draft of drafts) {
    const { path, notes } = addRule
      ? writeAutogenEntry(context, draft, changes, addRule)
      : await writePackage(context, draft, changes);
    paths.push(path);
    const places = new Map(notes.map(({ message, place }) => [`${cpvOf(draft)}: ${plainLine(message)}`, place]));
    for (const [message, at] of places) followUps.push({ message, path, at });
  }
  const [main] = drafts;
  const more =
    drafts.length > 1 ? ` and ${drafts.length - 1} ${drafts.length > 2 ? "dependencies" : "dependency"}` : "";
  const title = `Generate ${main ? cpvOf(main) : "nothing"}${more}`;
  const plan = withFollowUps({ title, changes: changes.files(), warnings, open: paths[0] }, followUps);
  return { ...plan, conflicts: changes.conflicts(), failures: [] };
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
  if (repository.isComplete || unseen.length === 0) return [];
  const cause = repository.kitFixups
    ? "kit-fixups holds only part of the tree"
    : `the master ${repository.missingMasters.join(", ")} was not found`;
  return [`Not checked or generated, as ${cause}: ${[...new Set(unseen.map(qualifiedNameOf))].join(", ")}`];
}
