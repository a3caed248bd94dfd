import { UserError } from "../../base/errors";
import { lazy, memoize } from "../../base/lazy";
import { LATEST_EAPI } from "../../pms/eapi";
import { activeProfile, loadProfile, type Profile } from "../../repository/profile";
import type { Repository } from "../../repository/repository";
import { BudgetExceeded, LIMITS } from "../../shell/interpreter/budget";
import { forkShell } from "../../shell/interpreter/fork";
import type { Surroundings } from "../../shell/interpreter/state";
import { concat, EMPTY, plain, UNKNOWN, type Site } from "../../shell/interpreter/value";
import { readScalar, writeScalar } from "../../shell/interpreter/variables";
import type { Analysis } from "../model";
import { isPrivateName, sourceGlobalScope } from "../source-global-scope";
import type { Sourcing } from "../sourcing";
import { BuildDied, recordStep, textOf, type Build } from "./build";
import { buildEnvironment, flagEnvironment } from "./environment";
import { expandPattern, testFile } from "./files-directory";
import { defaultFlags, unmetConstraints, type FlagChoice } from "./flags";
import { helpersOf } from "./helpers/table";
import { answerToolchainProbes } from "./helpers/toolchain";
import type { DryRun, PhaseRun } from "./model";
import { runPhases } from "./phases";

/** More results of one expansion than anybody reads in a hover. Unknown text stands for the rest. */
const MAX_VALUES_OF_EXPANSION = 8;

/** An ebuild that was sourced for a build, ready to run under any flags. */
export interface PreparedBuild {
  readonly analysis: Analysis;
  readonly defaults: FlagChoice;
  run(flags: FlagChoice): DryRun;
}

const fallbackProfiles = memoize<Repository, { profile?: Profile | undefined }>(() => ({}));

/** The chosen or the system's profile. On a machine without one, the first stable profile of amd64. */
function profileFor({ workspace, repository }: Analysis): Profile | undefined {
  if (!repository) return undefined;
  const active = activeProfile(workspace, repository);
  const fallback = fallbackProfiles(repository);
  if (active || "profile" in fallback) return active ?? fallback.profile;
  const listed = repository.lineage
    .toReversed()
    .flatMap(({ own }) => own.profiles())
    .find(({ arch, status }) => arch === "amd64" && status === "stable");
  const exists = listed && workspace.host.files.stat(listed.directory)?.kind === "directory";
  return (fallback.profile = exists ? loadProfile(workspace, repository.lineage, listed.directory) : undefined);
}

export const prepareBuild = memoize((analysis: Analysis) => prepareBuildUnder(analysis, ""));

/** As on a system whose EPREFIX is `prefix`. */
export function prepareBuildUnder(analysis: Analysis, prefix: string): PreparedBuild {
  if (analysis.kind !== "ebuild") throw new UserError("Only an ebuild has phases to run.");
  const profile = profileFor(analysis);
  const sourcing = sourceGlobalScope(
    analysis,
    buildEnvironment(analysis, analysis.eapi ?? LATEST_EAPI, profile, prefix),
  );
  // The phases see IUSE, DEPEND and the like with the eclasses' share.
  for (const [name, share] of sourcing.accumulated) {
    writeScalar(sourcing.shell, name, concat(readScalar(sourcing.shell, name) ?? EMPTY, share));
  }
  const defaults = defaultFlags(analysis, profile);
  const run = (flags: FlagChoice): DryRun => runBuild(analysis, sourcing, profile, flags);
  // The findings, the view, hovers and inlay hints all ask for this one after an edit.
  const defaultRun = lazy(() => run(defaults));
  return { analysis, defaults, run: (flags) => (flags === defaults ? defaultRun() : run(flags)) };
}

function runBuild(analysis: Analysis, sourcing: Sourcing, profile: Profile | undefined, flags: FlagChoice): DryRun {
  const expansions = new Map<number, { span: Site; values: string[] }>();
  const build: Build = {
    analysis,
    eapi: sourcing.eapi(),
    shell: forkShell(
      sourcing.shell,
      surroundingsOf(() => build, sourcing, expansions),
    ),
    flags,
    steps: [],
    problems: [],
    installed: [],
    askedFlags: new Set(),
    patterns: new Map(),
    recentDoubtfulSteps: new Map(),
    patches: [],
    phase: "pkg_setup",
    phaseOrigin: undefined,
    calledFunctions: new Set(),
    isNonfatal: false,
    hasUnseenCode: sourcing.hasUnseenCode,
  };
  for (const [name, text] of flagEnvironment(analysis, profile, flags)) writeScalar(build.shell, name, plain(text));
  answerToolchainProbes(build);
  const phases: PhaseRun[] = [];
  let stoppedBy = sourcing.stoppedAt?.limit;
  try {
    if (stoppedBy === undefined) runPhases(build, sourcing, phases);
  } catch (error) {
    if (error instanceof BudgetExceeded) stoppedBy = error.message;
    else if (error instanceof RangeError) stoppedBy = "more nesting than the stack holds";
    else if (!(error instanceof BuildDied)) throw error;
  }
  const isComplete = analysis.evaluation.isComplete && !sourcing.hasFailed && stoppedBy === undefined;
  return {
    profile: profile?.name,
    flags: [...flags.own.values()],
    unmetConstraints: unmetConstraints(analysis, flags),
    phases,
    steps: build.steps,
    problems: isComplete ? build.problems : [],
    installed: build.installed,
    patches: build.patches,
    askedFlags: build.askedFlags,
    expansions,
    isComplete,
    stoppedBy,
    cost: LIMITS.steps - build.shell.stepsLeft,
  };
}

function surroundingsOf(
  current: () => Build,
  sourcing: Sourcing,
  expansions: Map<number, { span: Site; values: string[] }>,
): Surroundings {
  const helpers = helpersOf(sourcing.eapi());
  return {
    tracedFile: sourcing.file,
    findCommand(name) {
      const helper = helpers.get(name);
      return helper && ((_shell, args) => helper(current(), args, name));
    },
    isUnsetUnknown: (name) => current().hasUnseenCode && !isPrivateName(name),
    onUnseenCode: () => void (current().hasUnseenCode = true),
    onExternalCommand: () => undefined,
    onError: () => undefined,
    world: {
      isFatal: (name) => name === "die",
      testFile: (operator, path) => testFile(current(), operator, path),
      expandPattern: (pattern, word) => expandPattern(current(), pattern, word),
      // The compiler and its tools are always there, under the names that CHOST gives them.
      findProgram: (name) => (name.startsWith(`${textOf(current(), "CHOST")}-`) ? `/usr/bin/${name}` : undefined),
      onProgram: (name, args) => void recordStep(current(), "program", name, args),
      onCall: (name) => void current().calledFunctions.add(name),
      onExpansion(span, text) {
        const expansion = expansions.get(span.pos) ?? { span, values: [] };
        expansions.set(span.pos, expansion);
        const { values } = expansion;
        if (values.length > MAX_VALUES_OF_EXPANSION || values.includes(text)) return;
        values.push(values.length < MAX_VALUES_OF_EXPANSION ? text : UNKNOWN.text);
      },
    },
  };
}
