import type { Span } from "../../base/source-file";
import type { Eapi, PhaseName } from "../../pms/eapi";
import { spend } from "../../shell/interpreter/budget";
import type { Frame, Shell, Status } from "../../shell/interpreter/state";
import { isUnknown, plain, UNKNOWN, type Site, type Value } from "../../shell/interpreter/value";
import { readScalar } from "../../shell/interpreter/variables";
import type { Analysis, Place } from "../model";
import type { FlagChoice } from "./flags";
import type { Call, InstalledFile, Problem, Step } from "./model";

/** Keeping a step costs as much as this many statements, which bounds how many a run can hold. */
const COST_OF_STEP = 20;

/** What the package manager keeps track of while it runs the phases. */
export interface Build {
  readonly analysis: Analysis;
  readonly eapi: Eapi;
  readonly shell: Shell;
  readonly flags: FlagChoice;
  readonly steps: Step[];
  readonly problems: Problem[];
  readonly installed: InstalledFile[];
  readonly askedFlags: Set<string>;
  /** The pattern that an unknown word came from. */
  readonly patterns: Map<string, string>;
  /** Those since the last certain one. */
  readonly recentDoubtfulSteps: Map<string, Step>;
  patches: readonly string[];
  phase: PhaseName;
  /** Stands in for the ebuild's own command while an eclass's phase runs. */
  phaseOrigin: Span | undefined;
  calledFunctions: Set<string>;
  /** Under `nonfatal`. */
  isNonfatal: boolean;
  /** Code that cannot be seen has run, so any variable or function may exist. */
  hasUnseenCode: boolean;
}

/** A command of the package manager. */
export type Helper = (build: Build, args: readonly Value[], name: string) => Status;

/** Ends the run, from any depth of subshells, as `die` does. */
export class BuildDied extends Error {}

function placeOf(site: Site | undefined): Place | undefined {
  return site && { path: site.file.path, span: { pos: site.pos, end: site.end } };
}

export function shownWord({ patterns }: Build, word: Value): string {
  return (word.isUnknown && patterns.get(word.text)) || word.text;
}

/** In `$(build 3>&1 >&2)` the command's output goes to the log, and only its result is taken. */
function isQuerying({ substitutionDepth, output, descriptors }: Shell): boolean {
  if (substitutionDepth === 0) return false;
  return output !== undefined || ![...descriptors].some(([number, target]) => number > 2 && target);
}

// A class, since a run records thousands of steps and few are ever asked where they come from.
class RecordedStep implements Step {
  readonly phase: Step["phase"];
  readonly command: Step["command"];
  readonly shown: Step["shown"];
  readonly directory: string;
  readonly isCertain: boolean;
  readonly isQuery: boolean;
  readonly place: Step["place"];
  readonly origin: Step["origin"];
  readonly #frame: Frame;

  constructor(
    build: Build,
    readonly kind: Step["kind"],
    words: readonly Value[],
  ) {
    const { shell } = build;
    const { tracedSite } = shell;
    this.phase = build.phase;
    this.command = words.map(({ text }) => text);
    this.shown = words.some(isUnknown) ? words.map((word) => shownWord(build, word)) : this.command;
    this.directory = textOf(build, "PWD");
    this.isCertain = shell.doubt === 0;
    this.isQuery = kind !== "die" && isQuerying(shell);
    this.place = placeOf(shell.site);
    this.origin = tracedSite ? { pos: tracedSite.pos, end: tracedSite.end } : build.phaseOrigin;
    this.#frame = shell.frame;
  }

  get calls(): Call[] {
    const calls: Call[] = [];
    for (let frame = this.#frame; frame.caller; frame = frame.caller) {
      if (frame.call) calls.push({ name: frame.name, place: placeOf(frame.call.site) });
    }
    return calls;
  }
}

export function recordStep(build: Build, kind: Step["kind"], name: string | Value, args: readonly Value[]): Step {
  spend(build.shell, COST_OF_STEP + args.length);
  const step = new RecordedStep(build, kind, [typeof name === "string" ? plain(name) : name, ...args]);
  const { recentDoubtfulSteps: recent } = build;
  if (step.isCertain) {
    if (recent.size > 0) recent.clear();
  } else {
    // A loop of unknown length is run twice, and one round says it all.
    const key = [step.phase, step.place?.span.pos, step.origin?.pos, ...step.command].join("\0");
    const earlier = recent.get(key);
    if (earlier) return earlier;
    recent.set(key, step);
  }
  build.steps.push(step);
  return step;
}

/** A misuse that the build outlives. */
export function reportMisuse(build: Build, kind: Problem["kind"], message: string, step: Step): void {
  if (step.isCertain && !build.hasUnseenCode) build.problems.push({ kind, message, isFatal: false, step });
}

/** A `die` in doubt is taken not to happen, since the run follows the build that succeeds. */
export function die(build: Build, kind: Problem["kind"], message: string): Status {
  if (build.shell.doubt > 0) return 1;
  const step = recordStep(build, "die", "die", message === "" ? [] : [plain(message)]);
  if (!build.hasUnseenCode) build.problems.push({ kind, message, isFatal: true, step });
  throw new BuildDied();
}

/** How most helpers fail: they die, unless the EAPI is old or `nonfatal` is in force. */
export function failHelper(build: Build, kind: Problem["kind"], message: string): Status {
  return build.eapi.helpersDie && !build.isNonfatal ? die(build, kind, message) : 1;
}

/** The text of a variable; empty when it is unset. */
export function textOf({ shell }: Build, name: string): string {
  return readScalar(shell, name)?.text ?? "";
}

export function isKnownText(text: string): boolean {
  return !text.includes(UNKNOWN.text);
}
