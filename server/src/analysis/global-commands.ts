import { verCut, verRs, verTest, type CommandResult } from "../pms/version-commands";
import { runCommand } from "../shell/interpreter/commands";
import { print, SOURCED_FILE, statusOf, UNKNOWN_STATUS, type Builtin, type Status } from "../shell/interpreter/state";
import {
  concat,
  isOpenEnded,
  isUnknown,
  join,
  NEWLINE,
  plain,
  SPACE,
  UNKNOWN,
  type Value,
} from "../shell/interpreter/value";
import { readScalar } from "../shell/interpreter/variables";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import { exportFunctions, inherit } from "./inherit";
import { fail, type Sourcing } from "./sourcing";

type Command = (sourcing: Sourcing, args: readonly Value[], name: string) => Status;

const MESSAGES = ["einfo", "einfon", "elog", "ewarn", "eqawarn", "eerror", "ebegin", "eend"];
const DEBUGGING = ["debug-print", "debug-print-function", "debug-print-section"];

/** These depend on the user's system, which metadata must not, so the package manager dies on them. */
const PHASE_ONLY = [
  "use",
  "useq",
  "usev",
  "usex",
  "use_with",
  "use_enable",
  "in_iuse",
  "get_libdir",
  "has_version",
  "best_version",
];

function die(sourcing: Sourcing, message: string): Status {
  const { shell } = sourcing;
  // Metadata matters only if sourcing succeeds, so a `die` that may not run is taken not to.
  if (shell.doubt > 0) return UNKNOWN_STATUS;
  fail(sourcing, "die", message.replaceAll(UNKNOWN_MARK, "…").trim() || "(no message)");
  // Going on keeps the rest of the file's functions and variables available for editing.
  if (shell.frame.name !== SOURCED_FILE) shell.jump = "return";
  return UNKNOWN_STATUS;
}

function has(needle: Value | undefined, haystack: readonly Value[]): Status {
  if (!needle || needle.isUnknown) return needle && (haystack.length > 0 || isOpenEnded(needle)) ? UNKNOWN_STATUS : 1;
  if (haystack.some(({ text }) => text === needle.text)) return 0;
  return haystack.some(isUnknown) ? UNKNOWN_STATUS : 1;
}

function versionCommand(
  defaultVariable: string,
  compute: (args: string[], version: string) => CommandResult<string | boolean>,
): Command {
  return (sourcing, args, name) => {
    const { shell } = sourcing;
    const version = readScalar(shell, defaultVariable) ?? UNKNOWN;
    const texts = args.map(({ text }) => text);
    const usesDefault = name === "ver_rs" ? args.length % 2 === 0 : args.length < (name === "ver_test" ? 3 : 2);
    if (!sourcing.eapi().versionCommands || args.some(isUnknown) || (usesDefault && version.isUnknown)) {
      if (name !== "ver_test") print(shell, UNKNOWN);
      return UNKNOWN_STATUS;
    }
    const result = compute(texts, version.text);
    if (result.error !== undefined) return die(sourcing, result.error);
    if (typeof result.value === "boolean") return statusOf(result.value);
    print(shell, plain(`${result.value}\n`));
    return 0;
  };
}

const COMMANDS = new Map<string, Command>([
  ["inherit", inherit],
  ["EXPORT_FUNCTIONS", exportFunctions],
  ["die", (sourcing, args) => die(sourcing, join(args[0]?.text === "-n" ? args.slice(1) : args, SPACE).text)],
  ["nonfatal", ({ shell }, args) => runCommand(shell, args)],
  ["assert", () => 0],
  ["has", (_sourcing, [needle, ...haystack]) => has(needle, haystack)],
  ["hasq", (_sourcing, [needle, ...haystack]) => has(needle, haystack)],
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
  ...[...MESSAGES, ...DEBUGGING].map((name): [string, Command] => [name, () => 0]),
  ...PHASE_ONLY.map((name): [string, Command] => [
    name,
    (sourcing) => {
      print(sourcing.shell, UNKNOWN);
      return die(sourcing, `${name} cannot be called in global scope`);
    },
  ]),
]);

/** The package manager's command of that name, as it behaves while metadata is generated. */
export function findGlobalCommand(sourcing: Sourcing, name: string): Builtin | undefined {
  const command = COMMANDS.get(name);
  return command && ((_shell, args) => command(sourcing, args, name));
}
