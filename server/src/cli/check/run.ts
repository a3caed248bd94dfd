import { countOf } from "../../base/text";
import { undoSteps, WriteError } from "../../changes/steps";
import { checkUnits, isWorthCaching } from "../../checks/check-units";
import { loadAllRules } from "../../checks/registry";
import type { CheckResult } from "../../checks/report";
import { SEVERITIES, type Severity } from "../../checks/rule";
import { closestName, didYouMean } from "../../checks/suggestions";
import { summaryOf } from "../../checks/summary";
import type { CheckOutcome } from "../../checks/task";
import { findUnits, type CheckUnit } from "../../checks/units";
import { getOrCompute } from "../../base/lazy";
import { isInside, relativePath } from "../../base/paths";
import { keepResultsOnDisk } from "../../analysis/saved-results";
import type { CommandContext } from "../command-context";
import type { ChangeFlags } from "./changes";
import { asSarif } from "./sarif";
import { asText } from "./text";
import { tryUrlsIfAsked } from "./urls";

export interface CheckFlags extends ChangeFlags {
  readonly format: "text" | "json" | "sarif";
  readonly allRules?: boolean;
  readonly only?: string[];
  readonly skip?: string[];
  readonly net?: boolean;
  readonly fix?: boolean;
  readonly cache: boolean;
  readonly failOn: Severity | "never";
}

export async function faultOfCodes(codes: readonly string[]): Promise<string | undefined> {
  const known = codes.length > 0 ? (await loadAllRules()).map(({ code }) => code) : [];
  const unknown = codes.find((code) => !known.includes(code));
  return unknown && `no rule has the code ${unknown}.${didYouMean(closestName(unknown, known))}`;
}

export async function runCheck(context: CommandContext, targets: readonly string[], flags: CheckFlags): Promise<void> {
  const isOfChanges = flags.staged || flags.commits !== undefined;
  const changes = isOfChanges ? await (await import("./changes")).findChanges(context, targets, flags) : undefined;
  const { workspace, job } = { ...context, ...changes };
  const { format, allRules, only, skip, fix, failOn } = flags;
  const here = context.resolve(".");
  const shown = (path: string) => (isInside(here, path) ? relativePath(here, path) || "." : path);
  const units = changes?.units ?? unitsOf(context, targets);
  const missingMasters = new Set(
    targets.flatMap((path) => workspace.repositoryOf(context.resolve(path))?.missingMasters ?? []),
  );
  for (const name of missingMasters) {
    context.tell(
      `The master repository ${name} was not found, so what depends on it is not checked. Pass --master DIR.`,
    );
  }
  await tryUrlsIfAsked(context, workspace, units, flags);
  const fixes = fix ? "apply" : format === "text" ? "count" : undefined;
  const options = { allRules, only, skip, readsHistory: true };
  const usesCache = flags.cache && !changes && isWorthCaching(units);
  if (flags.cache && !isWorthCaching(units)) keepResultsOnDisk(workspace);

  let isComplete = missingMasters.size === 0;
  const results: CheckResult[] = [];
  const severities: Severity[] = [];
  const shownFiles = new Map<string, string>();
  const changedPaths = new Set<string>();
  let [done, fixCount] = [0, 0];
  async function* outcomes(): AsyncGenerator<CheckOutcome> {
    for await (const outcome of checkUnits(workspace, units, { options, fixes, usesCache, signal: job.signal })) {
      yield outcome;
      job.progress(shown(units[done]?.path ?? here), ++done / units.length);
    }
    if (changes) yield changes.outcome;
  }
  for await (const outcome of fix ? await allOrNothing(context, outcomes()) : outcomes()) {
    let output = "";
    for (const result of outcome.results) {
      const printed = { ...result, file: getOrCompute(shownFiles, result.file, () => shown(result.file)) };
      severities.push(result.severity);
      if (format === "sarif") results.push(printed);
      if (format === "json") output += `${JSON.stringify(printed)}\n`;
      if (format === "text") output += asText(printed, workspace.readSource(result.file));
    }
    if (output) context.print(output);
    for (const failure of outcome.failures) {
      context.tell(`ebuildkit: ${failure}`);
      isComplete = false;
      context.markFailed();
    }
    for (const path of outcome.changedPaths) changedPaths.add(path);
    fixCount += outcome.fixCount;
  }

  if (format === "sarif") context.print(asSarif(results, await loadAllRules()));
  if (fix) context.tell(`Applied ${countOf(fixCount, "fix", "fixes")} to ${countOf(changedPaths.size, "file")}.`);
  const summary = summaryOf(severities, isComplete);
  if (format === "text") context.tell(summary + (fixCount > 0 && !fix ? ` --fix mends ${fixCount}.` : ""));
  const failing = failOn === "never" ? [] : SEVERITIES.slice(0, SEVERITIES.indexOf(failOn) + 1);
  if (severities.some((severity) => failing.includes(severity))) context.markFailed();
}

/** Waits for every unit, as other threads may still be writing. If one could not write, the fixes of all are undone. */
async function allOrNothing(
  { workspace }: CommandContext,
  running: AsyncIterable<CheckOutcome>,
): Promise<CheckOutcome[]> {
  const outcomes: CheckOutcome[] = [];
  for await (const outcome of running) outcomes.push(outcome);
  const errors = outcomes.flatMap(({ writeError }) => writeError ?? []);
  if (!errors[0]) return outcomes;
  const steps = outcomes.flatMap(({ written }) => written);
  const unrestored = [...errors.flatMap((error) => error.unrestored), ...undoSteps(workspace.host.files, steps)];
  throw new WriteError(errors[0].failure, [...new Set(unrestored)]);
}

/** A path within another is left to that one, so that nothing is reported, or fixed, twice. */
function unitsOf({ workspace, resolve }: CommandContext, targets: readonly string[]): CheckUnit[] {
  const unitsByPath = new Map(targets.map(resolve).map((path) => [path, findUnits(workspace, path)]));
  const paths = [...unitsByPath.keys()];
  const folders = paths.filter((path) => workspace.host.files.stat(path)?.kind === "directory");
  return [...unitsByPath].flatMap(([path, units]) =>
    folders.some((folder) => folder !== path && isInside(folder, path)) ? [] : units,
  );
}
