import { setImmediate as nextTurn } from "node:timers/promises";
import { memoize } from "../../base/lazy";
import type { Analysis } from "../model";
import { prepareBuild, type PreparedBuild } from "./dry-run";
import {
  allowedNear,
  allowedWithout,
  enabledFlags,
  expandPrefixOf,
  useWordOf,
  withUse,
  type FlagChoice,
} from "./flags";
import type { DryRun, Problem } from "./model";

/** Once `runs` or `cost` is used up, no further set of flags is tried. Costs are in the interpreter's steps. */
export const FLAG_SET_BUDGET = { runs: 32, cost: 120_000, costOfSingleFlags: 15_000 } as const;

/** The dry runs of one ebuild under sets of flags that REQUIRED_USE and the profile allow. */
export interface Exploration {
  /** The first is nearest to the defaults, but may have the tests on. Empty when no allowed set was found. */
  readonly runs: readonly DryRun[];
  /** Each once, with the fewest flags that were found to lead to it. */
  readonly problems: readonly ReachedProblem[];
  /** Every run is complete, and each flag that one of them tested and that is worth varying was tried both on and off. */
  readonly coversEveryFlag: boolean;
  /** A set of flags that was called for did not fit into `FLAG_SET_BUDGET`. */
  readonly isOverBudget: boolean;
}

export interface ReachedProblem extends Problem {
  /** How USE differs from the defaults, such as `-python`. */
  readonly use: readonly string[];
}

interface Explorer {
  readonly build: PreparedBuild;
  readonly runs: Map<string, DryRun>;
  readonly problems: Map<string, ReachedProblem>;
  costLeft: number;
  isOverBudget: boolean;
}

const keyOfProblem = ({ kind, step }: Problem): string =>
  [kind, step.origin?.pos, step.place?.path, step.place?.span.pos].join(" ");

const isSpent = ({ costLeft, runs }: Explorer): boolean => costLeft <= 0 || runs.size >= FLAG_SET_BUDGET.runs;

function* tryFlags(explorer: Explorer, flags: FlagChoice | undefined): Generator<void, DryRun | undefined> {
  const { build, runs, problems } = explorer;
  const key = flags && enabledFlags(flags).join(" ");
  if (!flags || key === undefined) return undefined;
  if (runs.has(key)) return runs.get(key);
  explorer.isOverBudget = isSpent(explorer);
  if (explorer.isOverBudget) return undefined;
  yield;
  const run = build.run(flags);
  runs.set(key, run);
  explorer.costLeft -= run.cost;
  const use = run.flags.filter(({ name, isOn }) => isOn !== build.defaults.own.get(name)?.isOn).map(useWordOf);
  for (const problem of run.problems) {
    const known = problems.get(keyOfProblem(problem));
    if (!known || use.length < known.use.length) problems.set(keyOfProblem(problem), { ...problem, use });
  }
  return run;
}

function switched({ analysis }: PreparedBuild, from: FlagChoice, names: readonly string[]): FlagChoice | undefined {
  const wanted = withUse(
    from,
    names.map((name) => useWordOf({ name, isOn: !from.own.get(name)?.isOn })),
  );
  return allowedNear(analysis, wanted, names.length === 1 ? names : []);
}

/** A group that only an eclass knows, such as Python's targets, would repeat the same work for each of its flags. */
function isWorthVarying({ analysis, defaults }: PreparedBuild, name: string): boolean {
  const prefix = expandPrefixOf(analysis, name);
  return !defaults.own.get(name)?.fixedBy && (prefix === undefined || analysis.source.text.includes(prefix));
}

/** The flags to vary that some run tested, with whether each was tested both on and off. */
function askedFlagsOf({ build, runs }: Explorer): Map<string, boolean> {
  const seen = new Map<string, Set<boolean>>();
  const asksForTests = [...runs.values()].some(({ askedFlags }) => askedFlags.has("test"));
  for (const { flags, askedFlags } of runs.values()) {
    for (const { name, isOn } of flags) {
      if (name === "test" ? asksForTests : askedFlags.has(name))
        seen.set(name, (seen.get(name) ?? new Set<boolean>()).add(isOn));
    }
  }
  const varied = [...seen].filter(([name]) => isWorthVarying(build, name));
  return new Map(varied.map(([name, values]) => [name, values.size === 2]));
}

/** Where `test` is the only flag to vary, a run with it that goes well and never reads it spares the one without. */
function* tryTestsAlone(explorer: Explorer, start: FlagChoice | undefined): Generator<void, DryRun | undefined> {
  const varied = [...(start?.own.keys() ?? [])].filter((name) => isWorthVarying(explorer.build, name));
  if (!start || varied.join() !== "test" || start.own.get("test")?.isOn) return undefined;
  const run = yield* tryFlags(explorer, switched(explorer.build, start, varied));
  return run?.problems.length === 0 && !run.askedFlags.has("test") ? run : undefined;
}

