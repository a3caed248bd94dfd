import type { Repository } from "./repository";
import { settingPath } from "./system";
import type { Workspace } from "./workspace";

/** Where a file outside every repository, such as an ebuild from a bug report, finds its eclasses. */
export function standInRepository(workspace: Workspace): Repository | undefined {
  const { forcedMasters, masters } = workspace.settings;
  const chosen = [...forcedMasters, ...masters.map((path) => settingPath(workspace, path))].flatMap(
    (path) => workspace.repositoryOf(path) ?? [],
  );
  const isBase = (repository: Repository): boolean => repository.masters.length === 0 && repository.isComplete;
  return chosen.find(isBase) ?? chosen[0] ?? workspace.systemRepositories().find(isBase);
}
