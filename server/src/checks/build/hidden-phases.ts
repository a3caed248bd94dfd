import type { Analysis, PhaseExport } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import type { Span } from "../../base/source-file";
import type { FunctionDefinition } from "../../shell/syntax-model";
import type { Fix } from "../rule";
import { offer } from "../source/fixes";
import { addPhase, callInPhase, callsIn, ownFunction } from "./phase-edits";
import { startedPhasesOf } from "./runs";

/** An eclass's phase that no run calls, because something else took its name. */
export interface HiddenPhase extends PhaseExport {
  /** The ebuild's function of that name. Without one, `winner` hides it. */
  readonly own: FunctionDefinition | undefined;
  /** The last export of the phase. */
  readonly winner: PhaseExport;
  readonly span: Span | undefined;
}

/** Unseen code of an earlier phase, such as a kernel's settings, does not do the work of one that only names its commands. */
function isPlainAfterMerge({ syntax }: Analysis, own: FunctionDefinition | undefined): boolean {
  if (!own?.name.startsWith("pkg_post")) return false;
  return callsIn(syntax, own).every(({ name }) => name !== undefined && !/^(source|eval|\.)$/.test(name));
}

export const hiddenPhasesOf = memoize((analysis: Analysis): HiddenPhase[] => {
  const { phaseExports } = analysis.evaluation;
  const started = startedPhasesOf(analysis);
  return phaseExports.flatMap((exported, index) => {
    const { phase, target } = exported;
    const runs = started.filter(({ name }) => name === phase);
    const winner = phaseExports.findLast((each) => each.phase === phase) ?? exported;
    const isRepeated = phaseExports.findIndex((each) => each.target === target) < index;
    if (isRepeated || runs.length === 0) return [];
    if (started.some(({ calledFunctions }) => calledFunctions.has(target))) return [];
    const own = ownFunction(analysis, phase);
    if (runs.some(({ hasUnseenCode }) => hasUnseenCode) && !isPlainAfterMerge(analysis, own)) return [];
    // An eclass that inherits another knows what it replaces.
    if (winner.target !== target ? winner.via === exported.via : !own) return [];
    return { ...exported, own, winner, span: own?.nameSpan ?? winner.via?.span };
  });
});

export function describeHiding({ phase, target, own, winner }: HiddenPhase): string {
  return own
    ? `This \`${phase}\` hides \`${target}\`, which never runs. Call it here.`
    : `\`${winner.target}\` hides \`${target}\`, which never runs. Define \`${phase}\` and call both.`;
}

export function callHiddenPhase(analysis: Analysis, { phase, target, own, winner }: HiddenPhase): Fix[] {
  return own
    ? offer(`Call \`${target}\``, callInPhase(analysis, own, target))
    : offer(`Call \`${target}\` and \`${winner.target}\``, addPhase(analysis, phase, [target, winner.target]));
}
