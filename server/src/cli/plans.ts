import { UserError } from "../base/errors";
import { applyPlan } from "../changes/apply";
import type { Plan } from "../changes/plan";
import { relativePath } from "../base/paths";
import type { CommandContext } from "./command-context";

/** Applies a plan and lists its files. When it is only pretended, prints what they would hold instead. */
export function carryOut(
  context: CommandContext,
  plan: Plan & { failures?: readonly string[] },
  isPretended = false,
): void {
  const { host, settings } = context.workspace;
  if (!isPretended) applyPlan(host.files, plan, settings.folders);
  for (const { path, before, after, savesClean } of plan.changes) {
    const shown = relativePath(context.resolve("."), path);
    const verb = before === undefined ? "create" : after === undefined ? "delete" : "update";
    if (before === after && !savesClean) context.print(`unchanged ${shown}\n`);
    else if (!isPretended) context.print(`${verb}d ${shown}\n`);
    else context.print(`would ${verb} ${shown}\n${after === undefined ? "" : `${after.trimEnd()}\n`}\n`);
  }
  for (const warning of plan.warnings) {
    context.tell(`${plan.notes?.includes(warning) ? "note" : "warning"}: ${warning}`);
  }
  for (const failure of plan.failures ?? []) context.tell(`error: ${failure}`);
  if (plan.failures?.length) context.markFailed();
}

/** For what only `--overwrite` may replace. */
export function refuseToReplace({ tell }: CommandContext, refusal: string, isPretended: boolean | undefined): void {
  if (!isPretended) throw new UserError(`${refusal} Nothing was written.`);
  tell(`warning: ${refusal}`);
}
