import { LIMITS } from "./budget";
import { copyFrame, createShell, type Shell, type Surroundings } from "./state";
import { copyVariable } from "./variables";

/** A copy of a shell that has come to rest, with a fresh budget. Nothing that the copy does reaches the original. */
export function forkShell(shell: Shell, surroundings: Surroundings): Shell {
  const variables: Shell["variables"] = new Map();
  shell.variables.forEach((variable, name) => variables.set(name, copyVariable(variable, variable.owner)));
  // Unlike a spread, this gives every shell the same shape in V8.
  return Object.assign(createShell(surroundings), shell, {
    surroundings,
    stepsLeft: LIMITS.steps,
    variables,
    functions: new Map(shell.functions),
    doubtfulFunctions: new Set(shell.doubtfulFunctions),
    frame: copyFrame(shell.frame, shell.frame.locals),
    input: { ...shell.input },
    jump: undefined,
  });
}
