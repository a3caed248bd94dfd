import { normalizePath } from "../base/paths";
import { GENERATOR_CHOICES, GENERATOR_VERSIONS, PLAN_DRAFT, PLAN_SYNC } from "../protocol/generators";
import type { GeneratorRequest } from "../protocol/generators";
import type { ServerContext } from "./server-context";

export function registerGenerators(server: ServerContext): void {
  const { workspace } = server;
  const drafts = () => import("../maintenance/drafts");
  const generatorOf = async ({ generator = "pypi" }: GeneratorRequest) => (await drafts()).generatorNamed(generator);
  const normalized = <Request extends { overlay: string; directory?: string }>(request: Request): Request => ({
    ...request,
    overlay: normalizePath(request.overlay),
    directory: request.directory && normalizePath(request.directory),
  });
  server.onRequest(GENERATOR_VERSIONS, async (request, job) =>
    (await generatorOf(request)).versions(workspace, normalized(request), job),
  );
  server.onRequest(GENERATOR_CHOICES, async (request, job) =>
    (await generatorOf(request)).choices(workspace, normalized(request), job),
  );
  server.onRequest(PLAN_DRAFT, async (request, job) =>
    (await drafts()).planDraft(workspace, { generator: await generatorOf(request) }, normalized(request), job),
  );
  server.onRequest(PLAN_SYNC, async (request, job) => (await drafts()).planSync(workspace, normalized(request), job));
}
