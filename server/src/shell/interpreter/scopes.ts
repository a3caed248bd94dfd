import { BudgetExceeded, LIMITS, spend } from "./budget";
import { runExitTrap } from "./failures";
import { restoreSetOptions } from "./shell-options";
import { copyFrame, createFrame, DOUBTFUL_JUMP, print, UNKNOWN_STATUS } from "./state";
import type { DoubtfulJump, Frame, Run, Shell, ShellFunction, Status } from "./state";
import { EMPTY, slice, UNKNOWN, type Value } from "./value";
import { dropLocals } from "./variables";

/** Runs code that may or may not really run. */
export function runInDoubt(shell: Shell, run: Run): Status {
  const { doubt, doubtfulJump } = shell;
  shell.doubt++;
  run(shell);
  if (shell.jump) {
    const leavesOneLoop = (shell.jump === "break" || shell.jump === "continue") && shell.loopsToLeave === 1;
    const reach = DOUBTFUL_JUMP[leavesOneLoop ? "loop" : shell.jump === "exit" ? "shell" : "function"];
    if (reach > shell.doubtfulJump) shell.doubtfulJump = reach;
    shell.jump = undefined;
  }
  shell.doubt = shell.doubtfulJump > doubtfulJump ? doubt + 1 : doubt;
  return (shell.status = UNKNOWN_STATUS);
}

/** Runs the target of jumps that reach as far as `reach`. The doubt that they caused ends with it. */
function runAsJumpTarget(shell: Shell, reach: DoubtfulJump, run: Run): Status {
  const { doubt, doubtfulJump } = shell;
  shell.doubtfulJump = DOUBTFUL_JUMP.none;
  const status = run(shell);
  const made = shell.doubtfulJump as DoubtfulJump;
  if (made <= reach) shell.doubt = doubt;
  shell.doubtfulJump = made > reach && made > doubtfulJump ? made : doubtfulJump;
  return made === DOUBTFUL_JUMP.none ? status : UNKNOWN_STATUS;
}

export function runLoop(shell: Shell, run: Run): Status {
  shell.loopDepth++;
  const status = runAsJumpTarget(shell, DOUBTFUL_JUMP.loop, run);
  shell.loopDepth--;
  return status;
}

/** After a loop's body: takes a `break` or `continue` meant for this loop, and says whether the loop is over. */
export function leavesLoop(shell: Shell): boolean {
  const { jump } = shell;
  if (!jump) return false;
  if (jump === "return" || jump === "exit" || --shell.loopsToLeave > 0) return true;
  shell.jump = undefined;
  return jump === "break";
}

function nest(shell: Shell): void {
  if (++shell.depth > LIMITS.callDepth) throw new BudgetExceeded(`calls nested over ${LIMITS.callDepth} deep`);
}

export function runNested(shell: Shell, run: Run): Status {
  nest(shell);
  const status = run(shell);
  shell.depth--;
  return status;
}

/** Runs a function's body or a sourced file, which `return` leaves. */
export function runReturnable(shell: Shell, run: Run): Status {
  const { loopDepth, site, tracedSite } = shell;
  shell.loopDepth = 0;
  nest(shell);
  const status = runAsJumpTarget(shell, DOUBTFUL_JUMP.function, run);
  shell.depth--;
  if (shell.jump === "return") shell.jump = undefined;
  shell.loopDepth = loopDepth;
  shell.site = site;
  shell.tracedSite = tracedSite;
  return status;
}

/** Runs with its own arguments and local variables. */
export function runInFrame(shell: Shell, name: string, args: readonly Value[], run: Run): Status {
  const caller = enterFrame(shell, name, args);
  return leaveFrame(shell, caller, run(shell));
}

/** Gives the caller's frame. */
function enterFrame(shell: Shell, name: string, args: readonly Value[]): Frame {
  const caller = shell.frame;
  shell.frame = createFrame(name, caller, shell.doubt, args);
  return caller;
}

