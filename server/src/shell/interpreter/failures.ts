import { evaluateText } from "./builtins/control";
import { DEFAULT_OPTIONS } from "./option-names";
import { runInDoubt } from "./scopes";
import { isOptionOn } from "./shell-options";
import { loseTrack, UNKNOWN_STATUS, type Run, type Shell, type Status } from "./state";
import { type Value } from "./value";

/** Marks code whose failure is being tested for. */
export function asCondition(run: Run): Run {
  return (shell) => {
    shell.conditionDepth++;
    const status = run(shell);
    shell.conditionDepth--;
    return status;
  };
}

/** Notes the status of a command or pipeline, and does what `set -e` and the ERR trap ask for. */
export function finishCommand(shell: Shell, status: Status, stages: Shell["pipeStatus"] = status): Status {
  shell.pipeStatus = shell.doubt > 0 ? UNKNOWN_STATUS : stages;
  if (status === 0 || shell.conditionDepth > 0 || shell.jump) return status;
  if (shell.options === DEFAULT_OPTIONS && shell.traps.size === 0) return status;
  const action = errorAction(shell);
  const exits = isOptionOn(shell, "errexit");
  // As with `|| die`, a command of unknown outcome is taken to succeed where failing would end the shell.
  if (status === UNKNOWN_STATUS) {
    if (action && exits === false) runInDoubt(shell, () => runTrap(shell, action, status));
    return status;
  }
  const trapStatus = action ? runTrap(shell, action, status) : status;
  if (shell.jump) return trapStatus;
  if (exits === undefined) return loseTrack(shell);
  if (exits) shell.jump = "exit";
  return status;
}

/** Functions and subshells inherit the ERR trap only under `set -E`. */
function errorAction(shell: Shell): Value | undefined {
  const found = shell.traps.get("ERR");
  const isOwn = found && found.owner === shell.undoLog && found.depth >= shell.frame.depth;
  return isOwn || shell.options.has("errtrace") ? found?.action : undefined;
}

function runTrap(shell: Shell, action: Value, status: Status): Status {
  const { pipeStatus } = shell;
  shell.status = status;
  const own = asCondition(() => evaluateText(shell, action))(shell);
  shell.pipeStatus = pipeStatus;
  return own;
}

/** At the end of a subshell. Gives its final status. */
export function runExitTrap(shell: Shell, status: Status): Status {
  const found = shell.traps.get("EXIT");
  if (!found || found.owner !== shell.undoLog) return status;
  shell.jump = undefined;
  const own = runTrap(shell, found.action, status);
  return shell.jump === "exit" ? own : status;
}
