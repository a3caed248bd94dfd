import { LIMITS } from "./budget";
import type { Shell, Surroundings } from "./state";

/** A copy of a shell that has come to rest, with a fresh budget. Nothing that the copy does reaches the original. */
export function forkShell(shell: Shell, surroundings: Surroundings): Shell {
  const variables: Shell["variables"] = new Map();
  for (const [name, variable] of shell.variables) {
    const { content } = variable;
    const copied = Array.isArray(content) ? content.slice() : content instanceof Map ? new Map(content) : content;
    variables.set(name, { ...variable, content: copied });
  }
  return {
    ...shell,
    surroundings,
    stepsLeft: LIMITS.steps,
    variables,
    functions: new Map(shell.functions),
    doubtfulFunctions: new Set(shell.doubtfulFunctions),
    frame: { ...shell.frame },
    input: { ...shell.input },
    jump: undefined,
  };
}
