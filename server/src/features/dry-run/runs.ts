import { prepareBuild } from "../../analysis/dry-run/dry-run";
import { withUse } from "../../analysis/dry-run/flags";
import type { DryRun } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { chosenUseOf, expansionsMadeFor } from "./chosen-flags";

/** The flags on show, and those before the last switch. */
const MAX_KEPT_RUNS = 2;

const keptRunsOf = memoize<Analysis, { key: string; run: DryRun }[]>(() => []);

/** The view, hovers and inlay hints share one run. */
export function runUnder(analysis: Analysis, use: readonly string[]): DryRun {
  const kept = keptRunsOf(analysis);
  const key = use.join(" ");
  const known = kept.find((entry) => entry.key === key);
  if (known) return known.run;
  const build = prepareBuild(analysis);
  const run = build.run(withUse(build.defaults, use));
  kept.unshift({ key, run });
  kept.splice(MAX_KEPT_RUNS);
  return run;
}

/** What the expansion at `offset` gives under the flags of the view. None where the phases do not reach it. */
export function valuesAt(analysis: Analysis, offset: number): readonly string[] {
  if (analysis.kind !== "ebuild") return [];
  const use = chosenUseOf(analysis);
  const expansions = expansionsMadeFor(analysis).get(use.join(" ")) ?? runUnder(analysis, use).expansions;
  return expansions.get(offset)?.values ?? [];
}

/** Such as "with the default flags". */
export function describeChosenUse(analysis: Analysis): string {
  const use = chosenUseOf(analysis);
  return use.length === 0 ? "with the default flags" : `with USE="${use.join(" ")}"`;
}
