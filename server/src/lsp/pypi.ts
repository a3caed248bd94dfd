import { normalizePath } from "../base/paths";
import { PLAN_PYPI, PLAN_PYPI_SYNC, PYPI_CHOICES, PYPI_VERSIONS } from "../protocol/pypi";
import type { ServerContext } from "./server-context";

export function registerPypi(server: ServerContext): void {
  const { workspace } = server;
  const drafts = () => import("../maintenance/drafts");
  const upstream = () => import("../upstream/pypi/upstream");
  const choices = () => import("../upstream/pypi/choices");
  const normalized = <Request extends { overlay: string; directory?: string }>(request: Request): Request => ({
    ...request,
    overlay: normalizePath(request.overlay),
    directory: request.directory && normalizePath(request.directory),
  });
  server.onRequest(PYPI_VERSIONS, async (request, job) =>
    (await choices()).versionChoices(workspace, normalized(request), job),
  );
  server.onRequest(PYPI_CHOICES, async (request, job) =>
    (await choices()).projectChoices(workspace, normalized(request), job),
  );
  server.onRequest(PLAN_PYPI, async (request, job) =>
    (await drafts()).planDraft(workspace, (await upstream()).pypi, normalized(request), job),
  );
  server.onRequest(PLAN_PYPI_SYNC, async (request, job) =>
    (await drafts()).planSync(workspace, normalized(request), job),
  );
}
