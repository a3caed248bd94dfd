import type * as bash from "unbash";
import type { Shell } from "./state";

/** A wrapper of a wrapper of `die` is still seen. */
const MAX_WRAPPER_DEPTH = 2;

const JUMPS = new Set(["return", "break", "continue", "exit"]);

export type Code = bash.PipelineNode | bash.AndOr | bash.CompoundList;

/** Whether running `code` ends the build whatever happens in it. False wherever that is not plain to see. */
export function isFatal(shell: Shell, code: Code | undefined, depth = 0): boolean {
  const { world } = shell.surroundings;
  if (!world || !code) return false;
  switch (code.type) {
    case "Command": {
      const name = code.name?.text ?? "";
      const definition = shell.functions.get(name);
      return definition ? depth < MAX_WRAPPER_DEPTH && isFatal(shell, definition.code, depth + 1) : world.isFatal(name);
    }
    case "CompoundList": {
      const end = code.commands.find(({ command }) => isFatal(shell, command, depth) || mayJump(command));
      return isFatal(shell, end?.command, depth);
    }
    case "BraceGroup":
    case "Subshell":
      return isFatal(shell, code.body, depth);
    case "Redirected":
      return isFatal(shell, code.command, depth);
    case "AndOr":
      return isFatal(shell, code.commands[0], depth);
    case "If":
      return [code.then, ...code.elif.map(({ then }) => then), code.else].every((each) => isFatal(shell, each, depth));
    default:
      return false;
  }
}

function mayJump(code: Code | undefined): boolean {
  switch (code?.type) {
    case "Command":
      return JUMPS.has(code.name?.text ?? "") || code.name?.text === "eval";
    case "CompoundList":
      return code.commands.some(({ command }) => mayJump(command));
    case "AndOr":
      return code.commands.some(mayJump);
    case "Redirected":
      return mayJump(code.command);
    case "If":
      return [code.then, ...code.elif.map(({ then }) => then), code.else].some(mayJump);
    case "Case":
      return code.items.some(({ body }) => mayJump(body));
    case "BraceGroup":
    case "For":
    case "ArithmeticFor":
    case "While":
      return mayJump(code.body);
    default:
      return false;
  }
}
