import { isInside, normalizePath } from "../host/paths";
import type { Repository } from "../repository/repository";
import type { Workspace } from "../repository/workspace";
import { PLAN_PYPI, PLAN_PYPI_SYNC, PYPI_CHOICES, PYPI_OVERLAYS, PYPI_VERSIONS } from "./pypi-protocol";
import type { ServerContext } from "./server-context";

export function registerPypi(server: ServerContext): void {
  const { workspace } = server;
  const generator = () => import("../generate/pypi/generate");
  const choices = () => import("../generate/pypi/choices");
  const normalized = <Request extends { overlay: string; directory?: string }>(request: Request): Request => ({
    ...request,
    overlay: normalizePath(request.overlay),
    directory: request.directory && normalizePath(request.directory),
  });
  server.onRequest(PYPI_OVERLAYS, ({ path }) =>
    overlaysFor(workspace, path).map(({ root, name, dialect }) => ({ root, name, hasAutogens: dialect.hasAutogens })),
  );
  server.onRequest(PYPI_VERSIONS, async (request, job) =>
    (await choices()).versionChoices(workspace, normalized(request), job),
  );
  server.onRequest(PYPI_CHOICES, async (request, job) =>
    (await choices()).projectChoices(workspace, normalized(request), job),
  );
  server.onRequest(PLAN_PYPI, async (request, job) =>
    (await generator()).planProject(workspace, normalized(request), job),
  );
  server.onRequest(PLAN_PYPI_SYNC, async (request, job) =>
    (await generator()).planSync(workspace, normalized(request), job),
  );
}

function overlaysFor(workspace: Workspace, path: string | undefined): readonly Repository[] {
  const { folders } = workspace.settings;
  const own = path === undefined ? undefined : workspace.repositoryOf(normalizePath(path));
  const known = workspace.repositories();
  const opened = known.filter(({ root }) => folders.some((folder) => isInside(folder, root) || isInside(root, folder)));
  // An eclass that was reached by Go to Definition does not make its master the place to write.
  const isMerelyMaster = own && !opened.includes(own) && known.some(({ masters }) => masters.includes(own));
  if (own && !isMerelyMaster) return [own];
  if (opened.length > 0) return opened;
  return workspace.systemRepositories().filter(({ name, dialect }) => name !== dialect.baseRepository);
}
