import { UserError } from "../base/errors";
import { parentOf } from "../base/paths";
import { mergeChanges, withFollowUps, type Job, type Plan } from "../changes/plan";
import { planManifest, type ManifestOptions } from "../distfiles/update-manifest";
import { cpvOf } from "../pms/identity";
import { isLive } from "../pms/version";
import type { Workspace } from "../repository/workspace";
import { bumpOriginAt, nextRevisionOf, planBumpedEbuild, type BumpOptions, type BumpOrigin } from "./bumped-ebuild";
import { requireVersion } from "./input";
import { newestVersion, upstreamNews } from "./releases";

export interface BumpRequest extends BumpOptions {
  /** An ebuild, or a package for its newest release. */
  readonly path: string;
  readonly target: { readonly version: string } | "revision" | "newest";
  /** Without it, the Manifest stays as it is and no archive is downloaded. */
  readonly manifest: ManifestOptions | undefined;
}

export interface Bump {
  readonly plan: Plan;
  /** That of the new ebuild. */
  readonly cpv: string;
  /** Why the plan lacks the Manifest that was asked for. Its first warning says so too. */
  readonly manifestFailure?: string;
}

/** The new ebuild and the Manifest, with warnings of what upstream has changed. */
export async function planBump(workspace: Workspace, request: BumpRequest, job: Job): Promise<Bump> {
  const origin = bumpOriginAt(workspace, request.path);
  const version = requireVersion(await versionFor(workspace, origin, request, job));
  const bumped = planBumpedEbuild(workspace, origin, version.text, request);
  const cpv = cpvOf({ ...origin, version });
  if (!request.manifest) return { plan: bumped, cpv };

  const path = bumped.open ?? origin.source.path;
  const isAnotherRelease = !isLive(version) && version.base !== origin.version.base;
  const news = isAnotherRelease ? await upstreamNews(workspace, origin.source.path, version.base, job) : [];
  const plan = withFollowUps(
    bumped,
    news.map((message) => ({ message, path })),
  );
  try {
    const pending = mergeChanges([...(request.manifest.pending ?? []), ...plan.changes]);
    const { changes, warnings } = await planManifest(workspace, parentOf(path), { ...request.manifest, pending }, job);
    return {
      plan: { ...plan, changes: [...plan.changes, ...changes], warnings: [...plan.warnings, ...warnings] },
      cpv,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const message = `The Manifest is not updated. ${error.message}`;
    const followUps = [{ message, path, at: "SRC_URI" }, ...(plan.followUps ?? [])];
    return { plan: { ...plan, warnings: [message, ...plan.warnings], followUps }, cpv, manifestFailure: error.message };
  }
}

async function versionFor(
  workspace: Workspace,
  origin: BumpOrigin,
  { target }: BumpRequest,
  job: Job,
): Promise<string> {
  if (target === "revision") return nextRevisionOf(origin);
  return target === "newest" ? newestVersion(workspace, origin.source.path, job) : target.version;
}