function leaveFrame(shell: Shell, caller: Frame, status: Status): Status {
  dropLocals(shell);
  if (shell.frame.savedOptions) restoreSetOptions(shell, shell.frame.savedOptions);
  shell.frame = caller;
  return status;
}

/** A function that calls itself for each of some unknown things, such as folders, would never end. */
function recursesInDoubt(shell: Shell, name: string): boolean {
  for (let frame: Frame | undefined = shell.frame; frame; frame = frame.caller) {
    if (frame.call && frame.name === name && frame.doubt < shell.doubt) return true;
  }
  return false;
}

export function callFunction(shell: Shell, { name, body }: ShellFunction, args: readonly Value[]): Status {
  shell.surroundings.world?.onCall(name);
  if (shell.doubt > 0 && shell.surroundings.world && recursesInDoubt(shell, name)) {
    print(shell, UNKNOWN);
    return UNKNOWN_STATUS;
  }
  const isDoubtful = shell.doubtfulFunctions.size > 0 && shell.doubtfulFunctions.has(name);
  return isDoubtful ? runInDoubt(shell, () => runCall(shell, name, args, body)) : runCall(shell, name, args, body);
}

function runCall(shell: Shell, name: string, args: readonly Value[], body: Run): Status {
  const caller = enterFrame(shell, name, args);
  shell.frame.call = { site: shell.site };
  return leaveFrame(shell, caller, runReturnable(shell, body));
}

/** Defines a function, or with undefined removes it. */
export function setFunction(shell: Shell, name: string, definition: ShellFunction | undefined): void {
  if (shell.undoLog) {
    spend(shell, shell.functions.size / 16);
    shell.functions = new Map(shell.functions);
    shell.doubtfulFunctions = new Set(shell.doubtfulFunctions);
  }
  if (shell.doubt > 0) shell.doubtfulFunctions.add(name);
  else if (shell.doubtfulFunctions.size > 0) shell.doubtfulFunctions.delete(name);
  if (definition) shell.functions.set(name, definition);
  else if (shell.doubt === 0) shell.functions.delete(name);
}

/** Runs and then undoes every change to the shell. */
export function runInSubshell(shell: Shell, run: Run): Status {
  const { undoLog, functions, doubtfulFunctions, options, frame, loopDepth, lastArgument, site, tracedSite } = shell;
  const { optionCursor, traps, pipeStatus, input, output, descriptors } = shell;
  const log: NonNullable<Shell["undoLog"]> = [];
  shell.undoLog = log;
  shell.frame = copyFrame(frame, undefined);
  const status = runAsJumpTarget(shell, DOUBTFUL_JUMP.shell, () => runExitTrap(shell, run(shell)));
  for (let entry = log.pop(); entry; entry = log.pop()) {
    if (entry.variable) shell.variables.set(entry.name, entry.variable);
    else shell.variables.delete(entry.name);
  }
  shell.undoLog = undoLog;
  shell.functions = functions;
  shell.doubtfulFunctions = doubtfulFunctions;
  shell.options = options;
  shell.frame = frame;
  shell.loopDepth = loopDepth;
  shell.lastArgument = lastArgument;
  shell.optionCursor = optionCursor;
  shell.traps = traps;
  shell.pipeStatus = pipeStatus;
  shell.input = input;
  shell.output = output;
  shell.descriptors = descriptors;
  shell.site = site;
  shell.tracedSite = tracedSite;
  shell.jump = undefined;
  return status;
}

/** All that `run` prints in a subshell. Its status is left in `substitutionStatus`. */
export function captureOutput(shell: Shell, run: Run): Value {
  const { output } = shell;
  const captured = { value: EMPTY, doubt: shell.doubt };
  shell.output = captured;
  const status = runInSubshell(shell, run);
  shell.output = output;
  shell.substitutionStatus = status;
  return captured.value;
}

export function withoutFinalNewlines(value: Value): Value {
  let end = value.text.length;
  while (value.text[end - 1] === "\n") end--;
  return slice(value, 0, end);
}
