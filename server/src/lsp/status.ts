import { analyse } from "../analysis/analyse";
import { describeMetadata } from "../features/evaluated-metadata";
import { UserError } from "../host/errors";
import { pathOf } from "../host/positions";
import { mastersIn } from "../repository/locate-master";
import { standInRepository } from "../repository/stand-in";
import type { Workspace } from "../repository/workspace";
import type { ServerContext } from "./server-context";
import { DID_CHANGE_WORKSPACE, EVALUATED_METADATA, FIND_MASTERS, REPOSITORY_STATUS } from "./status-protocol";
import type { RepositoryStatus } from "./status-protocol";

/** Diagnostics come first, and a burst of keystrokes is one change. */
const QUIET_MS = 60;

/** What the editor shows about a file beside its text: its repository, and its evaluated metadata. */
export function registerStatus({ connection, workspace, onRequest, onChange, sourceOf }: ServerContext): void {
  let isFollowed = false;
  const announcement = setTimeout(() => {
    if (isFollowed) void connection.sendNotification(DID_CHANGE_WORKSPACE);
  }, QUIET_MS).unref();
  onChange(() => announcement.refresh());

  onRequest(REPOSITORY_STATUS, ({ uri }) => {
    isFollowed = true;
    return statusOf(workspace, pathOf(uri));
  });
  onRequest(FIND_MASTERS, ({ folderUri, uri }) => mastersIn(workspace, pathOf(folderUri), uri && pathOf(uri)));
  onRequest(EVALUATED_METADATA, ({ uri }) => {
    isFollowed = true;
    if (!pathOf(uri).endsWith(".ebuild")) throw new UserError("Only an ebuild has metadata to evaluate.");
    return describeMetadata(analyse(workspace, sourceOf(uri)));
  });
}

function statusOf(workspace: Workspace, path: string): RepositoryStatus {
  const repository = workspace.repositoryOf(path);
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
  };
}
