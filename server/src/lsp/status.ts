import { analyse } from "../analysis/analyse";
import { describeMetadata } from "../features/evaluated-metadata";
import { UserError } from "../base/errors";
import { pathOf } from "../base/positions";
import { cloneGentoo, refreshGentoo } from "../repository/clone-master";
import { masterAdviceFor, mastersIn } from "../repository/locate-master";
import { openedRepositories } from "../repository/opened";
import type { Repository } from "../repository/repository";
import { standInRepository } from "../repository/stand-in";
import type { Workspace } from "../repository/workspace";
import type { ServerContext } from "./server-context";
import { DID_CHANGE_WORKSPACE, EVALUATED_METADATA, FIND_MASTERS, REPOSITORY_STATUS } from "../protocol/status";
import { CLONE_GENTOO, OPENED_REPOSITORIES, REFRESH_GENTOO, TOOL_ENVIRONMENT } from "../protocol/status";
import type { RepositoryStatus } from "../protocol/status";

/** Diagnostics come first, and a burst of keystrokes is one change. */
const QUIET_MS = 60;

/** What the editor shows about a file beside its text: its repository, and its evaluated metadata. */
export function registerStatus(server: ServerContext): void {
  const { connection, workspace, onRequest, onChange, sourceOf } = server;
  registerCloning(server);
  let isFollowed = false;
  const announcement = setTimeout(() => {
    if (isFollowed) void connection.sendNotification(DID_CHANGE_WORKSPACE);
  }, QUIET_MS).unref();
  onChange(() => announcement.refresh());

  onRequest(REPOSITORY_STATUS, ({ uri }) => {
    isFollowed = true;
    return statusOf(workspace, workspace.repositoryOf(pathOf(uri)));
  });
  onRequest(OPENED_REPOSITORIES, () => {
    isFollowed = true;
    return openedRepositories(workspace).map((repository) => statusOf(workspace, repository));
  });
  onRequest(TOOL_ENVIRONMENT, async () =>
    server.isTrusted() ? (await import("../distfiles/tool-environment")).toolEnvironment(workspace) : {},
  );
  onRequest(FIND_MASTERS, ({ folderUri, uri }) => mastersIn(workspace, pathOf(folderUri), uri && pathOf(uri)));
  onRequest(EVALUATED_METADATA, ({ uri }) => {
    isFollowed = true;
    if (!pathOf(uri).endsWith(".ebuild")) throw new UserError("Only an ebuild has metadata to evaluate.");
    return describeMetadata(analyse(workspace, sourceOf(uri)));
  });
}

function registerCloning({ workspace, onRequest, isTrusted, changedOnDisk }: ServerContext): void {
  let isBusy = false;
  for (const [request, fetch] of [
    [CLONE_GENTOO, cloneGentoo],
    [REFRESH_GENTOO, refreshGentoo],
  ] as const) {
    onRequest(request, async ({ url }, job) => {
      if (!isTrusted()) throw new UserError("Cloning runs git, so it needs a trusted workspace.");
      if (!url) throw new UserError("The setting ebuild.gentoo.cloneUrl is empty.");
      if (isBusy) throw new UserError("::gentoo is being fetched already.");
      isBusy = true;
      const clone = await fetch(workspace.host, url, job).finally(() => (isBusy = false));
      changedOnDisk([clone.root]);
      return clone;
    });
  }
}

function statusOf(workspace: Workspace, repository: Repository | undefined): RepositoryStatus {
  const provider = repository ?? standInRepository(workspace);
  const masters = (provider?.lineage ?? []).filter((member) => member !== repository);
  return {
    repository: repository && {
      name: repository.name,
      root: repository.root,
      dialect: repository.dialect.name,
      isConfigured: workspace.systemRepositories().includes(repository),
    },
    masters: masters.map(({ name, root }) => ({ name, root })),
    missingMasters: provider?.missingMasters ?? [],
    advice: masterAdviceFor(workspace, repository),
  };
}
