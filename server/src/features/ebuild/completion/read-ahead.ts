import type { Analysis } from "../../../analysis/model";
import { allEclasses } from "../../../checks/source/eclasses/offerings";
import type { Eclass } from "../../../repository/eclass";
import { forEachInTurns, giveWay } from "../../../repository/indexing";
import { callbacksOf, eclassesInScope, undocumentedFunctionsOf } from "../eclass-items";
import { complete } from "./complete";
import { ECLASS_VARIABLES, FUNCTIONS } from "./eclass-members";
import { bodyOf, plainFunctionsOf } from "./global-scope";
import { usageCounter } from "./usage-counts";

const inTurns = <Item>(items: readonly Item[], visit: (item: Item) => unknown): Promise<void> =>
  forEachInTurns(items, "", { progress: () => undefined }, visit);

/** Reads in short turns what the first completions in this file would otherwise wait for. All of it is remembered. */
export async function readAheadForCompletion(analysis: Analysis): Promise<void> {
  const { workspace, repository } = analysis;
  const [inScope, all] = [eclassesInScope(analysis), allEclasses(repository)];
  usageCounter(workspace, repository, false);
  await inTurns(inScope, (eclass) => [callbacksOf(eclass), undocumentedFunctionsOf(eclass)]);
  await readFunctions(inScope);
  for (const members of [FUNCTIONS, ECLASS_VARIABLES]) {
    await inTurns(all, (eclass) => members.ofEclass(eclass));
    if (repository) members.ofRepository(workspace, repository);
  }
  // A list at the start of the file has every kind of statement, and so needs the most.
  await giveWay();
  complete(analysis, 0, undefined);
  await readFunctions(all);
}

async function readFunctions(eclasses: readonly Eclass[]): Promise<void> {
  await inTurns(eclasses, plainFunctionsOf);
  const functions = eclasses.flatMap((eclass) => plainFunctionsOf(eclass).map((name) => ({ eclass, name })));
  await inTurns(functions, ({ eclass, name }) => bodyOf(eclass, name));
}
