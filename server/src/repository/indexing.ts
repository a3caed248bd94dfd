import { setImmediate as nextTurn } from "node:timers/promises";
import type { Repository } from "./repository";

/** Requests wait for no longer than this behind background work. */
export const TURN_MS = 1;

/** A request takes several turns of the event loop from the pipe to its answer, and should wait only once. */
const TURNS_OF_A_REQUEST = 5;

/** Lets a request that has arrived be answered. */
export async function giveWay(): Promise<void> {
  for (let turn = 0; turn < TURNS_OF_A_REQUEST; turn++) await nextTurn();
}

export interface IndexJob {
  readonly signal?: AbortSignal;
  progress(message: string, fraction?: number): void;
}

/** Visits every item, letting other work run in between. Rejects when the job is cancelled. */
export async function forEachInTurns<Item>(
  items: readonly Item[],
  message: string,
  job: IndexJob,
  visit: (item: Item) => void,
): Promise<void> {
  let turnStart = performance.now();
  let reportedPercent = -1;
  for (const [index, item] of items.entries()) {
    job.signal?.throwIfAborted();
    visit(item);
    if (performance.now() - turnStart < TURN_MS) continue;
    const percent = Math.floor((100 * index) / items.length);
    if (percent > reportedPercent) job.progress(message, (reportedPercent = percent) / 100);
    await giveWay();
    turnStart = performance.now();
  }
}

/** Reads ahead what completion offers. Nothing waits for it: whatever is asked for sooner is read then. */
export function indexRepositories(repositories: readonly Repository[], job: IndexJob): Promise<void> {
  const steps = repositories.flatMap((repository): (() => unknown)[] => [
    ...repository.own.categories().map((category) => () => repository.own.packagesIn(category)),
    ...repository.own.eclassNames().map((name) => () => repository.eclass(name)?.docs),
    repository.licenses,
    repository.globalFlags,
    repository.expandFlags,
    repository.implicitUse,
  ]);
  const names = repositories.map(({ name }) => `::${name}`).join(", ");
  return forEachInTurns(steps, `Indexing ${names}`, job, (step) => step());
}
