import { isInside } from "../base/paths";
import type { Repository } from "./repository";
import type { Workspace } from "./workspace";

/** The known repositories that a workspace folder holds or lies in. */
export function openedRepositories(workspace: Workspace): Repository[] {
  const { folders } = workspace.settings;
  return workspace
    .repositories()
    .filter(({ root }) => folders.some((folder) => isInside(folder, root) || isInside(root, folder)));
}
