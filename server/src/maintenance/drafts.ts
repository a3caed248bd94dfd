import { addAutogenRule } from "../autogen/scaffold/add-rule";
import { UserError } from "../base/errors";
import { requireRepository } from "../changes/package-folder";
import { joinPlans, type Job } from "../changes/plan";
import { CONFIG_FILE_NAME } from "../repository/config";
import type { Workspace } from "../repository/workspace";
import type { DraftRequest, SyncRequest } from "../upstream/drafting/request";
import type { DraftPlan, Generator } from "../upstream/upstream";
import { UPSTREAMS } from "../upstream/upstreams";
import { withBumps } from "./synced-bumps";

const GENERATORS = UPSTREAMS.flatMap(({ generator }) => generator ?? []);

/** By the name of its form. */
export function generatorNamed(name: string): Generator {
  const generator = GENERATORS.find(({ form }) => form.name === name);
  if (generator) return generator;
  const names = GENERATORS.map(({ form }) => form.name).join(", ");
  throw new UserError(`There is no generator named ${JSON.stringify(name)}. There are ${names}.`);
}

/** A new package from `upstream`. */
export function planDraft<Request extends DraftRequest>(
  workspace: Workspace,
  { generator }: { readonly generator: Generator<Request> },
  request: Request,
  job: Job,
): Promise<DraftPlan> {
  return generator.draft(workspace, request, job, addAutogenRule);
}

/** Ebuilds for the current releases of the projects that .ebuildkit.jsonc lists, from every upstream. */
export async function planSync(workspace: Workspace, request: SyncRequest, job: Job): Promise<DraftPlan> {
  const { name } = requireRepository(workspace, request.overlay);
  const plans: DraftPlan[] = [];
  for (const generator of GENERATORS) {
    const plan = await generator.draftTracked(workspace, request, job);
    const projectOf = (ebuildPath: string) => generator.trackedProject(workspace, request, ebuildPath, job);
    if (plan) plans.push(await withBumps(workspace, plan, projectOf, job));
  }
  if (plans.length === 0) {
    const examples = GENERATORS.map(({ form }) => `{"${form.name}": {"packages": ["NAME"]}}`).join(" or ");
    throw new UserError(`::${name} has nothing to sync. List projects in ${CONFIG_FILE_NAME}: ${examples}.`);
  }
  return {
    ...joinPlans({ title: `Sync ::${name}`, changes: [], warnings: [] }, ...plans),
    open: plans.find(({ open }) => open !== undefined)?.open,
    conflicts: plans.flatMap(({ conflicts }) => conflicts),
    failures: plans.flatMap(({ failures }) => failures),
  };
}
