import type { Eapi } from "../pms/eapi";
import { verCut, verRs, verTest, type CommandResult } from "../pms/version-commands";
import { print, statusOf, UNKNOWN_STATUS, type Shell, type Status } from "../shell/interpreter/state";
import { concat, isOpenEnded, isUnknown, NEWLINE, plain, UNKNOWN, type Value } from "../shell/interpreter/value";
import { readScalar } from "../shell/interpreter/variables";

interface Caller {
  readonly shell: Shell;
  readonly eapi: Eapi;
  readonly die: (message: string) => Status;
}

type Command = (caller: Caller, args: readonly Value[], name: string) => Status;

const DEBUGGING = ["debug-print", "debug-print-function", "debug-print-section"];

function has(needle: Value | undefined, haystack: readonly Value[]): Status {
  if (!needle || needle.isUnknown) return needle && (haystack.length > 0 || isOpenEnded(needle)) ? UNKNOWN_STATUS : 1;
  if (haystack.some(({ text }) => text === needle.text)) return 0;
  return haystack.some(isUnknown) ? UNKNOWN_STATUS : 1;
}

function versionCommand(
  defaultVariable: string,
  compute: (args: string[], version: string) => CommandResult<string | boolean>,
): Command {
  return ({ shell, eapi, die }, args, name) => {
    const version = readScalar(shell, defaultVariable) ?? UNKNOWN;
    const texts = args.map(({ text }) => text);
    const usesDefault = name === "ver_rs" ? args.length % 2 === 0 : args.length < (name === "ver_test" ? 3 : 2);
    if (!eapi.versionCommands || args.some(isUnknown) || (usesDefault && version.isUnknown)) {
      if (name !== "ver_test") print(shell, UNKNOWN);
      return UNKNOWN_STATUS;
    }
    const result = compute(texts, version.text);
    if (result.error !== undefined) return die(result.error);
    if (typeof result.value === "boolean") return statusOf(result.value);
    print(shell, plain(`${result.value}\n`));
    return 0;
  };
}

const COMMANDS = new Map<string, Command>([
  ["has", (_caller, [needle, ...haystack]) => has(needle, haystack)],
  ["hasq", (_caller, [needle, ...haystack]) => has(needle, haystack)],
  [
    "hasv",
    ({ shell }, [needle, ...haystack]) => {
      const status = has(needle, haystack);
      if (needle && status !== 1) print(shell, status === 0 ? concat(needle, NEWLINE) : UNKNOWN);
      return status;
    },
  ],
  ["ver_cut", versionCommand("PV", verCut)],
  ["ver_rs", versionCommand("PV", verRs)],
  ["ver_test", versionCommand("PVR", verTest)],
  ...DEBUGGING.map((name): [string, Command] => [name, () => 0]),
]);

/** A command of the package manager that does the same in global scope and in a phase. */
export function findCommonCommand(name: string): Command | undefined {
  return COMMANDS.get(name);
}
