import type * as bash from "unbash";
import { LIMITS, type Budget } from "./budget";
import { concat, EMPTY, expandedAt, UNKNOWN, type ShellFile, type Site, type Value } from "./value";
import type { Variable } from "./variables";

/** An exit status, or `UNKNOWN_STATUS`. */
export type Status = number;
export const UNKNOWN_STATUS: Status = -1;

export type Run = (shell: Shell) => Status;
export type Builtin = (shell: Shell, args: readonly Value[]) => Status;

/** The text being compiled. Text that `eval` made has no file. */
export interface Unit {
  readonly text: string;
  readonly file: ShellFile | undefined;
}

export interface ShellFunction {
  readonly name: string;
  readonly body: Run;
  readonly site: Site | undefined;
  /** For a function that `eval` defined: the command that ran it. */
  readonly evaluatedAt?: Site | undefined;
  readonly bodyText: () => string;
}

/** The name of a frame that is no function call, as FUNCNAME gives it. */
export const SOURCED_FILE = "source";

/** A function call, or the top level of a file. */
export interface Frame {
  readonly name: string;
  readonly depth: number;
  readonly caller: Frame | undefined;
  /** The doubt under which it was called. */
  readonly doubt: number;
  args: readonly Value[];
  locals: string[] | undefined;
}

export interface Input {
  readonly value: Value;
  offset: number;
}

/** What the program around the interpreter decides. */
export interface Surroundings {
  findCommand(name: string): Builtin | undefined;
  /** The file whose commands and expansions are tracked. */
  readonly tracedFile: ShellFile | undefined;
  /** Code that cannot be seen may have set this variable. */
  isUnsetUnknown(name: string): boolean;
  /** Code that cannot be seen has just run: an unknown `eval`, a `source`, a command with an unknown name. */
  onUnseenCode(): void;
  /** A command that is neither a function nor a builtin. Its output and status are unknown. */
  onExternalCommand(name: string): void;
  /** An error that bash certainly reports. */
  onError(message: string): void;
}

export interface Shell extends Budget {
  readonly surroundings: Surroundings;
  readonly variables: Map<string, Variable>;
  functions: Map<string, ShellFunction>;
  /** Functions whose definition may not have run. */
  doubtfulFunctions: Set<string>;
  options: ReadonlySet<string>;
  frame: Frame;
  /** Counts function calls, `eval` and sourcing. */
  depth: number;
  status: Status;
  /** Of the last command substitution of the current command. */
  substitutionStatus: Status;
  /** What `$_` gives. */
  lastArgument: Value;
  /** Where `getopts` is inside a word such as `-abc`. It holds for as long as OPTIND is this very value. */
  optionCursor: { readonly index: Value | undefined; readonly offset: number } | undefined;
  /** A jump under way, which every list stops for. */
  jump: "return" | "break" | "continue" | "exit" | undefined;
  loopsToLeave: number;
  loopDepth: number;
  /** Above zero while running code that may not really run. What it assigns becomes unknown. */
  doubt: number;
  /** The furthest jump that such code made: the rest of that loop, function or shell is in doubt too. */
  doubtfulJump: DoubtfulJump;
  /** Undefined when nobody reads it. */
  output: { value: Value } | undefined;
  input: Input;
  /** Inside a subshell: the variables to put back, oldest first. */
  undoLog: [string, Variable | undefined][] | undefined;
  /** The running command, and the running command of the traced file. */
  site: Site | undefined;
  tracedSite: Site | undefined;
}

export const DOUBTFUL_JUMP = { none: 0, loop: 1, function: 2, shell: 3 } as const;
export type DoubtfulJump = (typeof DOUBTFUL_JUMP)[keyof typeof DOUBTFUL_JUMP];

export function createShell(surroundings: Surroundings): Shell {
  return {
    surroundings,
    stepsLeft: LIMITS.steps,
    variables: new Map(),
    functions: new Map(),
    doubtfulFunctions: new Set(),
    options: new Set(),
    frame: { name: SOURCED_FILE, depth: 0, caller: undefined, doubt: 0, args: [], locals: undefined },
    depth: 0,
    status: 0,
    substitutionStatus: 0,
    lastArgument: UNKNOWN,
    optionCursor: undefined,
    jump: undefined,
    loopsToLeave: 0,
    loopDepth: 0,
    doubt: 0,
    doubtfulJump: DOUBTFUL_JUMP.none,
    output: undefined,
    input: { value: EMPTY, offset: 0 },
    undoLog: undefined,
    site: undefined,
    tracedSite: undefined,
  };
}

export function statusOf(holds: boolean | undefined): Status {
  return holds === undefined ? UNKNOWN_STATUS : holds ? 0 : 1;
}

export function negate(status: Status): Status {
  return status === UNKNOWN_STATUS ? status : statusOf(status !== 0);
}

export function siteOf(unit: Unit, { pos, end }: Pick<bash.Word, "pos" | "end">): Site | undefined {
  return unit.file && { file: unit.file, pos, end };
}

/** Notes that `value` came through the expansion at `site`, if that is in the traced file. */
export function through(shell: Shell, site: Site | undefined, value: Value): Value {
  return site && site.file === shell.surroundings.tracedFile && value.text !== "" ? expandedAt(site, value) : value;
}

export function reportError(shell: Shell, message: string): void {
  if (shell.doubt === 0) shell.surroundings.onError(message);
}

export function print(shell: Shell, value: Value): void {
  if (shell.output) shell.output.value = concat(shell.output.value, shell.doubt > 0 ? UNKNOWN : value);
}
