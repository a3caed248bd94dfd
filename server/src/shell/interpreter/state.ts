import type * as bash from "unbash";
import { LIMITS, type Budget } from "./budget";
import { DEFAULT_OPTIONS } from "./option-names";
import type { Code } from "./fatal";
import { concat, EMPTY, expandedAt, UNKNOWN, type ShellFile, type Site, type Value } from "./value";
import type { Variable } from "./variables";
import type { World } from "./world";

/** An exit status, or `UNKNOWN_STATUS`. */
export type Status = number;
export const UNKNOWN_STATUS: Status = -1;

export type Run = (shell: Shell) => Status;
export type Builtin = (shell: Shell, args: readonly Value[]) => Status;

/** The text being compiled. Text that `eval` made has no file. */
export interface Unit {
  readonly text: string;
  readonly file: ShellFile | undefined;
  /** Set where the text is not all of the file. */
  readonly offsetInFile?: (offset: number) => number;
  /** For the body of a function that is a stand-in: see `compileInPieces`. */
  readonly realBody?: (standIn: bash.Function["body"]) => FunctionBody | undefined;
}

export interface FunctionBody {
  readonly unit: Unit;
  readonly body: bash.Function["body"];
}

export interface ShellFunction {
  readonly name: string;
  readonly body: Run;
  readonly site: Site | undefined;
  /** For a function that `eval` defined: the command that ran it. */
  readonly evaluatedAt?: Site | undefined;
  readonly bodyText: () => string;
  readonly code?: () => Code;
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
  /** The options to go back to, after `local -`. */
  savedOptions: ReadonlySet<string> | undefined;
  /** Set for the call of a function, with the command that made it. */
  call: { readonly site: Site | undefined } | undefined;
}

export function createFrame(name: string, caller: Frame | undefined, doubt: number, args: readonly Value[]): Frame {
  const depth = caller ? caller.depth + 1 : 0;
  return { name, depth, caller, doubt, args, locals: undefined, savedOptions: undefined, call: undefined };
}

export function copyFrame(
  { name, depth, caller, doubt, args, savedOptions, call }: Frame,
  locals: Frame["locals"],
): Frame {
  return { name, depth, caller, doubt, args, locals, savedOptions, call };
}

export interface Input {
  value: Value;
  offset: number;
  /** The doubt under which it was opened. Only deeper doubt makes reading uncertain. */
  readonly doubt?: number;
}

export interface Output {
  value: Value;
  /** The doubt under which it was opened. Only deeper doubt makes writing uncertain. */
  readonly doubt?: number;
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
  readonly world?: World;
}

export interface Trap {
  readonly action: Value;
  /** The depth of the frame, and the subshell, that set it. */
  readonly depth: number;
  readonly owner: Shell["undoLog"];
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
  /** What PIPESTATUS gives: of the last command, or of each one in the last pipeline. */
  pipeStatus: Status | readonly Status[];
  /** Above zero where a failure is being tested for, so that `set -e` and the ERR trap let it pass. */
  conditionDepth: number;
  /** Above zero inside `$( )`. */
  substitutionDepth: number;
  traps: ReadonlyMap<string, Trap>;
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
  output: Output | undefined;
  input: Input;
  /** The descriptors from 2 up that were redirected. Undefined leads where nobody reads. */
  descriptors: ReadonlyMap<number, Input | Output | undefined>;
  /** Inside a subshell: the variables to put back, oldest first. */
  undoLog: { readonly name: string; readonly variable: Variable | undefined }[] | undefined;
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
    options: DEFAULT_OPTIONS,
    frame: createFrame(SOURCED_FILE, undefined, 0, []),
    depth: 0,
    status: 0,
    substitutionStatus: 0,
    pipeStatus: 0,
    conditionDepth: 0,
    substitutionDepth: 0,
    traps: new Map(),
    lastArgument: UNKNOWN,
    optionCursor: undefined,
    jump: undefined,
    loopsToLeave: 0,
    loopDepth: 0,
    doubt: 0,
    doubtfulJump: DOUBTFUL_JUMP.none,
    output: undefined,
    input: { value: EMPTY, offset: 0 },
    descriptors: new Map(),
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

export function siteOf({ file, offsetInFile }: Unit, { pos, end }: Pick<bash.Word, "pos" | "end">): Site | undefined {
  return file && { file, pos: offsetInFile?.(pos) ?? pos, end: offsetInFile?.(end) ?? end };
}

/** Notes that `value` came through the expansion at `site`, if that is in the traced file. */
export function through(shell: Shell, site: Site | undefined, value: Value): Value {
  return site && site.file === shell.surroundings.tracedFile && value.text !== "" ? expandedAt(site, value) : value;
}

export function noteExpansion({ surroundings }: Shell, site: Site | undefined, text: string): void {
  if (surroundings.world && site && site.file === surroundings.tracedFile) surroundings.world.onExpansion(site, text);
}

export function reportError(shell: Shell, message: string): void {
  if (shell.doubt === 0) shell.surroundings.onError(message);
}

export function print(shell: Shell, value: Value, output = shell.output): void {
  if (output) output.value = concat(output.value, shell.doubt > (output.doubt ?? 0) ? UNKNOWN : value);
}

/** The wording of a message on standard error is never known. */
export function printMessage(shell: Shell): void {
  const errors = shell.descriptors.get(2);
  if (errors) print(shell, UNKNOWN, errors);
}

/** After something that changes how bash works in a way that is not modelled, the rest of the shell is in doubt. */
export function loseTrack(shell: Shell): Status {
  if (shell.doubtfulJump !== DOUBTFUL_JUMP.shell) shell.doubt++;
  shell.doubtfulJump = DOUBTFUL_JUMP.shell;
  return UNKNOWN_STATUS;
}
