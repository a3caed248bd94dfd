import { explorationOf, type ReachedProblem } from "../../analysis/dry-run/explore";
import type { DryRun, PhaseRun, Problem, Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";

export function problemsOf(analysis: Analysis, ...kinds: readonly Problem["kind"][]): ReachedProblem[] {
  return explorationOf(analysis).problems.filter(({ kind }) => kinds.includes(kind));
}

/** The phases of all runs. */
export function startedPhasesOf(analysis: Analysis): PhaseRun[] {
  return explorationOf(analysis).runs.flatMap(({ phases }) => phases);
}

export function isCalled(analysis: Analysis, name: string, inPhase?: string): boolean {
  return startedPhasesOf(analysis).some(
    (phase) => (inPhase ?? phase.name) === phase.name && phase.calledFunctions.has(name),
  );
}

/** All code that ran was seen, so what the run lacks does not happen. */
export function isConclusive({ isComplete, phases }: DryRun): boolean {
  return isComplete && !phases.at(-1)?.hasUnseenCode;
}

export function succeeds(run: DryRun): boolean {
  return isConclusive(run) && run.steps.at(-1)?.kind !== "die";
}

/** The same for all steps that one command of the ebuild led to. */
export function commandKeyOf({ origin }: Step): number | undefined {
  return origin?.pos;
}
