import { UserError } from "../base/errors";
import { pathOf } from "../base/positions";
import type { Job } from "../changes/plan";
import * as protocol from "../protocol/maintenance";
import type { ServerContext } from "./server-context";

/** The handlers load on first use: editing needs none of them. */
export function registerMaintenance({ workspace, onRequest, isTrusted }: ServerContext): void {
  const writing = () => import("./maintenance/writing");
  const searching = () => import("./maintenance/searching");
  onRequest(protocol.OVERLAYS, async (params) => (await writing()).overlays(workspace, params));
  onRequest(protocol.KITS, async (params) =>
    (await import("../maintenance/kits")).kitsAround(workspace, pathOf(params.uri), params.package),
  );
  onRequest(protocol.NEW_OVERLAY, async (params) =>
    (await import("../maintenance/new-overlay")).planNewOverlay(workspace, {
      ...params,
      directory: pathOf(params.uri),
    }),
  );
  onRequest(protocol.NEW_PACKAGE, async (params, job) => (await writing()).newPackage(workspace, params, job));
  onRequest(protocol.GO_DEPENDENCIES, async ({ uri, force }, job) => {
    if (!isTrusted()) throw new UserError("Making the tarball runs go, so it needs a trusted workspace.");
    const { makeDependencyTarball } = await import("../maintenance/go/dependency-tarball");
    return makeDependencyTarball(workspace, { path: pathOf(uri), force }, job);
  });
  onRequest(protocol.NEW_ECLASS, async (params) =>
    (await import("../maintenance/new-eclass")).planNewEclass(workspace, { ...params, overlay: pathOf(params.uri) }),
  );
  onRequest(protocol.BUMP_CHOICES, async (params) => (await writing()).bumpChoices(workspace, params));
  onRequest(protocol.NEWER_VERSIONS, async ({ uri }, job) =>
    (await import("../maintenance/releases")).newerVersions(workspace, pathOf(uri), job),
  );
  onRequest(protocol.BUMP_VERSION, async (params, job) => (await writing()).bump(workspace, params, job));
  onRequest(protocol.BUMP_VERSIONS, async (params, job) => (await writing()).bumpMany(workspace, params, job));
  const scopeOf = (job: Job) => ({ workspace, job, keepsThreadFree: true });
  const keywords = () => import("../maintenance/keywords/plan");
  onRequest(protocol.KEYWORD_CHOICES, async ({ uri }) => (await keywords()).keywordChoices(workspace, pathOf(uri)));
  onRequest(protocol.CHANGE_KEYWORDS, async (params, job) =>
    (await keywords()).planKeywords(scopeOf(job), pathOf(params.uri), params.keywords),
  );
  onRequest(protocol.MOVE_PACKAGE, async ({ uri, to }, job) =>
    (await import("../maintenance/move/move-package")).planMove(scopeOf(job), pathOf(uri), to),
  );
  onRequest(protocol.MASK_PACKAGE, async (params, job) =>
    (await import("../maintenance/removal/mask-package")).planMask(scopeOf(job), pathOf(params.uri), params),
  );
  onRequest(protocol.DROP_VERSION, async ({ uri }, job) =>
    (await import("../maintenance/removal/drop-version")).planDropVersion(scopeOf(job), pathOf(uri)),
  );
  onRequest(protocol.UPDATE_MANIFEST, async (params, job) => (await writing()).updateManifests(workspace, params, job));
  onRequest(protocol.UPDATE_CRATES, async ({ uri, makesTarball }, job) =>
    (await import("../maintenance/crates/update")).planCrateUpdate(workspace, { path: pathOf(uri), makesTarball }, job),
  );
  onRequest(protocol.FIND_PACKAGE, async (params, job) => (await searching()).find(workspace, params, job));
  onRequest(protocol.REVERSE_DEPENDENCIES, async (params, job) =>
    (await searching()).dependents(workspace, params, job),
  );
  onRequest(protocol.SHOW_PROFILE, async (params) => (await searching()).showProfile(workspace, params));
}
