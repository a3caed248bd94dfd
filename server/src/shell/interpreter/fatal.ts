import type * as bash from "unbash";
import { memoize } from "../../base/lazy";
import type { Shell } from "./state";

/** A wrapper of a wrapper of `die` is still seen. */
const MAX_WRAPPER_DEPTH = 2;

const JUMPS = new Set(["return", "break", "continue", "exit"]);

export type Code = bash.PipelineNode | bash.AndOr | bash.CompoundList;

/** `depth` counts the functions that were looked into. */
type Judge = (shell: Shell, depth: number) => boolean;

const NEVER: Judge = () => false;

/** Whether running `code` ends the build whatever happens in it. False wherever that is not plain to see. */
export function compileIsFatal(code: Code | undefined): (shell: Shell) => boolean {
  let judge: Judge | undefined;
  return (shell) => shell.surroundings.world !== undefined && (judge ??= judgeOf(code))(shell, 0);
}

const judgeOfFunction = memoize<Code, Judge>(judgeOf);

function judgeOf(code: Code | undefined): Judge {
  switch (code?.type) {
    case "Command": {
      const name = code.name?.text;
      if (name === undefined) return NEVER;
      return (shell, depth) => {
        const definition = shell.functions.get(name);
        if (!definition) return shell.surroundings.world?.isFatal(name) === true;
        return depth < MAX_WRAPPER_DEPTH && !!definition.code && judgeOfFunction(definition.code())(shell, depth + 1);
      };
    }
    case "CompoundList": {
      const jump = code.commands.findIndex(({ command }) => mayJump(command));
      const reached = jump < 0 ? code.commands : code.commands.slice(0, jump + 1);
      const judges = reached.map(({ command }) => judgeOf(command)).filter((judge) => judge !== NEVER);
      return judges.length > 1 ? (shell, depth) => judges.some((judge) => judge(shell, depth)) : (judges[0] ?? NEVER);
    }
    case "BraceGroup":
    case "Subshell":
      return judgeOf(code.body);
    case "Redirected":
      return judgeOf(code.command);
    case "AndOr":
      return judgeOf(code.commands[0]);
    case "If": {
      const judges = [code.then, ...code.elif.map(({ then }) => then), code.else].map(judgeOf);
      return judges.includes(NEVER) ? NEVER : (shell, depth) => judges.every((judge) => judge(shell, depth));
    }
    default:
      return NEVER;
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
