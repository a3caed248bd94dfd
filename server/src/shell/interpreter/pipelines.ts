import { finishCommand } from "./failures";
import { captureOutput, runInDoubt, runInSubshell } from "./scopes";
import { isOptionOn } from "./shell-options";
import { UNKNOWN_STATUS, type Run, type Shell, type Status } from "./state";

/** Each command runs to its end before the next one reads what it printed. */
export function runPipeline(shell: Shell, stages: readonly Run[]): Status {
  const { input, status: before } = shell;
  const statuses = stages.map((stage, index) => {
    shell.status = before;
    if (index === stages.length - 1)
      return shell.options.has("lastpipe") ? runLastInShell(shell, stage) : runInSubshell(shell, stage);
    shell.input = { value: captureOutput(shell, stage), offset: 0, doubt: shell.doubt };
    return shell.substitutionStatus;
  });
  shell.input = input;
  const last = statuses.at(-1) ?? 0;
  const lastFailure = statuses.findLast((status) => status !== 0) ?? 0;
  const usesFailure = isOptionOn(shell, "pipefail");
  const status = last === lastFailure || usesFailure === false ? last : usesFailure ? lastFailure : UNKNOWN_STATUS;
  return finishCommand(shell, status, statuses);
}

function runLastInShell(shell: Shell, stage: Run): Status {
  return isOptionOn(shell, "lastpipe") ? stage(shell) : runInDoubt(shell, stage);
}
