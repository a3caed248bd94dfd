import { spawnSync } from "node:child_process";
import { parse } from "unbash";
import { captureOutput } from "../../server/src/shell/interpreter/scopes";
import { createShell } from "../../server/src/shell/interpreter/state";
import { compileScript } from "../../server/src/shell/interpreter/statements";
import { plain } from "../../server/src/shell/interpreter/value";
import { writeScalar } from "../../server/src/shell/interpreter/variables";
import { UNKNOWN_MARK } from "../../server/src/shell/unknown-mark";
import { temporaryFolder } from "../support/cli";

/** Prints each argument in angle brackets, so that field splitting shows. */
const PRELUDE = `show() { local _item; for _item; do printf '<%s>' "$_item"; done; echo; }\n`;

const runPrelude = compileScript({ text: PRELUDE, file: undefined }, parse(PRELUDE));

/** What the interpreter prints for a script, with `¿` for whatever is unknown. After a reported error, all is. */
export function interpret(text: string): string {
  let hasFailed = false;
  const shell = createShell({
    tracedFile: undefined,
    findCommand: () => undefined,
    isUnsetUnknown: () => false,
    onUnseenCode: () => undefined,
    onExternalCommand: () => undefined,
    onError: () => (hasFailed = true),
  });
  writeScalar(shell, "IFS", plain(" \t\n"));
  runPrelude(shell);
  const output = captureOutput(shell, compileScript({ text, file: undefined }, parse(text)));
  return hasFailed ? "¿" : output.text.replaceAll(UNKNOWN_MARK, "¿");
}

/** Older versions, such as the one that macOS ships, differ in what is compared. */
export const hasBash = spawnSync("bash", ["-c", "(( BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 502 ))"]).status === 0;

/** Puts back what a script may have changed that only sets variables, its arguments and `set -f`. */
const RESET = `set +f --; unset -v {a..z} OPTARG BASH_REMATCH; OPTIND=1 IFS=$' \\t\\n'`;

/**
 * What real bash prints for each script, in an empty folder and with the options that Portage sets. A subshell costs far
 * more than a script, so those for which `RESET` is enough can do without.
 */
export function runInBash(scripts: readonly string[], { needsSubshell = true } = {}): string[] {
  const commands = scripts.map((script) => `eval '${script.replaceAll("'", `'\\''`)}'`);
  const lines = commands.map((command) => `${needsSubshell ? `( ${command} )` : `${command}\n${RESET}`}; printf '\\0'`);
  // From a pipe, bash would read a byte at a time.
  const folder = temporaryFolder({
    script: `shopt -u patsub_replacement globskipdots; BASH_COMPAT=5.0\n${PRELUDE}${lines.join("\n")}\n`,
  });
  const { stdout } = spawnSync("bash", [`${folder}/script`], {
    cwd: temporaryFolder(),
    env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" },
    stdio: ["ignore", "pipe", "ignore"],
    maxBuffer: 1 << 28,
  });
  return stdout.toString().split("\0").slice(0, -1);
}
