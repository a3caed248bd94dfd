import { runTask, type TaskOptions } from "../analysis/parallel";
import { keepResultsOnDisk } from "../analysis/saved-results";
import { isAutogenFile } from "../autogen/file-kinds";
import { parentOf } from "../base/paths";
import { readSource } from "../base/source-file";
import { BUILD_ID } from "../host/build-id";
import { giveWay } from "../repository/indexing";
import { createWorkspace, isSameContent, type Workspace } from "../repository/workspace";
import { cacheFileFor } from "./cache/cache-file";
import { openOutcomeCache, type OutcomeCache } from "./cache/outcomes";
import type { PackageSummary } from "./rule";
import { checkTask, type CheckJob, type CheckOutcome } from "./task";
import type { CheckUnit } from "./units";

/** Fewer are checked sooner than the cache of a large repository is read and written. */
export const MIN_UNITS_TO_CACHE = 24;

export function isWorthCaching(units: readonly CheckUnit[]): boolean {
  return units.length >= MIN_UNITS_TO_CACHE;
}

/** As many as are looked up in a millisecond or so. */
const LOOKUPS_PER_TURN = 8;

export interface CheckRun extends Pick<CheckJob, "options" | "fixes">, TaskOptions {
  /** Whether the outcomes of earlier runs may be used, and these kept. */
  readonly usesCache: boolean;
  /** Outcomes are valid only for the build that made them. */
  readonly buildId?: string | undefined;
}

/** A repository's own unit depends on all of it, and what autogens read is not all logged. */
function keyOf({ kind, path }: CheckUnit): string | undefined {
  return kind === "repository" || isAutogenFile(path) ? undefined : `${kind} ${path}`;
}

/** The outcome of each unit, in order. A repository's own unit must come after those of its packages. */
export async function* checkUnits(
  workspace: Workspace,
  units: readonly CheckUnit[],
  run: CheckRun,
): AsyncGenerator<CheckOutcome> {
  const { options, fixes } = run;
  const { cache, logged = workspace } = openCache(workspace, units, run) ?? {};
  const known = new Map<CheckUnit, () => CheckOutcome>();
  for (const [index, unit] of cache ? units.entries() : []) {
    const key = keyOf(unit);
    if (key !== undefined && cache?.has(key)) known.set(unit, () => cache.take(key));
    if (run.keepsThreadFree && index % LOOKUPS_PER_TURN === 0) await giveWay();
  }

  const isWhole = units.some(({ kind }) => kind === "repository");
  // A fix may change a package after it was summed up.
  const summarises = (isWhole || cache !== undefined) && fixes !== "apply";
  const waiting = units.filter((unit) => unit.kind !== "repository" && !known.has(unit));
  if (cache && !isWorthCaching(waiting)) keepResultsOnDisk(logged, run.buildId, workspace.host);
  const jobs = waiting.map((unit): CheckJob => ({ unit, options, fixes, summarises }));
  const running = runTask(logged, checkTask, jobs, run);
  const summaries = new Map<string, PackageSummary>();

  async function outcomeOf(unit: CheckUnit): Promise<CheckOutcome> {
    if (unit.kind === "repository") {
      const job = { unit, options, fixes, summaries };
      for await (const { result } of runTask(workspace, checkTask, [job], { ...run, isLong: true })) return result;
    }
    const next = await running.next();
    if (next.done) throw new Error(`${unit.path} was not checked.`);
    cache?.add(keyOf(unit), next.value);
    return next.value.result;
  }

  try {
    for (const [index, unit] of units.entries()) {
      if (run.keepsThreadFree && index % LOOKUPS_PER_TURN === 0) await giveWay();
      run.signal?.throwIfAborted();
      const outcome = known.get(unit)?.() ?? (await outcomeOf(unit));
      if (outcome.summary) summaries.set(unit.path, outcome.summary);
      yield outcome;
    }
  } catch (error) {
    // What an interrupted run has done need not be done again.
    if (run.signal?.aborted) cache?.save(true);
    throw error;
  } finally {
    await running.return(undefined);
  }
  cache?.save(!isWhole);
}

function openCache(
  workspace: Workspace,
  units: readonly CheckUnit[],
  { usesCache, options, fixes, buildId = BUILD_ID }: CheckRun,
): { readonly cache: OutcomeCache<CheckOutcome>; readonly logged: Workspace } | undefined {
  const isRepeatable = fixes !== "apply" && workspace.urlAnswers.size === 0;
  if (!usesCache || !isRepeatable || buildId === undefined) return undefined;
  const { host, settings } = workspace;
  const folders = new Set(units.map(({ kind, path }) => (kind === "repository" ? path : parentOf(path))));
  const repositories = new Set([...folders].flatMap((folder) => workspace.repositoryOf(folder) ?? []));
  const roots = [...new Set([...repositories].flatMap(({ lineage }) => lineage.map(({ root }) => root)))];
  const unsaved = workspace.openDocuments().filter((open) => !isSameContent(open, readSource(host.files, open.path)));
  const moment = { files: host.files, startMs: host.now().getTime(), unsavedPaths: unsaved.map(({ path }) => path) };
  const subject = [roots, settings, options, fixes, host.homeDirectory];
  const cache = openOutcomeCache<CheckOutcome>(cacheFileFor(host, buildId, subject), moment);
  // A new one, which has read nothing unnoticed.
  const logged = createWorkspace(host, settings, roots);
  for (const source of unsaved) logged.setOpenDocument(source);
  return { cache, logged };
}
