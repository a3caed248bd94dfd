import { UserError } from "../../base/errors";
import { withoutCredentials } from "../../base/urls";
import type { Workspace } from "../../repository/workspace";
import type { Job } from "../../changes/plan";
import type { DraftContext } from "../drafting/package-files";
import { readProjectList, type ProjectList } from "../drafting/project-list";
import { pypiForm } from "./form";
import type { OverlayOptions, ProjectRequest } from "./request";
import { eclassSupportOf, type EclassSupport } from "./tree/eclass-support";
import { habitsOf, type Habits } from "./tree/habits";
import { openPackageTree, type PackageTree } from "./tree/package-tree";
import type { PackageIndex } from "./index/package-index";
import { openPypiIndex, type IndexChoice } from "./index/pypi-index";

/** What one run of the generator reads from. */
export interface Context extends DraftContext {
  readonly config: ProjectList<ProjectRequest> & IndexChoice;
  readonly index: PackageIndex;
  readonly tree: PackageTree;
  readonly eclasses: EclassSupport;
  readonly habits: Habits;
}

export function openContext(workspace: Workspace, options: OverlayOptions, job: Job): Context {
  const repository = workspace.repositoryOf(options.overlay);
  if (!repository) {
    throw new UserError(
      `${options.overlay} is not in an ebuild repository: there is no metadata/layout.conf or profiles/repo_name.`,
    );
  }
  const config = readProjectList<ProjectRequest, IndexChoice>(repository, pypiForm);
  const given = { indexUrl: workspace.settings.forcedIndexUrl, ...options };
  const choice = chooseIndex(given, config, workspace.settings.pypi);
  const privateIndex = options.privateIndex ?? choice.privateIndex;
  if (privateIndex && !choice.indexUrl) throw new UserError("A private index needs its URL.");
  return {
    workspace,
    repository,
    job,
    config,
    index: openPypiIndex(workspace.host, { indexUrl: choice.indexUrl, privateIndex }, job),
    tree: openPackageTree(workspace, repository, config.category),
    eclasses: eclassSupportOf(workspace, repository),
    habits: habitsOf(workspace, repository),
  };
}

/** A password has no place in a repository, so a flag or setting may add one to the repository's index. */
function chooseIndex(given: IndexChoice, config: IndexChoice, settings: IndexChoice): IndexChoice {
  const plain = ({ indexUrl = "" }: IndexChoice): string => withoutCredentials(indexUrl).replace(/\/+$/, "");
  const own = given.indexUrl ? given : settings;
  if (config.indexUrl && plain(own) === plain(config)) return { ...config, indexUrl: own.indexUrl };
  return given.indexUrl || !config.indexUrl ? own : config;
}
