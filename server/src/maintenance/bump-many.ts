import { UserError } from "../base/errors";
import { relativePath } from "../base/paths";
import { joinPlans, mergeChanges, type FileChange, type Job, type Plan } from "../changes/plan";
import type { Workspace } from "../repository/workspace";
import { planBump, type Bump, type BumpRequest } from "./bump";

export interface Bumps {
  readonly plan: Plan;
  /** The packages that were left out, and why. */
  readonly failures: readonly string[];
}

/**
 * One plan for all. A package that fails costs only itself; if all do, that is a `UserError`. With the advice
 * `withoutManifest`, a package fails if its Manifest cannot be made.
 */
export async function planBumps(
  workspace: Workspace,
  requests: readonly BumpRequest[],
  job: Job,
  { withoutManifest }: { readonly withoutManifest?: string } = {},
): Promise<Bumps> {
  const bumps: Bump[] = [];
  const failures: string[] = [];
  let pending: FileChange[] = [];
  for (const [index, request] of requests.entries()) {
    job.signal?.throwIfAborted();
    const name = relativePath(workspace.repositoryOf(request.path)?.root ?? "/", request.path);
    const step: Job = { ...job, progress: (message) => job.progress(`${name}: ${message}`, index / requests.length) };
    try {
      const manifest = request.manifest && { ...request.manifest, pending };
      const bump = await planBump(workspace, { ...request, manifest }, requests.length > 1 ? step : job);
      if (bump.manifestFailure && withoutManifest) throw new UserError(`${bump.manifestFailure}\n${withoutManifest}`);
      if (bumps.some(({ cpv }) => cpv === bump.cpv)) continue;
      bumps.push(bump);
      pending = mergeChanges([...pending, ...bump.plan.changes]);
    } catch (error) {
      if (!(error instanceof UserError) || requests.length === 1) throw error;
      failures.push(`${name} is not bumped. ${error.message}`);
    }
  }
  const [first] = bumps;
  if (!first) throw new UserError(failures.join("\n") || "No package was named.");
  if (requests.length === 1) return { plan: first.plan, failures };
  const title = bumps.length === 1 ? first.plan.title : `Bump ${bumps.length} packages`;
  const plan = joinPlans(withNamedWarnings(first), ...bumps.slice(1).map(withNamedWarnings));
  return { plan: { ...plan, title, changes: pending }, failures };
}

/** For a plan that holds other packages too. */
export function withNamedWarnings({ plan, cpv }: Bump): Plan {
  const named = (message: string) => `${cpv}: ${message}`;
  return {
    ...plan,
    warnings: plan.warnings.map(named),
    notes: plan.notes?.map(named),
    followUps: plan.followUps?.map((followUp) => ({ ...followUp, message: named(followUp.message) })),
  };
}
