import { createAnalysis } from "../analysis/analyse";
import { reasonOf } from "../base/errors";
import { parentOf } from "../base/paths";
import { joinPlans, withFollowUps, withNotes, type Job, type Plan } from "../changes/plan";
import { withManifest, type ManifestOptions } from "../distfiles/update-manifest";
import { cpvOf } from "../pms/identity";
import type { Workspace } from "../repository/workspace";
import type { UpstreamProject } from "../upstream/upstream";
import { bumpOriginAt, copiedEbuild, nextRevisionOf, planBumpedEbuild } from "./bumped-ebuild";
import type { BumpOptions, BumpOrigin } from "./bumped-ebuild";
import { carryChanges } from "./carry/carry";
import { withTarballAdvice } from "./go/go-ebuild";
import { requireVersion } from "./input";
import { newestVersion } from "./releases";

export interface BumpRequest extends BumpOptions {
  /** An ebuild, or a package for its newest release. */
  readonly path: string;
  readonly target: { readonly version: string } | "revision" | "newest";
  /** Without it, the Manifest stays as it is and no archive is downloaded. */
  readonly manifest: ManifestOptions | undefined;
  /** In place of the one that the ebuild is recognised as. */
  readonly project?: UpstreamProject;
}

export interface Bump {
  readonly plan: Plan;
  /** That of the new ebuild. */
  readonly cpv: string;
  /** Why the plan lacks the Manifest that was asked for. Its first warning and follow-up say so too. */
  readonly manifestFailure?: string;
}

/** The maintainer's ebuild with upstream's changes carried into it, and the Manifest for the result. */
export async function planBump(workspace: Workspace, request: BumpRequest, job: Job): Promise<Bump> {
  const origin = bumpOriginAt(workspace, request.path);
  const version = requireVersion(await versionFor(workspace, origin, request, job));
  const cpv = cpvOf({ ...origin, version });
  const before = createAnalysis(workspace, origin.source);
  const copy = copiedEbuild(workspace, origin, version.text, request);
  const { path } = copy;
  const { editing, copies, outcomes } = await carryChanges(before, createAnalysis(workspace, copy), request, job);
  const bumped = joinPlans(planBumpedEbuild(origin, before, editing.ebuild(), request), { changes: copies });
  const plan = withNotes(withFollowUps(bumped, editing.followUps()), editing.notes());
  if (!request.manifest) return { plan, cpv };
  try {
    return { plan: await withManifest(workspace, plan, parentOf(path), { ...request.manifest, outcomes }, job), cpv };
  } catch (error) {
    const failure = withTarballAdvice(reasonOf(error), editing.ebuild());
    const message = `The Manifest is not updated. ${failure}`;
    const followUps = [{ message, path, at: "SRC_URI" }, ...(plan.followUps ?? [])];
    return { plan: { ...plan, warnings: [message, ...plan.warnings], followUps }, cpv, manifestFailure: failure };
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
