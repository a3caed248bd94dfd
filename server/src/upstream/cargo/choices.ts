import type { Job } from "../../changes/plan";
import type { Workspace } from "../../repository/workspace";
import { repositoriesWith, type ProjectChoices, type VersionChoice } from "../drafting/choices";
import { entryOf, withConfig } from "../drafting/project-list";
import { openContext } from "./context";
import { readRequested, type CargoRequest } from "./generate";
import { findRelease, gentooVersionOf, homeOf, isPreRelease, knownReleases } from "./releases";
import { linksIn, readLocalProject } from "./sources";

export async function versionChoices(workspace: Workspace, given: CargoRequest, job: Job): Promise<VersionChoice[]> {
  const context = openContext(workspace, given.overlay, given, job);
  const request = withConfig(context.config, { name: given.name ?? "" });
  const releases = await knownReleases(context, request.name);
  const preferred = findRelease(releases, request.version);
  const { category, name } = homeOf(context, releases[0]?.name ?? request.name, request);
  const ebuilds = context.repository.ebuildsOf(category, name);
  return releases.map((release) => ({
    version: release.version,
    isDefault: release === preferred,
    isPreRelease: isPreRelease(release.version),
    yanked: release.isYanked ? "" : undefined,
    packagedIn: repositoriesWith(ebuilds, gentooVersionOf(release.version)?.base),
  }));
}

export async function projectChoices(workspace: Workspace, given: CargoRequest, job: Job): Promise<ProjectChoices> {
  const context = openContext(workspace, given.overlay, given, job);
  const { name, main } =
    given.directory === undefined
      ? (await readRequested(context, given)).sources
      : readLocalProject(context, given.directory);
  const entry = entryOf(context.config, name);
  return {
    name,
    version: main.version,
    hasGitRepository: Boolean(entry?.gitUrl ?? linksIn(main).forge),
    live: entry?.live ?? false,
    isTracked: entry !== undefined,
  };
}
