import { addAutogenRule } from "../autogen/scaffold/add-rule";
import { UserError } from "../base/errors";
import { requireRepository } from "../changes/package-folder";
import type { Job } from "../changes/plan";
import { CONFIG_FILE_NAME } from "../repository/config";
import type { Workspace } from "../repository/workspace";
import type { DraftPlan, SyncRequest, Upstream } from "../upstream/upstream";
import { UPSTREAMS } from "../upstream/upstreams";
import { withBumps } from "./synced-bumps";

/** A new package from `upstream`. */
export function planDraft<Request>(
  workspace: Workspace,
  upstream: Required<Pick<Upstream<Request>, "draft">>,
  request: Request,
  job: Job,
): Promise<DraftPlan> {
  return upstream.draft(workspace, request, job, addAutogenRule);
}

/** Ebuilds for the current releases of the projects that .ebuildkit.jsonc lists, from every upstream. */
export async function planSync(workspace: Workspace, request: SyncRequest, job: Job): Promise<DraftPlan> {
  const { name } = requireRepository(workspace, request.overlay);
  const trackings = UPSTREAMS.flatMap(({ tracking }) => tracking ?? []);
  const plans: DraftPlan[] = [];
  for (const tracking of trackings) {
    const plan = await tracking.draft(workspace, request, job);
    const projectOf = (ebuildPath: string) => tracking.projectOf(workspace, request, ebuildPath, job);
    if (plan) plans.push(await withBumps(workspace, plan, projectOf, job));
  }
  if (plans.length === 0) {
    const examples = trackings.map(({ example }) => example).join(" or ");
    throw new UserError(`::${name} has nothing to sync. List projects in ${CONFIG_FILE_NAME}: ${examples}.`);
  }
  return {
    title: `Sync ::${name}`,
    changes: plans.flatMap(({ changes }) => changes),
    warnings: plans.flatMap(({ warnings }) => warnings),
    followUps: plans.flatMap(({ followUps = [] }) => followUps),
    notes: plans.flatMap(({ notes = [] }) => notes),
    open: plans.find(({ open }) => open !== undefined)?.open,
    conflicts: plans.flatMap(({ conflicts }) => conflicts),
    failures: plans.flatMap(({ failures }) => failures),
  };
}
