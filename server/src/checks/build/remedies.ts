import { createAnalysis } from "../../analysis/analyse";
import { prepareBuild } from "../../analysis/dry-run/dry-run";
import type { ReachedProblem } from "../../analysis/dry-run/explore";
import { allowedNear, unmetConstraints, withUse } from "../../analysis/dry-run/flags";
import type { DryRun } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { applyEdits, sourceFromText, type Span } from "../../base/source-file";
import { insertAt } from "../../changes/edits";
import type { Fix } from "../rule";
import { offer } from "../source/fixes";
import { callOf } from "./findings";
import { callHiddenPhase, describeHiding, hiddenPhasesOf } from "./hidden-phases";
import { addPhase, moveToPhase, ownFunction } from "./phase-edits";

/** Each trial costs a dry run. */
const MAX_TRIALS = 4;

const PHASE_AFTER_MERGE: Readonly<Record<string, string>> = {
  src_install: "pkg_postinst",
  pkg_preinst: "pkg_postinst",
  pkg_prerm: "pkg_postrm",
};

/** A change that was tried, and with which the build gets past an eclass's `die`. */
export interface Remedy {
  readonly advice: string;
  readonly fixes: readonly Fix[];
  /** Where the cause is, if not at the call that dies. */
  readonly span?: Span | undefined;
  /** Flags that lead there, though the defaults have them too. */
  readonly use?: readonly string[];
}

/** The run gets through the phase that died, and does not die at the same place later. */
function isSpared({ isComplete, problems, phases }: DryRun, { step }: ReachedProblem): boolean {
  const death = problems.find(({ isFatal }) => isFatal)?.step;
  if (!death) return isComplete;
  return (
    death.phase !== step.phase &&
    phases.some(({ name }) => name === step.phase) &&
    death.calls[0]?.name !== step.calls[0]?.name
  );
}

function cures({ workspace, source }: Analysis, problem: ReachedProblem, [fix]: readonly Fix[]): boolean {
  if (!fix?.edits) return false;
  const build = prepareBuild(
    createAnalysis(workspace, sourceFromText(source.path, applyEdits(source.text, fix.edits))),
  );
  return isSpared(build.run(withUse(build.defaults, problem.use)), problem);
}

/** The flag that is off, that REQUIRED_USE makes a condition of, and with which the eclass does not die. */
function guardingFlag(analysis: Analysis, problem: ReachedProblem): string | undefined {
  const build = prepareBuild(analysis);
  const dying = withUse(build.defaults, problem.use);
  const conditions = analysis.evaluation.metadata.REQUIRED_USE.words.flatMap(
    ({ text }) => /^(\w.*)\?$/.exec(text)?.[1] ?? [],
  );
  const unmetWith = (flag: string) => unmetConstraints(analysis, withUse(dying, [flag])).length;
  return [...new Set(conditions)]
    .filter((flag) => dying.own.get(flag)?.isOn === false)
    .sort((left, right) => unmetWith(right) - unmetWith(left))
    .slice(0, MAX_TRIALS)
    .find((flag) => {
      const allowed = allowedNear(analysis, withUse(dying, [flag]), [flag]);
      return allowed && isSpared(build.run(allowed), problem);
    });
}

function guarding(analysis: Analysis, problem: ReachedProblem): Remedy[] {
  const { phase } = problem.step;
  const call = callOf(analysis, problem.step);
  const called = call?.name ?? analysis.evaluation.exportedPhases.get(phase);
  const flag = called && guardingFlag(analysis, problem);
  if (!flag) return [];
  const isStatement = call && analysis.syntax.parentOf(call.node)?.type === "Statement";
  const edits = ownFunction(analysis, phase)
    ? isStatement
      ? [insertAt(call.node.pos, `use ${flag} && `)]
      : []
    : addPhase(analysis, phase, [`use ${flag} && ${called}`]);
  const advice = `Call \`${called}\` only under \`use ${flag}\`, or have REQUIRED_USE rule these flags out.`;
  return [{ advice, use: [`-${flag}`], fixes: offer(`Call \`${called}\` only under \`use ${flag}\``, edits) }];
}

function* candidates(analysis: Analysis, problem: ReachedProblem): Generator<Remedy> {
  const { step } = problem;
  const order: readonly string[] = analysis.eapi?.phases ?? [];
  const earlier = hiddenPhasesOf(analysis).filter(({ phase }) => order.indexOf(phase) <= order.indexOf(step.phase));
  const call = callOf(analysis, step);
  const later = PHASE_AFTER_MERGE[step.phase];
  for (const hidden of earlier.slice(0, MAX_TRIALS)) {
    yield { advice: describeHiding(hidden), span: hidden.span, fixes: callHiddenPhase(analysis, hidden) };
  }
  if (call && later) {
    yield {
      advice: `Call it in \`${later}\`.`,
      fixes: offer(`Move to \`${later}\``, moveToPhase(analysis, call, later)),
    };
  }
  yield* guarding(analysis, problem);
}

export function remedyFor(analysis: Analysis, problem: ReachedProblem): Remedy | undefined {
  for (const remedy of candidates(analysis, problem)) if (cures(analysis, problem, remedy.fixes)) return remedy;
  return undefined;
}