/** Looks for fewer of the switched flags that still lead to a problem: each half alone, and else all but one. */
function* narrowDown(explorer: Explorer, start: FlagChoice, names: readonly string[]): Generator<void> {
  if (names.length < 2) return;
  function* stillFails(fewer: readonly string[]): Generator<void, boolean> {
    const run = yield* tryFlags(explorer, switched(explorer.build, start, fewer));
    if (!run || !hasProblemOfFlags(explorer, run)) return false;
    yield* narrowDown(explorer, start, fewer);
    return true;
  }
  const middle = Math.ceil(names.length / 2);
  const halves = [yield* stillFails(names.slice(0, middle)), yield* stillFails(names.slice(middle))];
  for (const name of halves.includes(true) ? [] : names) {
    if (yield* stillFails(names.filter((other) => other !== name))) return;
  }
}

function hasProblemOfFlags({ runs }: Explorer, { problems }: DryRun): boolean {
  const [first] = runs.values();
  return problems.some((problem) => !first?.problems.some((each) => keyOfProblem(each) === keyOfProblem(problem)));
}

function* explore(analysis: Analysis): Generator<void, Exploration> {
  const build = prepareBuild(analysis);
  const explorer: Explorer = {
    build,
    runs: new Map(),
    problems: new Map(),
    costLeft: FLAG_SET_BUDGET.cost,
    isOverBudget: false,
  };
  const start = allowedNear(analysis, build.defaults, []);
  const first = (yield* tryTestsAlone(explorer, start)) ?? (yield* tryFlags(explorer, start));
  if (start && first?.isComplete) {
    // All at once first: two runs try most flags both ways, and bring out those that are tested under others.
    const asked = (): string[] => [...askedFlagsOf(explorer).keys()];
    for (let names = asked(), tried = 0; names.length > tried; tried = names.length, names = asked()) {
      const run = yield* tryFlags(explorer, switched(build, start, names));
      if (run && hasProblemOfFlags(explorer, run)) yield* narrowDown(explorer, start, names);
    }
    // An eclass may need one of its targets, which REQUIRED_USE asks for only under another flag.
    const targets = [...first.askedFlags].filter((name) => !isWorthVarying(build, name));
    if (targets.length > 0) yield* tryFlags(explorer, allowedWithout(analysis, start, targets));
    // Then one at a time: those that are still seen one way only, and the others for as long as that is cheap.
    for (const [name, isCovered] of askedFlagsOf(explorer)) {
      if (!isCovered) yield* tryFlags(explorer, switched(build, start, [name]));
    }
    for (const name of asked()) {
      const cost = FLAG_SET_BUDGET.cost - explorer.costLeft + first.cost;
      if (cost > FLAG_SET_BUDGET.costOfSingleFlags || isSpent(explorer)) break;
      yield* tryFlags(explorer, switched(build, start, [name]));
    }
  }
  const runs = [...explorer.runs.values()];
  const isComplete = runs.length > 0 && runs.every((run) => run.isComplete);
  return {
    runs,
    problems: isComplete ? [...explorer.problems.values()] : [],
    coversEveryFlag: isComplete && [...askedFlagsOf(explorer).values()].every(Boolean),
    isOverBudget: explorer.isOverBudget,
  };
}

const progressOf = memoize((analysis: Analysis): { steps: ReturnType<typeof explore>; result?: Exploration } => ({
  steps: explore(analysis),
}));

/** Does one more run, so that a caller can give way between runs. Undefined until the exploration is over. */
function advanceExploration(analysis: Analysis): Exploration | undefined {
  const progress = progressOf(analysis);
  if (!progress.result) {
    const next = progress.steps.next();
    if (next.done) progress.result = next.value;
  }
  return progress.result;
}

/** Gives way between two sets of flags, and gives up once the result is no longer wanted. */
export async function exploreInTurns(analysis: Analysis, isWanted: () => boolean): Promise<Exploration | undefined> {
  while (isWanted()) {
    const exploration = advanceExploration(analysis);
    if (exploration) return exploration;
    await nextTurn().then(nextTurn);
  }
  return undefined;
}

export function isExplored(analysis: Analysis): boolean {
  return progressOf(analysis).result !== undefined;
}

export function explorationOf(analysis: Analysis): Exploration {
  for (;;) {
    const exploration = advanceExploration(analysis);
    if (exploration) return exploration;
  }
}
