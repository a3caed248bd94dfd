import { runCommand } from "../shell/interpreter/commands";
import { print, SOURCED_FILE, UNKNOWN_STATUS, type Builtin, type Status } from "../shell/interpreter/state";
import { join, SPACE, UNKNOWN, type Value } from "../shell/interpreter/value";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import { findCommonCommand } from "./common-commands";
import { exportFunctions, inherit } from "./inherit";
import { fail, type Sourcing } from "./sourcing";

type Command = (sourcing: Sourcing, args: readonly Value[], name: string) => Status;

const MESSAGES = ["einfo", "einfon", "elog", "ewarn", "eqawarn", "eerror", "ebegin", "eend"];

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

const COMMANDS = new Map<string, Command>([
  ["inherit", inherit],
  ["EXPORT_FUNCTIONS", exportFunctions],
  ["die", (sourcing, args) => die(sourcing, join(args[0]?.text === "-n" ? args.slice(1) : args, SPACE).text)],
  ["nonfatal", ({ shell }, args) => runCommand(shell, args)],
  ["assert", () => 0],
  ...MESSAGES.map((name): [string, Command] => [name, () => 0]),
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
  if (command) return (_shell, args) => command(sourcing, args, name);
  const common = findCommonCommand(name);
  const stop = (message: string): Status => die(sourcing, message);
  return common && ((shell, args) => common({ shell, eapi: sourcing.eapi(), die: stop }, args, name));
}
