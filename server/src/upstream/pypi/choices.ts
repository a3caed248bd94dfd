import { unlessRefusedSync } from "../../base/errors";
import type { Workspace } from "../../repository/workspace";
import type { Job } from "../../changes/plan";
import { repositoriesWith, type ProjectChoices, type VersionChoice } from "../drafting/choices";
import { openContext } from "./context";
import { optionalExtrasOf } from "./ebuild/draft";
import { plainLine } from "../drafting/notes";
import { rootOf } from "./generate";
import { entryOf, withConfig } from "../drafting/project-list";
import { linksOf } from "../drafting/links";
import { normalizeName } from "./python/names";
import { examplesFolderOf } from "./python/packages";
import { sphinxDocsOf } from "./python/sphinx-docs";
import { gentooVersionOf, isPreRelease } from "./python/versions";
import type { GenerateRequest } from "./request";
import { chooseRelease, knownReleases } from "./index/choose-release";
import { readLocalProject } from "./index/sources";

/** Newest first. */
export async function versionChoices(
  workspace: Workspace,
  request: GenerateRequest,
  job: Job,
): Promise<VersionChoice[]> {
  const { index, config, tree } = openContext(workspace, request, job);
  const { name, version: wanted, category, pn } = withConfig(config, { name: request.name ?? "" });
  const releases = await knownReleases(index, name);
  const { ebuilds } = tree.homeOf(normalizeName(name), { category, name: pn });
  const preferred = unlessRefusedSync(() => chooseRelease(name, releases, wanted));
  return releases.map((release) => ({
    version: release.version,
    isDefault: release === preferred,
    isPreRelease: isPreRelease(release.version),
    yanked: release.yanked && plainLine(release.yanked),
    hasSdist: release.sdist !== undefined,
    packagedIn: repositoriesWith(ebuilds, gentooVersionOf(release.version)),
  }));
}

export async function projectChoices(workspace: Workspace, given: GenerateRequest, job: Job): Promise<ProjectChoices> {
  const context = openContext(workspace, given, job);
  const { config } = context;
  const local = given.directory === undefined ? undefined : await readLocalProject(context, given.directory);
  const { name, version, project } = local
    ? { name: local.name, version: local.metadata.version, project: local }
    : (await rootOf(context, given)).sources;
  const request = withConfig(config, { name });
  const chosen = (request.extras ?? []).map(normalizeName);
  return {
    name,
    version,
    extras: optionalExtrasOf({ project }).map((extra) => ({ name: extra, isChosen: chosen.includes(extra) })),
    hasGitRepository: Boolean(request.gitUrl ?? linksOf(project.metadata).forge),
    docs: sphinxDocsOf(project) && (request.docs ?? false),
    examples: examplesFolderOf(project) === undefined ? undefined : (request.examples ?? false),
    live: request.live ?? false,
    dependencies: config.dependencies ?? true,
    isTracked: entryOf(config, name) !== undefined,
  };
}
