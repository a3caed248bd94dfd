import { runCommand } from "../../../shell/interpreter/commands";
import { statusOf, UNKNOWN_STATUS, type Status } from "../../../shell/interpreter/state";
import { join, SPACE, type Value } from "../../../shell/interpreter/value";
import { findVariable, valuesOf } from "../../../shell/interpreter/variables";
import { die, failHelper, recordStep, type Build, type Helper } from "../build";

function pipelineStatus({ shell }: Build): Status {
  const statuses = valuesOf(findVariable(shell, "PIPESTATUS"));
  if (statuses.some(({ text }) => /^[1-9]\d*$/.test(text))) return 1;
  return statusOf(statuses.length > 0 && statuses.every(({ text }) => text === "0") ? true : undefined);
}

const messageOf = (args: readonly Value[]): string => join(args, SPACE).text;

export const FAILURE_HELPERS: Readonly<Record<string, Helper>> = {
  die(build, args) {
    const respectsNonfatal = build.eapi.nonfatalDie && args[0]?.text === "-n";
    if (respectsNonfatal && build.isNonfatal) return 1;
    return die(build, "die", messageOf(args.slice(Number(respectsNonfatal))));
  },
  assert: (build, args) => (pipelineStatus(build) > 0 ? die(build, "die", messageOf(args)) : 0),
  pipestatus: pipelineStatus,
  nonfatal(build, args) {
    if (args.length === 0) return die(build, "arguments", "nonfatal needs a command.");
    const { isNonfatal } = build;
    build.isNonfatal = true;
    const status = runCommand(build.shell, args);
    build.isNonfatal = isNonfatal;
    // The command was taken to succeed only because a failure would have ended the build.
    return status === 0 ? UNKNOWN_STATUS : status;
  },
  edo(build, args) {
    if (args.length === 0) return die(build, "arguments", "edo needs a command.");
    return runCommand(build.shell, args) > 0 ? failHelper(build, "die", `edo failed to run ${args[0]?.text}.`) : 0;
  },
  eend: (_build, [status]) => (!status || status.text === "0" ? 0 : /^\d+$/.test(status.text) ? 1 : UNKNOWN_STATUS),
  ...Object.fromEntries(
    ["einfo", "einfon", "elog", "ewarn", "eerror", "eqawarn", "ebegin"].map((name): [string, Helper] => [
      name,
      (build, args) => {
        recordStep(build, "message", name, args);
        return 0;
      },
    ]),
  ),
};
