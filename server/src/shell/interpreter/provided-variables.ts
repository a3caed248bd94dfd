import { UNKNOWN_STATUS, type Frame, type Shell, type Status } from "./state";
import { plain, UNKNOWN, type Value } from "./value";
import { type Content } from "./variables";

/** These differ at each reading, whatever is assigned to them. */
export const EVER_CHANGING: ReadonlySet<string> = new Set(
  `RANDOM SRANDOM SECONDS EPOCHSECONDS EPOCHREALTIME BASHPID LINENO BASH_COMMAND BASH_LINENO BASH_SOURCE BASH_SUBSHELL
  BASH_ARGC BASH_ARGV BASHOPTS SHELLOPTS DIRSTACK GROUPS HISTCMD`.split(/\s+/),
);

const FROM_THE_MACHINE =
  `BASH BASH_ARGV0 BASH_VERSION EUID HOME HOSTNAME HOSTTYPE MACHTYPE OLDPWD OSTYPE PATH PPID PWD SHELL
  SHLVL UID`.split(/\s+/);

/** What bash or the environment has set before a script starts. */
export const INITIAL_VALUES: ReadonlyMap<string, Value> = new Map([
  ["OPTIND", plain("1")],
  ["OPTERR", plain("1")],
  ["PS4", plain("+ ")],
  ...[...EVER_CHANGING, ...FROM_THE_MACHINE].map((name): [string, Value] => [name, UNKNOWN]),
]);

/** The content of a variable that bash provides and the script has not touched. */
export function providedContent(shell: Shell, name: string): Content {
  if (name === "PIPESTATUS") return [shell.pipeStatus].flat().map(statusValue);
  if (name !== "FUNCNAME") return INITIAL_VALUES.get(name);
  const names: Value[] = [];
  for (let frame: Frame | undefined = shell.frame; frame; frame = frame.caller) names.push(plain(frame.name));
  return names;
}

export function statusValue(status: Status): Value {
  return status === UNKNOWN_STATUS ? UNKNOWN : plain(String(status));
}
